#include "model/joints.h"

#include "model/review.h"
#include "model/widths.h"

/* No release rate comes near it, and no product of it overflows. */
static const double SOLID_TOUGHNESS = 1e100;

/* Springs whose transfer length is 1e-11 of any body are rigid to rounding, on any mesh. */
static double rigid_stiffness(const model *meshed)
{
    double stiffness = 0;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const double modulus = material_modulus_along(model_solid(meshed, part), (point){1, 0});
        stiffness = fmax(stiffness, 1e11 * modulus / shape_perimeter(&meshed->shapes[part]));
    }
    return stiffness;
}

static ecbem_status add_joint(model *meshed, interface_entry entry, pairing pairs, message *why)
{
    const size_t index = meshed->dofs.interface_count;
    TRY_GROW(why, &meshed->pool, meshed->entries, index + 1);
    TRY_GROW(why, &meshed->pool, meshed->pairings, index + 1);
    pairs.name = entry.name;
    pairs.first = entry.first;
    pairs.second = entry.second;
    meshed->entries[index] = entry;
    meshed->pairings[index] = pairs;
    meshed->dofs.interface_count++;
    return ECBEM_OK;
}

/* Ahead of each tip lies a perfect bond that never cracks. */
static ecbem_status add_inner_joints(model *meshed, message *why)
{
    size_t tied_body = NONE;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const char *name = meshed->shapes[part].body;
        for (segment_address at = {part, 0}; at.segment < meshed->shapes[part].segment_count;
             at.segment++) {
            const segment *own = segment_at(meshed->shapes, at);
            interface_entry entry = {name, name, name, .law = LAWS[ECBEM_LAW_TIED]};
            if (own->kind == SEGMENT_CUT && tied_body != meshed->owners[part]) {
                tied_body = meshed->owners[part];
                TRY(add_joint(meshed, entry, (pairing){.kind = PAIRING_CUTS}, why));
            } else if (own->kind == SEGMENT_AHEAD && !own->is_right_face) {
                entry.law = LAWS[ECBEM_LAW_BRITTLE];
                entry.is_set[ECBEM_FRACTURE_ENERGY] = true;
                entry.values[ECBEM_FRACTURE_ENERGY] = SOLID_TOUGHNESS;
                TRY(add_joint(meshed, entry, (pairing){.kind = PAIRING_AHEAD, .ahead = at}, why));
            }
        }
    }
    return ECBEM_OK;
}

static ecbem_status list_joints(model *meshed, message *why)
{
    const description *given = meshed->given;
    for (size_t index = 0; index < given->interface_count; index++) {
        const interface_entry *entry = &given->interfaces[index];
        TRY(add_joint(meshed, *entry,
                      (pairing){.kind = entry->allows_gap ? PAIRING_APART : PAIRING_TOUCHING,
                                .is_spanned = entry->allows_gap && entry->law->bond != BOND_NONE},
                      why));
    }
    for (size_t k = 0; k < given->period_count; k++) {
        const interface_entry entry = {"periodic", given->periodic[k][0], given->periodic[k][1],
                                       .law = LAWS[ECBEM_LAW_TIED]};
        TRY(add_joint(meshed, entry, (pairing){.kind = PAIRING_PERIODIC}, why));
    }
    return add_inner_joints(meshed, why);
}

static ecbem_status resolve_adhesives(model *meshed, message *why)
{
    const double rigid = rigid_stiffness(meshed);
    meshed->rate_power = 0.5;
    TRY_ALLOCATE(why, &meshed->pool, meshed->dofs.interfaces, meshed->dofs.interface_count);
    for (size_t index = 0; index < meshed->dofs.interface_count; index++) {
        adhesive *glue = &meshed->dofs.interfaces[index].glue;
        TRY(interface_entry_resolve(&meshed->entries[index], glue, why));
        for (size_t k = 0; meshed->given->cycling_from > 0 && k < 2; k++) {
            meshed->rate_power =
                fmax(meshed->rate_power,
                     glue->constants[k == 0 ? ECBEM_PARIS_EXPONENT : ECBEM_PARIS_EXPONENT_2]);
        }
        glue->is_solid = meshed->pairings[index].kind == PAIRING_AHEAD;
        if (glue->is_rigid) {
            glue->normal_stiffness = glue->tangential_stiffness = rigid;
        }
    }
    return ECBEM_OK;
}

