#include "geometry/profile.h"

enum {
    /* A feature shorter than this share of an edge can be missed. */
    SAMPLES = 4096,
    BISECTIONS = 60,
    FEWEST_SAMPLES = 4 /* in a stretch that is judged */
};

/* A share of the way to the next node: far above the rounding of a jump's place, and far below the
 * length of any change that a mesh can follow. */
static const double NUDGE = 1e-8;
/* A change over that distance is a jump if it exceeds this share of the value. */
static const double LEAST_JUMP = 1e-5;

double profile_beside(ecbem_profile profile, void *context, point where, point towards)
{
    const double value = profile(where.x, where.y, context);
    if (!isfinite(value) || (where.x == towards.x && where.y == towards.y)) {
        return value;
    }
    const point near = point_between(where, towards, NUDGE);
    const double beside = profile(near.x, near.y, context);
    const point farther = point_between(where, towards, 2 * NUDGE);
    const double change = fabs(profile(farther.x, farther.y, context) - beside);
    return fabs(beside - value) > LEAST_JUMP * fabs(beside) + 4 * change ? beside : value;
}

typedef struct survey {
    ecbem_profile profile;
    void *context;
    const curve *path;
    arena *pool;
    profile_features *found;
    message *why;
    double allowed;
    double values[SAMPLES + 1];
} survey;

static double value_at(const survey *work, double t)
{
    const point where = curve_at(work->path, t);
    return work->profile(where.x, where.y, work->context);
}

static ecbem_status add_feature(const survey *work, double from, double to)
{
    TRY_GROW(work->why, work->pool, work->found->at, work->found->count + 1);
    work->found->at[work->found->count++] = (profile_feature){from, to};
    return ECBEM_OK;
}

/* Closes in on the larger change between two samples. NAN if it fades, as a smooth one does. */
static double find_jump(const survey *work, size_t index)
{
    double ends[2] = {(double)index / SAMPLES, (double)(index + 1) / SAMPLES};
    double values[2] = {work->values[index], work->values[index + 1]};
    const double change = fabs(values[1] - values[0]);
    for (size_t k = 0; k < BISECTIONS; k++) {
        if (!(change > work->allowed && fabs(values[1] - values[0]) > 0.6 * change)) {
            return NAN;
        }
        const double middle = (ends[0] + ends[1]) / 2;
        const double value = value_at(work, middle);
        const size_t side = fabs(value - values[0]) > fabs(value - values[1]);
        ends[side] = middle;
        values[side] = value;
    }
    return ends[1];
}

/* Whether the cubic through four of the samples from `first` to `last` follows the rest. */
static bool is_cubic(const survey *work, size_t first, size_t last)
{
    const size_t quarter = (last - first + 1) / 4;
    const size_t known[4] = {first, first + quarter, last - quarter, last};
    for (size_t k = first; k <= last; k++) {
        double value = 0;
        for (size_t i = 0; i < 4; i++) {
            double term = work->values[known[i]];
            for (size_t j = 0; j < 4; j++) {
                term *=
                    j == i ? 1
                           : ((double)k - (double)known[j]) / ((double)known[i] - (double)known[j]);
            }
            value += term;
        }
        if (fabs(value - work->values[k]) > work->allowed) {
            return false;
        }
    }
    return true;
}

static ecbem_status divide(const survey *work, size_t first, size_t last, bool is_whole)
{
    if (last < first + FEWEST_SAMPLES || is_cubic(work, first, last)) {
        return is_whole ? ECBEM_OK
                        : add_feature(work, (double)first / SAMPLES, (double)last / SAMPLES);
    }
    TRY(divide(work, first, (first + last) / 2, false));
    return divide(work, (first + last) / 2, last, false);
}

ecbem_status profile_survey(ecbem_profile profile, void *context, const curve *path,
                            double accuracy, arena *pool, profile_features *found, message *why)
{
    survey work = {profile, context, path, pool, found, why, 0, {0}};
    *found = (profile_features){0};
    for (size_t k = 0; k <= SAMPLES; k++) {
        /* A jump at an end of the curve is no feature of it. */
        work.values[k] = value_at(&work, fmin(fmax((double)k / SAMPLES, NUDGE), 1 - NUDGE));
        if (!isfinite(work.values[k])) {
            return ECBEM_OK; /* it is refused, with its place, when the mesh meets it */
        }
        work.allowed = fmax(work.allowed, accuracy * fabs(work.values[k]));
    }
    size_t first = 0;
    for (size_t k = 0; k < SAMPLES; k++) {
        const double jump = find_jump(&work, k);
        if (!isnan(jump)) {
            TRY(divide(&work, first, k, true));
            TRY(add_feature(&work, jump, jump));
            first = k + 1;
        }
    }
    return divide(&work, first, SAMPLES, true);
}
