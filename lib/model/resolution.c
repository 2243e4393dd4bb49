#include "model/resolution.h"

/* Counts of cubic elements. They keep stiff adhesives and many interfaces within dense matrices. */
static const double MOST_ON_A_MODEL = 1000;
static const double MOST_ON_A_CRACK = 240;
static const double MOST_FOR_PEELING = 160;
static const double MOST_ON_A_FACE = 64;
/* With fewer, the jumps of a growing crack would show in the force. */
static const double FEWEST_ON_A_CRACK = 64;

static const curve *path_of(const model *meshed, const seam *pair)
{
    return &segment_at(meshed->shapes, pair->first)->path;
}

static bool follows(const model *meshed, const seam *pair)
{
    const curve *path = path_of(meshed, pair);
    return point_distance(path_of(meshed, pair - 1)->end, path->start) <
           0.01 * point_distance(path->start, path->end);
}

static void measure_chains(resolution *needs, const pairing *pairs)
{
    const seam *end = pairs->seams + pairs->seam_count;
    for (const seam *first = pairs->seams, *next = first; first < end; first = next) {
        double length = 0;
        do {
            length += curve_length(path_of(needs->meshed, next++), 0, 1);
        } while (next < end && follows(needs->meshed, next));
        for (const seam *pair = first; pair < next; pair++) {
            needs->chain_lengths[pair->first.part][pair->first.segment] = length;
            if (pair->second.part != NONE) {
                needs->chain_lengths[pair->second.part][pair->second.segment] = length;
            }
        }
        needs->total_length += length;
    }
}

ecbem_status resolution_measure(model *meshed, resolution *needs, message *why)
{
    *needs = (resolution){.meshed = meshed};
    TRY_ALLOCATE(why, &meshed->pool, needs->chain_lengths, meshed->dofs.part_count);
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        TRY_ALLOCATE(why, &meshed->pool, needs->chain_lengths[part],
                     meshed->shapes[part].segment_count);
    }
    for (size_t index = 0; index < meshed->dofs.interface_count; index++) {
        measure_chains(needs, &meshed->pairings[index]);
    }
    return ECBEM_OK;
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

/* What the law itself asks of a cubic element: two transfer lengths, or a third of that of its
 * softening. An adhesive that never breaks has no moving front, and is graded at its ends. */
static double size_for_law(const model *meshed, segment_address where, double thickness)
{
    const size_t index = meshed->interface_on[where.part][where.segment];
    const adhesive *glue = &meshed->dofs.interfaces[index].glue;
    const material *solid = &model_body(meshed, where.part)->solid;
    const double sides = meshed->pairings[index].second == NULL ? 1 : 2;
    const point tangent = curve_tangent(&segment_at(meshed->shapes, where)->path, 0.5);
    if (glue->law->soften != NULL) {
        const double normal_slope =
            glue->normal_strength * glue->normal_strength / (2 * adhesive_toughness(glue, 0));
        const double shear_slope =
            glue->shear_strength * glue->shear_strength / (2 * adhesive_toughness(glue, 1));
        return transfer_length(solid, tangent, thickness, sides * normal_slope,
                               sides * shear_slope) /
               3;
    }
    const double transfer =
        transfer_length(solid, tangent, thickness, sides * glue->normal_stiffness,
                        sides * glue->tangential_stiffness);
    return glue->fracture_energy > 0 ? 2 * transfer : 4 * transfer;
}

/* The force on a peeling arm falls with the cube of its length, so each jump must be small beside
 * that arm. Plastic slip lengthens it, and needs no such care. */
static double size_for_growth(const adhesive *glue, double length, double thickness)
{
    const double peeling =
        glue->law->slip_under != NULL ? INFINITY : fmax(thickness / 5, length / MOST_FOR_PEELING);
    return fmin(length / FEWEST_ON_A_CRACK, peeling);
}

/* A crack front is judged by the energy that it releases, which needs no resolved process zone. So
 * the size has a floor, which only keeps the jumps of a growing crack small. */
double resolution_size(const void *context, segment_address where, double thickness)
{
    const resolution *needs = context;
    const model *meshed = needs->meshed;
    const adhesive *glue =
        &meshed->dofs.interfaces[meshed->interface_on[where.part][where.segment]].glue;
    const double length = needs->chain_lengths[where.part][where.segment];
    if (glue->law->bond == BOND_PERFECT) {
        return INFINITY;
    }
    const bool breaks = glue->fracture_energy > 0;
    const double wanted = adhesive_is_present(glue) ? size_for_law(meshed, where, thickness)
                                                    : fmin(thickness, length / 16);
    const double floor = breaks ? fmax(fmin(thickness / 4, length / 40), length / MOST_ON_A_CRACK)
                                : length / MOST_ON_A_FACE;
    const double size = fmax(wanted, fmax(floor, needs->total_length / MOST_ON_A_MODEL));
    const double smooth =
        fmax(size_for_growth(glue, length, thickness), 2 * needs->total_length / MOST_ON_A_MODEL);
    const double ceiling = breaks ? fmin(smooth, length / 16) : length / 8;
    return fmin(size, ceiling) * (double)model_body(meshed, where.part)->settings.order / MAX_ORDER;
}
