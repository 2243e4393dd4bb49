#include "geometry/profile.h"

#include "geometry/proximity.h"

enum {
    FIRST_SAMPLES = 4096,
    MOST_HALVINGS = 18,
    /* Only a range that does not close in, as of x - x, asks for so many. */
    MOST_SAMPLES = 1 << 17,
    BISECTIONS = 60,
    FEWEST_SAMPLES = 4 /* in a stretch that is judged */
};

/* A share of the way to the next node: far above the rounding of a jump's place, and far below the
 * length of any change that a mesh can follow. */
static const double NUDGE = 1e-8;
/* A change over that distance is a jump if it exceeds this share of the value. */
static const double LEAST_JUMP = 1e-5;

/* Of the largest value. A steeper change between two samples gets more of them. */
static const double STEEPEST_CHANGE = 1.0 / 64;

/* A smooth curve has a contrast of 1. */
static const double KINK_CONTRAST = 16;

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

typedef struct sample {
    double t;
    double value;
    bool is_settled; /* nothing hides between it and the next */
} sample;

typedef struct survey {
    profile_source source;
    const curve *path;
    double accuracy;
    arena *pool;
    profile_features *found;
    message *why;
    double largest; /* NAN once a value is not finite */
    size_t count;
    sample *at;
} survey;

static double value_at(const survey *work, double t)
{
    const point where = curve_at(work->path, t);
    return work->source.profile(where.x, where.y, work->source.context);
}

static double allowed_of(const survey *work)
{
    return work->accuracy * work->largest;
}

/* A jump at an end of the curve is no feature of it. */
static double off_the_ends(double t)
{
    return fmin(fmax(t, NUDGE), 1 - NUDGE);
}

static sample take_sample(survey *work, double t)
{
    const double value = value_at(work, off_the_ends(t));
    work->largest = !isfinite(value)              ? NAN
                    : fabs(value) > work->largest ? fabs(value)
                                                  : work->largest;
    return (sample){t, value, false};
}

static bool is_plain(const survey *work, const sample *from, const sample *to)
{
    const double change = fabs(to->value - from->value);
    double range[2] = {0, change};
    if (work->source.range != NULL && off_the_ends(from->t) < off_the_ends(to->t)) {
        const curve part = curve_part(work->path, off_the_ends(from->t), off_the_ends(to->t));
        const box around = curve_box(&part, 0);
        work->source.range((const double[]){around.low.x, around.low.y},
                           (const double[]){around.high.x, around.high.y}, range,
                           work->source.context);
    }
    return range[1] - range[0] <= change + allowed_of(work) &&
           change <= STEEPEST_CHANGE * work->largest;
}

/* Puts a sample into each stretch that is steep, or whose range shows more than its ends do. */
static ecbem_status add_samples(survey *work, bool *has_added)
{
    size_t count = work->count;
    for (sample *own = work->at; own + 1 < work->at + work->count; own++) {
        own->is_settled = own->is_settled || is_plain(work, own, own + 1);
        count += !own->is_settled;
    }
    *has_added = count > work->count && count <= MOST_SAMPLES;
    if (!*has_added) {
        return ECBEM_OK;
    }
    TRY_GROW(work->why, work->pool, work->at, count);
    sample *to = work->at + count - 1;
    *to = work->at[work->count - 1];
    for (size_t k = work->count - 1; k-- > 0;) {
        const sample own = work->at[k];
        if (!own.is_settled) {
            to[-1] = take_sample(work, (own.t + to->t) / 2);
            to--;
        }
        *--to = own;
    }
    work->count = count;
    return ECBEM_OK;
}

static ecbem_status add_feature(const survey *work, profile_feature added)
{
    TRY_GROW(work->why, work->pool, work->found->at, work->found->count + 1);
    work->found->at[work->found->count++] = added;
    return ECBEM_OK;
}

