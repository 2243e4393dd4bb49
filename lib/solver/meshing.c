#include "solver/meshing.h"

#include "core/hash.h"

static double pairing_length(const model *meshed, const pairing *pairs)
{
    double length = 0;
    for (size_t k = 0; k < pairs->seam_count; k++) {
        length += curve_length(&segment_at(meshed->shapes, pairs->seams[k].first)->path, 0, 1);
    }
    return length;
}

/* The shortest length over which springs hand their load to a body: as to a half plane, by shear
 * lag, or as to a beam on an elastic foundation. */
static double transfer_length(const material *solid, point tangent, double thickness,
                              double normal_stiffness, double shear_stiffness)
{
    double surface[2];
    material_surface_moduli(solid, tangent, surface);
    const double axial = material_modulus_along(solid, tangent);
    const double half_plane = fmin(surface[0] / normal_stiffness, surface[1] / shear_stiffness) / 2;
    const double shear_lag = sqrt(axial * thickness / shear_stiffness);
    const double bending =
        pow(axial * thickness * thickness * thickness / (3 * normal_stiffness), 0.25);
    return fmin(half_plane, fmin(shear_lag, bending));
}

/* A cubic element spans two transfer lengths, or a third of a softening zone. A crack front is
 * judged by the energy that it releases, which needs no such resolution, so a very stiff or strong
 * adhesive stops at a floor. That only has to keep the jumps of a growing crack small. */
static double process_zone(const void *context, segment_address where, double thickness)
{
    const model *meshed = context;
    const size_t index = meshed->joint_on[where.part][where.segment];
    const adhesive *glue = &meshed->wires.joints[index].glue;
    const body *owner = model_body(meshed, where.part);
    const double share = (double)owner->settings.order / MAX_ORDER;
    const double length = pairing_length(meshed, &meshed->pairings[index]);
    if (!adhesive_is_present(glue)) {
        return glue->law == ECBEM_LAW_TIED
                   ? INFINITY
                   : share * fmax(fmin(thickness, length / 16), length / 64);
    }
    const double sides = meshed->pairings[index].second == NULL ? 1 : 2;
    const point tangent = curve_tangent(&segment_at(meshed->shapes, where)->path, 0.5);
    const double floor = fmax(fmin(thickness, length / 10) / 4, length / 240);
    if (glue->law == ECBEM_LAW_BILINEAR) {
        const double normal_slope =
            glue->normal_strength * glue->normal_strength / (2 * adhesive_toughness(glue, 0));
        const double shear_slope =
            glue->shear_strength * glue->shear_strength / (2 * adhesive_toughness(glue, 1));
        const double zone = transfer_length(&owner->solid, tangent, thickness, sides * normal_slope,
                                            sides * shear_slope);
        return share * fmin(fmax(zone / 3, floor), length / 16);
    }
    const double transfer =
        transfer_length(&owner->solid, tangent, thickness, sides * glue->normal_stiffness,
                        sides * glue->tangential_stiffness);
    if (glue->fracture_energy == 0) {
        return share * fmin(fmax(4 * transfer, length / 64), length / 8);
    }
    return share * fmin(fmax(2 * transfer, floor), length / 16);
}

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
    /* One matrix of all the unknowns of a part must fit. */
    const double most_unknowns = sqrt((double)meshed->given->memory_limit / sizeof(double));
    const mesh_request request = {
        .part_count = parts,
        .shapes = meshed->shapes,
        .settings = settings,
        .duties = duties,
        .process_zone = process_zone,
        .context = meshed,
        .most_elements = (size_t)most_unknowns / (2 * settings[0].order),
    };
    return mesher_run(&request, &meshed->pool, meshed->meshes, why);
}
