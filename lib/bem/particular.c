#include "bem/particular.h"

volume_load volume_load_combine(size_t count, const volume_load *loads, const double *amplitudes)
{
    volume_load sum = {0};
    for (size_t k = 0; k < count; k++) {
        sum.heating += amplitudes[k] * loads[k].heating;
        sum.stretch += amplitudes[k] * loads[k].stretch;
        sum.force = point_add(sum.force, point_scale(amplitudes[k], loads[k].force));
    }
    return sum;
}

/* A symmetric tensor, as xx, yy and xy. */
typedef struct tensor {
    double xx;
    double yy;
    double xy;
} tensor;

static point apply(tensor a, point v)
{
    return (point){a.xx * v.x + a.xy * v.y, a.xy * v.x + a.yy * v.y};
}

static tensor free_strain(const material *solid, volume_load load)
{
    double strain[3];
    for (size_t i = 0; i < 3; i++) {
        strain[i] =
            load.heating * solid->thermal_strain[i] + load.stretch * solid->stretch_strain[i];
    }
    return (tensor){strain[0], strain[1], strain[2] / 2};
}

/* Under a unit tension in both directions. */
static tensor swelling(const material *solid)
{
    const double(*s)[3] = solid->compliance;
    return (tensor){s[0][0] + s[0][1], s[1][0] + s[1][1], (s[2][0] + s[2][1]) / 2};
}

static tensor second_moment(const area_moments *moments)
{
    return (tensor){moments->second[0], moments->second[1], moments->second[2]};
}

point particular_displacement(const material *solid, volume_load load, point arm)
{
    const point swollen = apply(swelling(solid), arm);
    const point bent = point_subtract(point_scale(point_dot(arm, swollen) / 2, load.force),
                                      point_scale(point_dot(load.force, arm), swollen));
    return point_add(apply(free_strain(solid, load), arm), bent);
}

point particular_mean(const material *solid, point force, const area_moments *moments)
{
    const tensor e = swelling(solid);
    const tensor j = second_moment(moments);
    const double trace = e.xx * j.xx + e.yy * j.yy + 2 * e.xy * j.xy;
    return point_subtract(point_scale(trace / 2, force), apply(e, apply(j, force)));
}

double particular_dilatation(const material *solid, volume_load load)
{
    const tensor strain = free_strain(solid, load);
    return strain.xx + strain.yy;
}

/* What the body is kept from doing out of the plane. */
static double locked_strain(const material *solid, volume_load load)
{
    return load.stretch - solid->expansion_3 * load.heating;
}

double particular_energy(const material *solid, const area_moments *moments, volume_load a,
                         volume_load b)
{
    const tensor e = swelling(solid);
    return solid->young_3 * locked_strain(solid, a) * locked_strain(solid, b) * moments->area +
           particular_dilatation(solid, a) * point_dot(b.force, moments->first) +
           particular_dilatation(solid, b) * point_dot(a.force, moments->first) -
           (e.xx + e.yy) * point_dot(a.force, apply(second_moment(moments), b.force));
}

double stress_out_of_plane(const material *solid, volume_load load, const double stress[3])
{
    return solid->young_3 * locked_strain(solid, load) -
           dense_dot(3, solid->stretch_strain, stress);
}
