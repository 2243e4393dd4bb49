#include "case/document/interval.h"

#include <math.h>
#include <stdbool.h>

static const interval EVERYTHING = {-INFINITY, INFINITY};

static bool holds_zero(interval a)
{
    return a.low <= 0 && a.high >= 0;
}

/* Whether it holds `phase` plus some multiple of `period`. */
static bool holds_phase(interval a, double phase, double period)
{
    return !(phase + period * ceil((a.low - phase) / period) > a.high);
}

static interval between(double a, double b)
{
    return (interval){fmin(a, b), fmax(a, b)};
}

/* For a function that is monotonic in each operand. */
static interval over_corners(double (*function)(double, double), interval a, interval b)
{
    const interval first = between(function(a.low, b.low), function(a.low, b.high));
    const interval second = between(function(a.high, b.low), function(a.high, b.high));
    return (interval){fmin(first.low, second.low), fmax(first.high, second.high)};
}

interval interval_negate(interval a)
{
    return (interval){-a.high, -a.low};
}

interval interval_abs(interval a)
{
    const interval ends = between(fabs(a.low), fabs(a.high));
    return (interval){holds_zero(a) ? 0 : ends.low, ends.high};
}

interval interval_sqrt(interval a)
{
    return (interval){sqrt(fmax(a.low, 0)), sqrt(fmax(a.high, 0))};
}

interval interval_exp(interval a)
{
    return (interval){exp(a.low), exp(a.high)};
}

interval interval_log(interval a)
{
    return (interval){log(fmax(a.low, 0)), log(fmax(a.high, 0))};
}

interval interval_sin(interval a)
{
    const interval ends = between(sin(a.low), sin(a.high));
    return (interval){holds_phase(a, -M_PI_2, 2 * M_PI) ? -1 : ends.low,
                      holds_phase(a, M_PI_2, 2 * M_PI) ? 1 : ends.high};
}

interval interval_cos(interval a)
{
    return interval_sin((interval){a.low + M_PI_2, a.high + M_PI_2});
}

interval interval_tan(interval a)
{
    return holds_phase(a, M_PI_2, M_PI) ? EVERYTHING : (interval){tan(a.low), tan(a.high)};
}

interval interval_atan(interval a)
{
    return (interval){atan(a.low), atan(a.high)};
}

interval interval_add(interval a, interval b)
{
    return (interval){a.low + b.low, a.high + b.high};
}

/* An infinite end stands for large finite values. */
static double product(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

interval interval_multiply(interval a, interval b)
{
    return over_corners(product, a, b);
}

interval interval_divide(interval a, interval b)
{
    return interval_multiply(a, holds_zero(b) ? EVERYTHING : (interval){1 / b.high, 1 / b.low});
}

/* A negative base has only whole powers. */
interval interval_pow(interval a, interval b)
{
    if (b.low != b.high || b.low != round(b.low)) {
        return over_corners(pow, (interval){fmax(a.low, 0), fmax(a.high, 0)}, b);
    }
    const bool is_even = fmod(b.low, 2) == 0;
    return !is_even && b.low < 0 && holds_zero(a)
               ? EVERYTHING
               : over_corners(pow, is_even ? interval_abs(a) : a, b);
}

interval interval_atan2(interval a, interval b)
{
    return a.low < 0 && a.high >= 0 && b.low < 0 ? (interval){-M_PI, M_PI}
                                                 : over_corners(atan2, a, b);
}

interval interval_min(interval a, interval b)
{
    return (interval){fmin(a.low, b.low), fmin(a.high, b.high)};
}

interval interval_max(interval a, interval b)
{
    return (interval){fmax(a.low, b.low), fmax(a.high, b.high)};
}

interval interval_is_less(interval a, interval b)
{
    return (interval){a.high < b.low, a.low < b.high};
}

interval interval_is_greater(interval a, interval b)
{
    return interval_is_less(b, a);
}