static ecbem_status locate_interfaces(model *meshed, message *why)
{
    TRY_ALLOCATE(why, &meshed->pool, meshed->interface_on, meshed->dofs.part_count);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers. */
    TRY_ALLOCATE(why, &meshed->pool, meshed->twins, meshed->dofs.part_count);
    TRY_ALLOCATE(why, &meshed->pool, meshed->indices, meshed->dofs.part_count);
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        TRY(segment_index_build(1, &meshed->shapes[part], &meshed->pool, &meshed->indices[part],
                                why));
        TRY_ALLOCATE(why, &meshed->pool, meshed->twins[part], meshed->shapes[part].segment_count);
        TRY_ALLOCATE(why, &meshed->pool, meshed->interface_on[part],
                     meshed->shapes[part].segment_count);
        for (size_t index = 0; index < meshed->shapes[part].segment_count; index++) {
            meshed->interface_on[part][index] = NONE;
            meshed->twins[part][index].part = NONE;
        }
    }
    for (size_t index = 0; index < meshed->dofs.interface_count; index++) {
        const pairing *pairs = &meshed->pairings[index];
        for (const seam *pair = pairs->seams; pair < pairs->seams + pairs->seam_count; pair++) {
            meshed->interface_on[pair->first.part][pair->first.segment] = index;
            meshed->twins[pair->first.part][pair->first.segment] = pair->second;
            if (pair->second.part != NONE) {
                meshed->interface_on[pair->second.part][pair->second.segment] = index;
                meshed->twins[pair->second.part][pair->second.segment] = pair->first;
            }
        }
    }
    return ECBEM_OK;
}

/* A tip goes by the name of the interface on its crack, or else by that of the crack. The faces
 * that its virtual advance would make rub as that interface does. */
static ecbem_status describe_tips(model *meshed, message *why)
{
    for (size_t index = 0; index < meshed->dofs.interface_count; index++) {
        if (meshed->pairings[index].kind == PAIRING_AHEAD) {
            const segment_address behind = joints_face_behind(meshed, index);
            const size_t on = meshed->interface_on[behind.part][behind.segment];
            interface *bonds = meshed->dofs.interfaces;
            bonds[index].glue.friction = on != NONE ? bonds[on].glue.friction : 0;
            TRY(name_table_add(&meshed->crack_names,
                               on != NONE ? meshed->entries[on].name
                                          : segment_at(meshed->shapes, behind)->names[0],
                               &meshed->pool, &meshed->entries[index].name, why));
        }
    }
    return ECBEM_OK;
}

/* With one pair of sides, the cell is what they sweep. */
static ecbem_status measure_cell(model *meshed, message *why)
{
    const size_t count = meshed->given->period_count;
    const pairing *pairs = meshed->pairings + meshed->given->interface_count;
    for (size_t k = 0; k < count; k++) {
        meshed->dofs.interfaces[meshed->given->interface_count + k].period = pairs[k].period;
    }
    for (size_t k = 0; count == 1 && k < pairs->seam_count; k++) {
        const curve *side = &segment_at(meshed->shapes, pairs->seams[k].first)->path;
        meshed->cell_area += point_cross(point_subtract(side->end, side->start), pairs->period);
    }
    meshed->cell_area =
        fabs(count > 1 ? point_cross(pairs[0].period, pairs[1].period) : meshed->cell_area);
    if (!(meshed->cell_area > 1e-9 * point_dot(pairs->period, pairs->period))) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "the periodic sides '%s' and '%s' span no cell with the others; pair opposite "
                    "sides, and give all the edges of one side one name",
                    pairs->first, pairs->second);
    }
    return ECBEM_OK;
}

ecbem_status joints_find(model *meshed, message *why)
{
    TRY(list_joints(meshed, why));
    TRY(resolve_adhesives(meshed, why));
    TRY(pairings_find(meshed->dofs.part_count, meshed->shapes, meshed->dofs.interface_count,
                      meshed->pairings, &meshed->pool, why));
    TRY(review_laws(meshed, why));
    TRY(widths_scale_interfaces(meshed, why));
    TRY(locate_interfaces(meshed, why));
    TRY(describe_tips(meshed, why));
    return meshed->given->period_count > 0 ? measure_cell(meshed, why) : ECBEM_OK;
}
