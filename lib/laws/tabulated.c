/* Traction by jump, from a table for each mode. The integrity z is the secant over the first
 * stiffness, so each table gives the jump d(z) that leaves it. In mixed mode
 *     (opening / d_I(z))^2 + (sliding / d_II(z))^2 = 1.
 * Between two points of a table 1 / d is linear in z, which gives everything in closed form. */
#include "laws/law.h"

#include "geometry/point.h"

/* A share of the separation. A drop over less than this counts as that wide in the size of the
 * elements, or the vertical end of Dugdale's law would ask for none at all. */
static const double SHARPEST_DROP = 1.0 / 16;

/* A range of integrity over which both 1 / d are linear. It starts as {0}. */
typedef struct stretch {
    size_t rows[2];
    double high;
    double low;
    point at_high; /* 1 / d in each mode */
    point at_low;
} stretch;

static double integrity_at(traction_table table, size_t row)
{
    return table.pairs[2 * row + 1] * table.pairs[0] / (table.pairs[2 * row] * table.pairs[1]);
}

static double inverse_jump(traction_table table, size_t row, double integrity)
{
    const double low = integrity_at(table, row + 1);
    const double share = (integrity - low) / (integrity_at(table, row) - low);
    return share / table.pairs[2 * row] + (1 - share) / table.pairs[2 * row + 2];
}

/* False after the last. */
static bool next_stretch(const traction_table tables[2], stretch *at)
{
    at->high = at->high == 0 ? 1 : at->low;
    if (at->high == 0) {
        return false;
    }
    at->low = 0;
    for (size_t mode = 0; mode < 2; mode++) {
        while (integrity_at(tables[mode], at->rows[mode] + 1) >= at->high) {
            at->rows[mode]++;
        }
        at->low = fmax(at->low, integrity_at(tables[mode], at->rows[mode] + 1));
    }
    at->at_high = (point){inverse_jump(tables[0], at->rows[0], at->high),
                          inverse_jump(tables[1], at->rows[1], at->high)};
    at->at_low = (point){inverse_jump(tables[0], at->rows[0], at->low),
                         inverse_jump(tables[1], at->rows[1], at->low)};
    return true;
}

static point weighed(point weights, point inverses)
{
    return (point){weights.x * inverses.x, weights.y * inverses.y};
}

static double tabulated_soften(const adhesive *glue, double opening, double sliding)
{
    const point jumps = {fmax(opening, 0), sliding};
    for (stretch at = {0}; next_stretch(glue->tables, &at);) {
        const point high = weighed(jumps, at.at_high);
        const point low = weighed(jumps, at.at_low);
        const double deficit = 1 - point_dot(low, low);
        if (point_dot(high, high) <= 1) {
            return at.high;
        }
        /* From the low end, where no digits cancel however stiff the first line is. */
        if (deficit > 0) {
            const point change = point_subtract(high, low);
            const double b = point_dot(low, change);
            const double t = deficit / (b + sqrt(b * b + point_dot(change, change) * deficit));
            return fmin(at.high, at.low + t * (at.high - at.low));
        }
    }
    return 0;
}

/* The integral, from 0 to `integrity`, of the driving energy. That is 1 / |u|^2 for a vector u
 * which is linear in z, and so its mean is the angle that u sweeps over twice the area. */
static double energy_left(const adhesive *glue, double mode_ratio, double integrity)
{
    const point weights = {sqrt(2 * (1 - mode_ratio) / glue->normal_stiffness),
                           sqrt(2 * mode_ratio / glue->tangential_stiffness)};
    double energy = 0;
    for (stretch at = {0}; integrity > 0 && next_stretch(glue->tables, &at);) {
        const double range = fmin(integrity, at.high) - at.low;
        if (range > 0) {
            const point from = weighed(weights, at.at_low);
            const point to =
                weighed(weights, point_between(at.at_low, at.at_high, range / (at.high - at.low)));
            const double tangent = point_cross(from, to) / point_dot(from, to);
            energy += range / point_dot(from, to) * (tangent == 0 ? 1 : atan(tangent) / tangent);
        }
    }
    return energy;
}

static double tabulated_dissipation(const adhesive *glue, double mode_ratio, double before,
                                    double after)
{
    return energy_left(glue, mode_ratio, before) - energy_left(glue, mode_ratio, after);
}

static double steepest_fall(traction_table table, double integrity)
{
    double steepest = 0;
    for (size_t row = 0; row + 1 < table.count; row++) {
        const double *pair = table.pairs + 2 * row;
        const double width = fmax(pair[2] - pair[0], SHARPEST_DROP * pair[2]);
        if (integrity_at(table, row + 1) <= integrity) {
            steepest = fmax(steepest, (pair[1] - pair[3]) / width);
        }
    }
    return steepest * table.pairs[0] / table.pairs[1];
}

static double softening_slope(const adhesive *glue, double mode_ratio, double integrity)
{
    return (1 - mode_ratio) * steepest_fall(glue->tables[0], integrity) +
           mode_ratio * steepest_fall(glue->tables[1], integrity);
}

static double strength_of(traction_table table)
{
    double strength = 0;
    for (size_t row = 0; row < table.count; row++) {
        strength = fmax(strength, table.pairs[2 * row + 1]);
    }
    return strength;
}

static void read_tables(adhesive *glue)
{
    glue->normal_stiffness = glue->tables[0].pairs[1] / glue->tables[0].pairs[0];
    glue->tangential_stiffness = glue->tables[1].pairs[1] / glue->tables[1].pairs[0];
    glue->normal_strength = strength_of(glue->tables[0]);
    glue->shear_strength = strength_of(glue->tables[1]);
    glue->fracture_energy = energy_left(glue, 0, 1);
    glue->fracture_energy_2 = energy_left(glue, 1, 1);
}

static const char *obstacle_to_minimum(const adhesive *glue)
{
    adhesive swapped = *glue;
    swapped.tables[0] = glue->tables[1];
    return adhesives_are_equal(glue, &swapped) ? NULL : "a law whose two tables differ";
}

const law TABULATED_LAW = {
    .number = ECBEM_LAW_TABULATED,
    .name = "tabulated",
    .bond = BOND_ADHESIVE,
    .optional = PARAMETERS(STATE_OF_FACES),
    .read_tables = read_tables,
    .obstacle_to_minimum = obstacle_to_minimum,
    .dof_laws = spring_dof_laws,
    .soften = tabulated_soften,
    .softening_slope = softening_slope,

    .dissipation = tabulated_dissipation,
};
