#include "mesh/grading.h"

/* Where tractions jump, stresses grow like a logarithm at worst. */
static const double MILD_SHARE = 0.15;
/* The share of the energy that the smallest element may miss, up to a constant. */
static const double MISSED_ENERGY = 7.5e-4;

/* Displacements that go as r^exponent leave an error in energy of about
 * (1 - exponent)^2 share^(2 exponent). */
static double singular_share(double exponent)
{
    return pow(MISSED_ENERGY / ((1 - exponent) * (1 - exponent)), 0.5 / exponent);
}

/* Williams' least exponent for a notch with free flanks, to 2%: 1 when flat, 0.544 at a right
 * angle and 1/2 at a crack. */
static double notch_exponent(double kink)
{
    return 0.5 + 0.5 * pow(1 + kink / M_PI, 3.6);
}

/* Between a clamped and a free edge: 1/2 when flat, and about 0.7 at a right angle. */
static double clamp_exponent(double kink)
{
    return fmax(0.4, 0.5 + 0.4 * kink / M_PI);
}

/* Only the normal displacement is held, as on a plane of symmetry. */
static bool is_mirror(const segment_role *role, point tangent)
{
    return !role->faced && role->held[0] != role->held[1] &&
           fabs(role->held[0] ? tangent.x : tangent.y) < 1e-3;
}

double grading_share(const curve *before, const segment_role *role_before, const curve *after,
                     const segment_role *role_after)
{
    if (role_before->is_seamless || role_after->is_seamless) {
        return INFINITY;
    }
    const double kink = curve_kink(before, after);
    const bool mirrored = is_mirror(role_before, curve_tangent(before, 1)) ||
                          is_mirror(role_after, curve_tangent(after, 0));
    /* With its mirror image, the other edge turns by 2 kink - pi. */
    if (mirrored && 2 * kink - M_PI > -SLIGHT_KINK) {
        return INFINITY;
    }
    double share = INFINITY;
    if (role_before->signature != role_after->signature ||
        role_before->faced != role_after->faced) {
        share = MILD_SHARE;
    }
    if (kink < -SLIGHT_KINK) {
        share = fmin(share, singular_share(notch_exponent(kink)));
    }
    if (role_before->held[0] != role_after->held[0] ||
        role_before->held[1] != role_after->held[1] ||
        role_before->rigid_face != role_after->rigid_face) {
        share = fmin(share, singular_share(clamp_exponent(kink)));
    }
    return share;
}
