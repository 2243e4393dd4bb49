#include "model/surroundings.h"

#include "geometry/thickness.h"
#include "model/model.h"

static void add_side(const model *meshed, segment_address where, double t, surroundings *around)
{
    segment_index *index = &meshed->indices[where.part];
    const material *solid = &model_body(meshed, where.part)->solid;
    const point tangent = curve_tangent(&segment_at(meshed->shapes, where)->path, t);
    const double thickness = thickness_at(index, where.segment, t, index->extent);
    const double axial = material_modulus_along(solid, tangent);
    double moduli[2];
    material_surface_moduli(solid, tangent, moduli);
    around->surface[0] += 1 / moduli[0];
    around->surface[1] += 1 / moduli[1];
    around->stretching += 1 / (axial * thickness);
    around->bending += 3 / (axial * thickness * thickness * thickness);
    around->thickness = fmin(around->thickness, thickness);
}

surroundings surroundings_at(const model *meshed, segment_address where, double t)
{
    surroundings around = {.thickness = INFINITY};
    const segment_address twin = meshed->twins[where.part][where.segment];
    add_side(meshed, where, t, &around);
    if (twin.part != NONE) {
        add_side(meshed, twin, 1 - t, &around);
    }
    return around;
}

double transfer_length(const surroundings *around, double normal_stiffness, double shear_stiffness)
{
    const double half_plane =
        0.5 / fmax(normal_stiffness * around->surface[0], shear_stiffness * around->surface[1]);
    const double shear_lag = 1 / sqrt(shear_stiffness * around->stretching);
    return fmin(fmin(half_plane, shear_lag), pow(normal_stiffness * around->bending, -0.25));
}

double softening_length(const surroundings *around, const adhesive *glue, double mode_ratio, double integrity)
{
    if (glue->law->soften == NULL) {
        return INFINITY;
    }
    const double slope = glue->law->softening_slope(glue, mode_ratio, integrity);
    return transfer_length(around, (1 - mode_ratio) * slope * glue->normal_stiffness, mode_ratio * slope * glue->tangential_stiffness);
}

