#include "solver/meshing.h"

#include "core/hash.h"
#include "solver/resolution.h"

static uint64_t condition_signature(const condition *acting)
{
    const uint64_t hash = hash_text(hash_word(1, acting->kind), acting->load);
    return acting->profile == NULL ? hash_number(hash, acting->value)
                                   : hash_text(hash, acting->edge);
}

static segment_duty duty_of_conditions(const body *owner, const segment *edge)
{
    segment_duty duty = {.twin.part = NONE};
    for (const condition *acting = owner->conditions;
         acting < owner->conditions + owner->condition_count; acting++) {
        if (segment_has_name(edge, acting->edge)) {
            duty.signature += (size_t)condition_signature(acting);
            duty.held[0] = duty.held[0] || acting->kind == ECBEM_CONDITION_UX;
            duty.held[1] = duty.held[1] || acting->kind == ECBEM_CONDITION_UY;
        }
    }
    return duty;
}

static void face_duty(segment_duty **duties, segment_address where, segment_address twin,
                      const joint *bond, size_t index)
{
    if (where.part != NONE) {
        segment_duty *duty = &duties[where.part][where.segment];
        duty->signature += (size_t)hash_word(2, index);
        duty->faced = true;
        duty->rigid_face = !adhesive_is_present(&bond->glue);
        duty->twin = twin;
    }
}

static void add_shared_duties(const model *meshed, segment_duty **duties)
{
    const wiring *wires = &meshed->wires;
    for (size_t index = 0; index < wires->joint_count; index++) {
        const pairing *pairs = &meshed->pairings[index];
        for (size_t k = 0; k < pairs->seam_count; k++) {
            face_duty(duties, pairs->seams[k].first, pairs->seams[k].second, &wires->joints[index],
                      index);
            face_duty(duties, pairs->seams[k].second, pairs->seams[k].first, &wires->joints[index],
                      index);
        }
    }
    for (size_t index = 0; index < wires->link_count; index++) {
        for (size_t k = 0; k < wires->links[index].share_count; k++) {
            const link_share share = wires->links[index].shares[k];
            duties[share.where.part][share.where.segment].signature += (size_t)hash_number(
                hash_number(hash_word(3, index), share.density.x), share.density.y);
        }
    }
}

ecbem_status meshing_run(model *meshed, message *why)
{
    const size_t parts = meshed->wires.part_count;
    segment_duty **duties;
    mesh_settings *settings;
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers. */
    TRY_ALLOCATE(why, &meshed->pool, duties, parts);
    TRY_ALLOCATE(why, &meshed->pool, settings, parts);
    for (size_t part = 0; part < parts; part++) {
        const shape *piece = &meshed->shapes[part];
        settings[part] = model_body(meshed, part)->settings;
        TRY_ALLOCATE(why, &meshed->pool, duties[part], piece->segment_count);
        for (size_t index = 0; index < piece->segment_count; index++) {
            duties[part][index] =
                duty_of_conditions(model_body(meshed, part), &piece->segments[index]);
        }
    }
    add_shared_duties(meshed, duties);
    resolution needs;
    TRY(resolution_measure(meshed, &needs, why));
    /* One matrix of all the unknowns of a part must fit. */
    const double most_unknowns = sqrt((double)meshed->given->memory_limit / sizeof(double));
    const mesh_request request = {
        .part_count = parts,
        .shapes = meshed->shapes,
        .settings = settings,
        .duties = duties,
        .process_zone = resolution_size,
        .context = &needs,
        .most_elements = (size_t)most_unknowns / (2 * settings[0].order),
    };
    return mesher_run(&request, &meshed->pool, meshed->meshes, why);
}