/* Closes in on the larger change between two samples. NAN if it fades, as a smooth one does. */
static double find_jump(const survey *work, size_t index)
{
    double ends[2] = {work->at[index].t, work->at[index + 1].t};
    double values[2] = {work->at[index].value, work->at[index + 1].value};
    const double change = fabs(values[1] - values[0]);
    for (size_t k = 0; k < BISECTIONS; k++) {
        if (!(change > allowed_of(work) && fabs(values[1] - values[0]) > 0.6 * change)) {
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

/* The first sample from `first` on that has that share of the way to `last` behind it. It leaves
 * `spare` more before `last`. */
static size_t sample_at_share(const survey *work, size_t first, size_t last, double share,
                              size_t spare)
{
    const double t = work->at[first].t + share * (work->at[last].t - work->at[first].t);
    size_t k = first + 1;
    while (k + spare + 1 < last && work->at[k].t < t) {
        k++;
    }
    return k;
}

/* Whether the cubic through four of the samples from `first` to `last` follows the rest. */
static bool is_cubic(const survey *work, size_t first, size_t last)
{
    const size_t second = sample_at_share(work, first, last, 0.25, 1);
    const sample known[4] = {work->at[first], work->at[second],
                             work->at[sample_at_share(work, second, last, 2.0 / 3, 0)],
                             work->at[last]};
    for (const sample *own = work->at + first; own <= work->at + last; own++) {
        double value = 0;
        for (size_t i = 0; i < 4; i++) {
            double term = known[i].value;
            for (size_t j = 0; j < 4; j++) {
                term *= j == i ? 1 : (own->t - known[j].t) / (known[i].t - known[j].t);
            }
            value += term;
        }
        if (fabs(value - own->value) > allowed_of(work)) {
            return false;
        }
    }
    return true;
}

static ecbem_status divide(const survey *work, size_t first, size_t last, bool is_whole)
{
    if (last < first + FEWEST_SAMPLES || is_cubic(work, first, last)) {
        return is_whole ? ECBEM_OK
                        : add_feature(
                              work, (profile_feature){work->at[first].t, work->at[last].t, false});
    }
    const size_t middle = sample_at_share(work, first, last, 0.5, 0);
    TRY(divide(work, first, middle, false));
    return divide(work, middle, last, false);
}

static double slope_after(const sample *own)
{
    return (own[1].value - own->value) / (own[1].t - own->t);
}

/* The change of slope across a stretch, if that is far more than it is on both sides; or 0. */
static double kink_within(const sample *own)
{
    const double change = fabs(slope_after(own + 1) - slope_after(own - 1));
    const double beside = fabs(slope_after(own - 1) - slope_after(own - 2)) +
                          fabs(slope_after(own + 2) - slope_after(own + 1));
    return change > KINK_CONTRAST * beside ? change : 0;
}

/* Where the tangents on its two sides meet. Each round squares the error. */
static double locate_kink(const survey *work, const sample *own)
{
    double place = (own->t + own[1].t) / 2;
    double reach = own[1].t - own->t;
    for (size_t round = 0; round < 3; round++, reach /= KINK_CONTRAST) {
        double values[2];
        double slopes[2];
        for (size_t k = 0; k < 2; k++) {
            const double offset = k == 0 ? -reach : reach;
            const double near = value_at(work, place + offset);
            slopes[k] = (value_at(work, place + 2 * offset) - near) / offset;
            values[k] = near - slopes[k] * offset;
        }
        place += fmin(fmax((values[1] - values[0]) / (slopes[0] - slopes[1]), -reach), reach);
    }
    return place;
}

/* The shape functions of a host's mesh have kinks at its nodes, where elements should end too. */
static ecbem_status divide_at_kinks(const survey *work, size_t first, size_t last)
{
    const double span = work->at[last].t - work->at[first].t;
    const bool may_kink = last >= first + FEWEST_SAMPLES && !is_cubic(work, first, last);
    for (size_t k = first + 2; may_kink && k + 3 <= last; k++) {
        if (kink_within(work->at + k) * span > allowed_of(work)) {
            const double place = locate_kink(work, work->at + k);
            TRY(divide(work, first, k - 1, true));
            TRY(add_feature(work, (profile_feature){place, place, true}));
            first = k + 2;
            k += 2;
        }
    }
    return may_kink ? divide(work, first, last, true) : ECBEM_OK;
}

static ecbem_status find_features(survey *work)
{
    TRY_GROW(work->why, work->pool, work->at, FIRST_SAMPLES + 1);
    for (; work->count <= FIRST_SAMPLES; work->count++) {
        work->at[work->count] = take_sample(work, (double)work->count / FIRST_SAMPLES);
    }
    bool has_added = true;
    for (size_t k = 0; k < MOST_HALVINGS && has_added && !isnan(work->largest); k++) {
        TRY(add_samples(work, &has_added));
    }
    if (isnan(work->largest)) {
        return ECBEM_OK; /* it is refused, with its place, when the mesh meets it */
    }
    size_t first = 0;
    for (size_t k = 0; k + 1 < work->count; k++) {
        const double jump = find_jump(work, k);
        if (!isnan(jump)) {
            TRY(divide_at_kinks(work, first, k));
            TRY(add_feature(work, (profile_feature){jump, jump, false}));
            first = k + 1;
        }
    }
    return divide_at_kinks(work, first, work->count - 1);
}

ecbem_status profile_survey(profile_source source, const curve *path, double accuracy, arena *pool,
                            profile_features *found, message *why)
{
    survey work = {source, path, accuracy, pool, found, .why = why};
    *found = (profile_features){0};
    const ecbem_status status = find_features(&work);
    arena_release(pool, work.at);
    return status;
}
