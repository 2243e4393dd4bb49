#include "stepping/load_schedule.h"

#include <float.h>

/* Times closer than this share of a step are the same time. */
static const double TIME_ROUNDING = 1e-6;

enum {
    STEPS_IN_A_PERIOD = 16
};

bool history_follows_load(const history *steps, const description *given, size_t load)
{
    double largest = 0;
    double error = 0;
    for (size_t index = 0; index < steps->count; index++) {
        const double amplitude =
            load_amplitude(given, &given->histories[load], time_of(history_at(steps, index)));
        largest = fmax(largest, fabs(amplitude));
        error = fmax(error, fabs(amplitude - history_at(steps, index)->amplitudes[load]));
    }
    return error <= 1e-12 * largest;
}

/* Of `count` rising numbers, `stride` apart. INFINITY if there is none. */
static double first_after(size_t count, const double *times, size_t stride, double time)
{
    size_t low = 0;
    size_t high = count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        *(times[middle * stride] > time ? &high : &low) =
            times[middle * stride] > time ? middle : middle + 1;
    }
    return low < count ? times[low * stride] : INFINITY;
}

double load_schedule_next_row(const load_schedule *schedule, double time)
{
    const request *asked = schedule->asked;
    if (asked->times != NULL) {
        /* A stored time may be the sum of two, and so lie a few roundings below the listed one. */
        const double next = first_after(asked->count, asked->times, 1,
                                        time * (1 + (asked->count > 1 ? 4 * DBL_EPSILON : 0)));
        return isinf(next) ? NAN : next;
    }
    const double count = (double)larger(asked->count, 1);
    const double next =
        floor(time / asked->end * count + (asked->count > 0 ? TIME_ROUNDING : 0)) + 1;
    return next > count ? NAN : next == count ? asked->end : asked->end * next / count;
}

double load_schedule_next_corner(const load_schedule *schedule, double time, bool *turns)
{
    const double after = time * (1 + 1e-9);
    double corner = INFINITY;
    double other = INFINITY;
    for (size_t load = 0; load < schedule->given->load_count; load++) {
        const load_history *course = &schedule->given->histories[load];
        if (course->kind == LOAD_TABLE) {
            corner = fmin(corner, first_after(course->pair_count, course->pairs, 2, after));
        } else if (course->kind == LOAD_SINE && course->value != 0) {
            const double share = 2 * M_PI / fabs(course->value) / STEPS_IN_A_PERIOD;
            other = fmin(other, (floor(after / share) + 1) * share);
        }
    }
    corner =
        time < schedule->given->cycling_from ? fmin(corner, schedule->given->cycling_from) : corner;
    *turns = corner <= other;
    return fmin(corner, other);
}

void load_schedule_amplitudes(const load_schedule *schedule, const snapshot *from, double row_time,
                              double time, double *amplitudes)
{
    const double start = from == NULL ? 0 : from->quantities[ECBEM_TIME];
    for (size_t load = 0; load < schedule->given->load_count; load++) {
        const load_history *course = &schedule->given->histories[load];
        if (course->kind == LOAD_FREE) {
            continue;
        }
        amplitudes[load] = load_amplitude(schedule->given, course, time);
        if (course->kind == LOAD_HELD && from != NULL && time != row_time) {
            amplitudes[load] +=
                (from->amplitudes[load] - course->value) * (row_time - time) / (row_time - start);
        }
    }
}
