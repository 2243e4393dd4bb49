#include "model/paths/surroundings.h"

#include "geometry/thickness.h"
#include "interface/cohesive_element.h"
#include "model/model.h"

/* A wedge is as stiff at its tip as further in, which so many probes come close to. */
enum {
    MOST_PROBES = 8
};

/* Of the tolerance: by how much a limit on its stiffness may lower the strength of a law, and raise
 * the compliance of the bodies beside it. */
static const double WEAKENING = 0.1;
static const double YIELDING = 0.05;

/* One side of an interface. */
typedef struct layer {
    double moduli[2];
    double axial;    /* E t */
    double flexural; /* E t^3 */
    double thickness;
    size_t opposite; /* segment */
} layer;

static layer layer_at(const model *meshed, segment_address where, double t)
{
    segment_index *index = &meshed->indices[where.part];
    const material *solid = model_solid(meshed, where.part);
    const point tangent = curve_tangent(&segment_at(meshed->shapes, where)->path, t);
    layer own;
    own.thickness = thickness_up_to(index, where.segment, t, index->extent, &own.opposite);
    own.axial = material_modulus_along(solid, tangent) * own.thickness;
    own.flexural = own.axial * own.thickness * own.thickness;
    material_surface_moduli(solid, tangent, own.moduli);
    return own;
}

static void add_layer(layer own, surroundings *around)
{
    around->surface[0] += 1 / own.moduli[0];
    around->surface[1] += 1 / own.moduli[1];
    around->stretching += 1 / own.axial;
    around->bending += 3 / own.flexural;
    around->thickness = fmin(around->thickness, own.thickness);
}

surroundings surroundings_at(const model *meshed, segment_address where, double t)
{
    surroundings around = {.thickness = INFINITY};
    const segment_address twin = meshed->twins[where.part][where.segment];
    add_layer(layer_at(meshed, where, t), &around);
    if (twin.part != NONE) {
        add_layer(layer_at(meshed, twin, 1 - t), &around);
    }
    return around;
}

surroundings surroundings_of_zone(const model *meshed, segment_address where, double t,
                                  const adhesive *glue, surroundings around)
{
    const double length = curve_length(&segment_at(meshed->shapes, where)->path, 0, 1);
    for (size_t probe = 0; probe < MOST_PROBES; probe++) {
        const double reach = shortest_softening_length(&around, glue) / length;
        const double bending = around.bending;
        for (int sense = -1; sense <= 1; sense += 2) {
            const surroundings other =
                surroundings_at(meshed, where, fmin(fmax(t + sense * reach, 0), 1));
            around.bending = fmin(around.bending, other.bending);
            around.stretching = fmin(around.stretching, other.stretching);
        }
        if (around.bending > bending / 2) {
            break;
        }
    }
    return around;
}

static size_t nearest_node(const face *surface, point place)
{
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t node = 0; node < surface->node_count; node++) {
        const point offset = point_subtract(surface->nodes[node].position, place);
        nearest = point_dot(offset, offset) < least ? node : nearest;
        least = fmin(least, point_dot(offset, offset));
    }
    return nearest;
}

static bool outweighs_softening(const adhesive *behind, const adhesive *glue)
{
    return behind->law->bond == BOND_PERFECT ||
           (adhesive_is_present(behind) &&
            behind->normal_stiffness >
                glue->law->softening_slope(glue, 0, 1) * glue->normal_stiffness &&
            behind->tangential_stiffness >
                glue->law->softening_slope(glue, 1, 1) * glue->tangential_stiffness);
}

/* The two layers are taken to bend each by itself, which errs on the soft side. */
static layer backed_layer(const model *meshed, segment_address where, double t,
                          const adhesive *glue, size_t *bond)
{
    layer own = layer_at(meshed, where, t);
    const size_t on = own.opposite == NONE ? NONE : meshed->interface_on[where.part][own.opposite];
    const interface *behind = on == NONE ? NULL : &meshed->dofs.interfaces[on];
    if (behind == NULL || !behind->points.are_nodes || !outweighs_softening(&behind->glue, glue)) {
        return own;
    }
    const point place = curve_at(&segment_at(meshed->shapes, where)->path, t);
    const segment_address twin = meshed->twins[where.part][own.opposite];
    const layer beyond =
        twin.part == NONE
            ? (layer){{INFINITY, INFINITY}, INFINITY, INFINITY, INFINITY, NONE}
            : layer_at(meshed, twin, curve_nearest(&segment_at(meshed->shapes, twin)->path, place));
    *bond = behind->first_damage + nearest_node(&behind->surface, place);
    own.moduli[0] = fmin(own.moduli[0], beyond.moduli[0]);
    own.moduli[1] = fmin(own.moduli[1], beyond.moduli[1]);
    own.axial += beyond.axial;
    own.flexural += beyond.flexural;
    return own;
}

backing backing_at(const model *meshed, segment_address where, double t, const adhesive *glue)
{
    backing found = {.around.thickness = INFINITY, .bonds = {NONE, NONE}};
    const segment_address twin = meshed->twins[where.part][where.segment];
    add_layer(backed_layer(meshed, where, t, glue, &found.bonds[0]), &found.around);
    if (twin.part != NONE) {
        add_layer(backed_layer(meshed, twin, 1 - t, glue, &found.bonds[1]), &found.around);
    }
    return found;
}

void surroundings_limit_stiffness(model *meshed)
{
    const crack_paths *paths = &meshed->paths;
    const double tolerance = meshed->given->tolerance;
    double ceiling = 0;
    for (const path_element *piece = paths->elements; piece < paths->elements + paths->count;
         piece++) {
        const interface *bond = piece->bond;
        for (size_t mode = 0; bond->is_cohesive && mode < 2; mode++) {
            const double slope = bond->glue.law->softening_slope(&bond->glue, (double)mode, 1);
            const double compliance = piece->around.thickness * piece->around.surface[mode] *
                                      adhesive_stiffness(&bond->glue, mode);
            ceiling =
                fmax(ceiling, fmax(slope / WEAKENING, 1 / (YIELDING * compliance)) / tolerance);
        }
        if (piece + 1 == paths->elements + paths->count || piece[1].bond != bond) {
            cohesive_limit_stiffness(&meshed->dofs.interfaces[bond - meshed->dofs.interfaces],
                                     bond->is_cohesive && bond->host == NULL ? ceiling : 1);
            ceiling = 0;
        }
    }
}

double transfer_length(const surroundings *around, double normal_stiffness, double shear_stiffness)
{
    const double half_plane =
        0.5 / fmax(normal_stiffness * around->surface[0], shear_stiffness * around->surface[1]);
    const double shear_lag = 1 / sqrt(shear_stiffness * around->stretching);
    return fmin(fmin(half_plane, shear_lag), pow(normal_stiffness * around->bending, -0.25));
}

double softening_length(const surroundings *around, const adhesive *glue, double mode_ratio,
                        double integrity)
{
    if (glue->law->soften == NULL) {
        return INFINITY;
    }
    const double slope = glue->law->softening_slope(glue, mode_ratio, integrity);
    return transfer_length(around, (1 - mode_ratio) * slope * glue->normal_stiffness,
                           mode_ratio * slope * glue->tangential_stiffness);
}

double shortest_softening_length(const surroundings *around, const adhesive *glue)
{
    return fmin(softening_length(around, glue, 0, 1), softening_length(around, glue, 1, 1));
}
