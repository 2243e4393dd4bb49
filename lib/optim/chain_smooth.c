/* The chain problem for r > 1, solved directly as a string pulled taut between its bounds.
 *
 * The pull in a link is factor |rise|^(r - 1), signed as its rise. Off the bounds, each node adds
 * its cost to the pull, so one number at the start fixes the string's whole path, and every z rises
 * with it. Bisection finds the number at which the path stops leaving through the bottom and starts
 * leaving through the top. There it grazes a bound, and the search starts again from that node.
 * Nothing is linearised and there is no tolerance, so neither r nor the spread of costs matters. */
#include "optim/chain_component.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct string {
    chain_node *nodes;
    size_t count;
    double exponent;
    double span;      /* a rise of more than this leaves the bounds from anywhere */
    bool is_closed;   /* then the last link must come back to the first node's z */
    double last_pull; /* in the link that closes it */
} string;

/* A path on its arrival at a node. Index `count` is the end, where z is what is left unbalanced. */
typedef struct shot {
    size_t at;
    double z;
    double pull;
} shot;

static double rise_under(const string *s, double pull, double factor)
{
    const double ratio = fabs(pull) / factor;
    const double rise = s->exponent == 2 ? ratio : pow(ratio, 1 / (s->exponent - 1));
    return copysign(rise < s->span ? rise : s->span, pull);
}

static double pull_for(const string *s, double rise, double factor)
{
    return copysign(factor * pow(fabs(rise), s->exponent - 1), rise);
}

/* Leaves node `from` at height z, with `pull` in its link. */
static shot leave(const string *s, size_t from, double z, double pull)
{
    const bool is_last = from + 1 == s->count;
    if (is_last && !s->is_closed) {
        return (shot){s->count, pull, pull};
    }
    const double next = z + rise_under(s, pull, s->nodes[from].factor);
    return (shot){from + 1, is_last ? next - s->nodes[0].z : next, pull};
}

static shot follow(const string *s, shot path)
{
    return leave(s, path.at, path.z, path.pull + s->nodes[path.at].cost);
}

/* A path that is exactly in balance counts as low, which selects the largest minimiser. */
static bool is_too_high(const string *s, shot path)
{
    while (path.at < s->count && path.z >= 0 && path.z <= s->nodes[path.at].upper) {
        path = follow(s, path);
    }
    return path.z > 0;
}

/* The path to node `first`: `aim` is its height at a free end, and otherwise the pull before it. */
static shot launch(const string *s, size_t first, double aim)
{
    return first == 0 ? (shot){0, aim, 0} : leave(s, first - 1, s->nodes[first - 1].z, aim);
}

/* Halves the number of doubles between two, so that 64 steps resolve any magnitude. */
static double middle_double(double low, double high)
{
    if (low < 0 && high > 0) {
        return 0;
    }
    const double sizes[2] = {fabs(low), fabs(high)};
    uint64_t bits[2];
    memcpy(bits, sizes, sizeof bits);
    const uint64_t mean = (bits[0] + bits[1]) / 2;
    double size = 0;
    memcpy(&size, &mean, sizeof size);
    return low < 0 ? -size : size;
}

static void bracket(const string *s, size_t first, shot *low, shot *high)
{
    double above = first == 0 ? s->span : DBL_MAX;
    double below = -above;
    double aim = 0;
    while (aim > below && aim < above) {
        *(is_too_high(s, launch(s, first, aim)) ? &above : &below) = aim;
        aim = middle_double(below, above);
    }
    *low = launch(s, first, below);
    *high = launch(s, first, above);
}

static double blend(shot low, shot high, double share)
{
    return fmin(fmax((1 - share) * low.z + share * high.z, low.z), high.z);
}

/* Where a blend of two paths grazes a bound; at the end if it passes them all. */
typedef struct graze {
    size_t at;
    double z;
    double share;
} graze;

/* Paths from neighbouring doubles can still part widely, at a link with next to no pull. This
 * narrows the range of their blends, node by node, until one side of it cannot be kept. */
