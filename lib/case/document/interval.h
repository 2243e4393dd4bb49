/* Interval arithmetic: each result encloses the values of its function over its operands, but for
 * rounding. Where the function has no value, it encloses the rest. */
#ifndef CASE_DOCUMENT_INTERVAL_H
#define CASE_DOCUMENT_INTERVAL_H

typedef struct interval {
    double low;
    double high;
} interval;

interval interval_negate(interval a);
interval interval_abs(interval a);
interval interval_sqrt(interval a);
interval interval_exp(interval a);
interval interval_log(interval a);
interval interval_sin(interval a);
interval interval_cos(interval a);
interval interval_tan(interval a);
interval interval_atan(interval a);

interval interval_add(interval a, interval b);
interval interval_multiply(interval a, interval b);
interval interval_divide(interval a, interval b);
interval interval_pow(interval a, interval b);
interval interval_atan2(interval a, interval b);
interval interval_min(interval a, interval b);
interval interval_max(interval a, interval b);
/* 1 where it holds, and 0 where it does not. */
interval interval_is_less(interval a, interval b);
interval interval_is_greater(interval a, interval b);

#endif
