#include "model/widths.h"

static double edge_length(const body *owner, const char *edge)
{
    double length = 0;
    for (const shape *piece = owner->pieces; piece < owner->pieces + owner->piece_count; piece++) {
        for (const segment *own = piece->segments; own < piece->segments + piece->segment_count;
             own++) {
            length += segment_has_name(own, edge) ? curve_length(&own->path, 0, 1) : 0;
        }
    }
    return length;
}

static condition scale_condition(const body *owner, double width, condition acting)
{
    if (acting.kind == ECBEM_CONDITION_FX || acting.kind == ECBEM_CONDITION_FY) {
        acting.kind = acting.kind == ECBEM_CONDITION_FX ? ECBEM_CONDITION_TX : ECBEM_CONDITION_TY;
        acting.value /= width * edge_length(owner, acting.edge);
    } else if (acting.kind >= ECBEM_CONDITION_TX && acting.kind <= ECBEM_CONDITION_PRESSURE) {
        acting.value *= owner->relative_width;
    }
    return acting;
}

ecbem_status widths_scale_bodies(model *meshed, message *why)
{
    const description *given = meshed->given;
    TRY_ALLOCATE(why, &meshed->pool, meshed->bodies, given->body_count);
    for (size_t index = 0; index < given->body_count; index++) {
        body *own = &meshed->bodies[index];
        *own = given->bodies[index];
        own->relative_width = own->width > 0 ? own->width / given->width : 1;
        own->turns = description_turns(given);
        TRY_ALLOCATE(why, &meshed->pool, own->solids, own->solid_count);
        for (size_t ply = 0; ply < own->solid_count; ply++) {
            own->solids[ply] = given->bodies[index].solids[ply];
            material_scale(&own->solids[ply], own->relative_width);
        }
        TRY_ALLOCATE(why, &meshed->pool, own->conditions, own->condition_count);
        for (size_t k = 0; k < own->condition_count; k++) {
            own->conditions[k] =
                scale_condition(own, given->width, given->bodies[index].conditions[k]);
        }
    }
    return ECBEM_OK;
}

static double width_of_seam(const model *meshed, seam pair)
{
    return fmin(model_body(meshed, pair.first.part)->relative_width,
                pair.second.part == NONE ? INFINITY
                                         : model_body(meshed, pair.second.part)->relative_width);
}

ecbem_status widths_scale_interfaces(model *meshed, message *why)
{
    for (size_t index = 0; index < meshed->dofs.interface_count; index++) {
        const pairing *pairs = &meshed->pairings[index];
        const double given = meshed->entries[index].width / meshed->given->width;
        interface *bond = &meshed->dofs.interfaces[index];
        bond->relative_width = given > 0 ? given : width_of_seam(meshed, pairs->seams[0]);
        for (size_t k = 1;
             given == 0 && index < meshed->given->interface_count && k < pairs->seam_count; k++) {
            if (width_of_seam(meshed, pairs->seams[k]) != bond->relative_width) {
                return FAIL(why, ECBEM_ERROR_MODEL,
                            "interface '%s' runs along bodies of different widths; give it a width "
                            "of its own, or split it",
                            pairs->name);
            }
        }
        adhesive_scale(&bond->glue, bond->relative_width);
    }
    return ECBEM_OK;
}