static graze find_graze(const string *s, shot low, shot high)
{
    graze bottom = {low.at, 0, 0};
    graze top = {low.at, 0, 1};
    for (;; low = follow(s, low), high = follow(s, high)) {
        const double upper = low.at == s->count ? 0 : s->nodes[low.at].upper;
        const double least = blend(low, high, bottom.share);
        const double most = blend(low, high, top.share);
        if (most < 0 || least > upper) {
            return most < 0 ? top : bottom;
        }
        if (low.at == s->count && most == 0 && top.share < 1) {
            return top;
        }
        if (least < 0) {
            bottom = (graze){low.at, 0, low.z / (low.z - high.z)};
        }
        if (most > upper) {
            top = (graze){low.at, upper, (upper - low.z) / (high.z - low.z)};
        }
        if (low.at == s->count) {
            return top;
        }
    }
}

/* Most nodes rest on a bound, which one shot can show. */
static bool try_resting(string *s, size_t at, double z, double *pull)
{
    const chain_node *before = at == 0 ? NULL : &s->nodes[at - 1];
    *pull = before == NULL ? 0 : pull_for(s, z - before->z, before->factor);
    s->nodes[at].z = z;
    return s->nodes[at].upper == 0 || is_too_high(s, (shot){at, z, *pull}) == (z == 0);
}

/* Sets z from node `first` to the next that touches a bound, and returns the one after that. */
static size_t settle_stretch(string *s, size_t first, double *first_pull)
{
    if (try_resting(s, first, s->nodes[first].upper, first_pull) ||
        try_resting(s, first, 0, first_pull)) {
        return first + 1;
    }
    shot low;
    shot high;
    bracket(s, first, &low, &high);
    *first_pull = low.pull;
    const graze touch = find_graze(s, low, high);
    for (; low.at < touch.at; low = follow(s, low), high = follow(s, high)) {
        s->nodes[low.at].z = blend(low, high, touch.share);
    }
    if (touch.at < s->count) {
        s->nodes[touch.at].z = touch.z;
    } else {
        s->last_pull = low.pull;
    }
    return touch.at + 1;
}

/* Returns the pull before node `first`. */
static double settle_from(string *s, size_t first)
{
    double first_pull = 0;
    double later_pull = 0;
    size_t next = settle_stretch(s, first, &first_pull);
    while (next < s->count) {
        next = settle_stretch(s, next, &later_pull);
    }
    if (next == s->count && s->is_closed) {
        const chain_node *last = &s->nodes[s->count - 1];
        s->last_pull = pull_for(s, s->nodes[0].z - last->z, last->factor);
    }
    return first_pull;
}

/* Holds the first node of a closed string at z, and returns the objective's slope in z. */
static double settle_held(string *s, double z)
{
    s->nodes[0].z = z;
    const double first_pull = settle_from(s, 1);
    return s->nodes[0].cost + (s->last_pull - first_pull);
}

static void settle_closed(string *s)
{
    double low = 0;
    double high = s->nodes[0].upper;
    if (settle_held(s, high) <= 0 || high == 0 || settle_held(s, low) > 0) {
        return;
    }
    for (int bit = 0; bit < DBL_MANT_DIG; bit++) {
        const double middle = (low + high) / 2;
        *(settle_held(s, middle) > 0 ? &high : &low) = middle;
    }
}

/* A z within rounding of a bound is put on it. */
static void snap(chain_node *b, double span)
{
    const double rounding = fmin(4 * DBL_EPSILON * span, b->upper / 2);
    if (b->z >= b->upper - rounding) {
        b->z = b->upper;
    } else if (b->z <= rounding) {
        b->z = 0;
    }
}

static ecbem_status settle_all(component_set *set, arena *pool, message *why)
{
    (void)pool;
    if (!(set->exponent > 1 && isfinite(set->exponent))) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "the exponent of a smooth chain is %g; it must be above 1", set->exponent);
    }
    for (size_t n = 0; n < set->count; n++) {
        const chain_component piece = set->components[n];
        string s = {.nodes = piece.nodes,
                    .count = piece.count,
                    .exponent = set->exponent,
                    .is_closed = piece.nodes[piece.count - 1].factor > 0};
        for (size_t k = 0; k < s.count; k++) {
            s.span = fmax(s.span, 2 * s.nodes[k].upper);
        }
        if (s.is_closed) {
            settle_closed(&s);
        } else {
            settle_from(&s, 0);
        }
        for (size_t k = 0; k < s.count; k++) {
            snap(&s.nodes[k], s.span);
        }
    }
    return ECBEM_OK;
}

ecbem_status chain_minimise_smooth(const chain_problem *problem, double *z, message *why)
{
    return chain_components_minimise(problem, settle_all, z, why);
}
