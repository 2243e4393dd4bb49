#include "fracture/point_tangent.h"

/* Of the separation: about the root of the rounding. */
static const double DIFFERENCE_STEP = 1e-7;
/* A mode with less of the energy changes the tangent by less than the rounding of that step. */
static const double PURE_MODE = 1e-8;

/* Of the sound stiffness: the rounding of one minus a damage. */
static const double ROUNDING = 1e-15;

/* A traction z k d has the tangent z k + (k d) grad z. At a fixed mode ratio z depends on the reach
 * r = sqrt(d k d) alone, and the second term is symmetric. */
point_tangent point_tangent_softening(const adhesive *glue, const double separation[2],
                                      double integrity, double blend)
{
    const double d[2] = {fmax(separation[0], 0), separation[1]};
    const double sound[2] = {glue->normal_stiffness * d[0], glue->tangential_stiffness * d[1]};
    const double square = sound[0] * d[0] + sound[1] * d[1];
    const double larger_by = 1 + DIFFERENCE_STEP;
    /* Of z r by r. */
    const double slope =
        (larger_by * glue->law->soften(glue, larger_by * d[0], larger_by * d[1]) - integrity) /
        DIFFERENCE_STEP;
    const double radial = ((slope < 0 ? blend * slope : slope) - integrity) / square;
    /* The rest of the gradient lies across d, and follows from a step at a fixed reach. */
    const double turn = DIFFERENCE_STEP * fmin(d[0] / fabs(sound[1]), fabs(d[1]) / sound[0]);
    const bool is_mixed = fmin(sound[0] * d[0], sound[1] * d[1]) > PURE_MODE * square;
    const double across =
        is_mixed ? (glue->law->soften(glue, d[0] - turn * sound[1], d[1] + turn * sound[0]) -
                    integrity) /
                       (turn * square)
                 : 0;
    point_tangent own = point_tangent_secant(glue, integrity);
    for (size_t i = 0; i < 2; i++) {
        for (size_t j = 0; j < 2; j++) {
            own.symmetric[i][j] += sound[i] * radial * sound[j];
            own.remainder[i][j] = sound[i] * across * (j == 0 ? -d[1] : d[0]);
        }
    }
    own.has_remainder = is_mixed;
    return own;
}

bool point_tangent_is_secant(const adhesive *glue, double integrity, const double given[4])
{
    return given[1] == 0 && given[2] == 0 &&
           fabs(given[0] - integrity * glue->normal_stiffness) <=
               ROUNDING * glue->normal_stiffness &&
           fabs(given[3] - integrity * glue->tangential_stiffness) <=
               ROUNDING * glue->tangential_stiffness;
}

/* b = R a R', for the rotation R with that cosine and sine. */
static void turn(double a[2][2], double cosine, double sine, double b[2][2])
{
    const double rotation[2][2] = {{cosine, sine}, {-sine, cosine}};
    for (size_t i = 0; i < 2; i++) {
        for (size_t j = 0; j < 2; j++) {
            b[i][j] = rotation[i][0] * (a[0][0] * rotation[j][0] + a[0][1] * rotation[j][1]) +
                      rotation[i][1] * (a[1][0] * rotation[j][0] + a[1][1] * rotation[j][1]);
        }
    }
}

/* Multiplies the negative eigenvalues of a symmetric matrix by `blend`. */
static void flatten(double a[2][2], double blend)
{
    const double angle = atan2(2 * a[0][1], a[0][0] - a[1][1]) / 2;
    double principal[2][2];
    turn(a, cos(angle), sin(angle), principal);
    for (size_t k = 0; k < 2; k++) {
        principal[k][k] *= principal[k][k] < 0 ? blend : 1;
    }
    turn(principal, cos(angle), -sin(angle), a);
}

/* In axes along the separation and across it, with unit sound stiffness, the two entries off the
 * diagonal keep what they have in common. A symmetric tangent so stays whole, and that of a damage
 * law is split as ours are. */
point_tangent point_tangent_split(const adhesive *glue, const double separation[2],
                                  const double given[4], double blend)
{
    const bool dips = separation[0] < 0;
    const double whole[2][2] = {{dips ? 0 : given[0], given[1]}, {dips ? 0 : given[2], given[3]}};
    point_tangent own = {.symmetric = {{whole[0][0], 0}, {0, whole[1][1]}}};
    if (whole[0][1] == 0 && whole[1][0] == 0 &&
        (blend == 1 || (whole[0][0] >= 0 && whole[1][1] >= 0))) {
        return own;
    }
    const double roots[2] = {sqrt(glue->normal_stiffness), sqrt(glue->tangential_stiffness)};
    const double along[2] = {dips ? 0 : roots[0] * separation[0], roots[1] * separation[1]};
    const double reach = sqrt(along[0] * along[0] + along[1] * along[1]);
    const double cosine = reach > 0 ? along[0] / reach : 1;
    const double sine = reach > 0 ? along[1] / reach : 0;
    double scaled[2][2];
    double turned[2][2];
    for (size_t k = 0; k < 4; k++) {
        scaled[k / 2][k % 2] = whole[k / 2][k % 2] / (roots[k / 2] * roots[k % 2]);
    }
    turn(scaled, cosine, sine, turned);
    const double upper = turned[0][1];
    const double lower = turned[1][0];
    const double common = upper * lower <= 0 ? 0 : fabs(upper) < fabs(lower) ? upper : lower;
    turn((double[2][2]){{0, upper - common}, {lower - common, 0}}, cosine, -sine, own.remainder);
    turned[0][1] = turned[1][0] = common;
    if (blend < 1) {
        flatten(turned, blend);
    }
    turn(turned, cosine, -sine, own.symmetric);
    for (size_t k = 0; k < 4; k++) {
        own.symmetric[k / 2][k % 2] *= roots[k / 2] * roots[k % 2];
        own.remainder[k / 2][k % 2] *= roots[k / 2] * roots[k % 2];
    }
    own.has_remainder = fabs(upper - lower) > PURE_MODE * (fabs(turned[0][0]) + fabs(turned[1][1]));
    return own;
}
