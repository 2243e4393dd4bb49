#include "stepping/itinerary.h"

#include <float.h>

/* Times closer than this share of a step are the same time. */
static const double TIME_ROUNDING = 1e-6;

enum {
    STEPS_IN_A_PERIOD = 16,
    /* Backtracking finds a jump to within a step. Each pass cuts that step and its two neighbours
     * into so many. */
    CUTS_OF_A_JUMP = 30
};

static double time_of(const history *steps, size_t index)
{
    return history_at(steps, index)->quantities[ECBEM_TIME];
}

bool history_follows_load(const history *steps, const description *given, size_t load)
{
    double largest = 0;
    double error = 0;
    for (size_t index = 0; index < steps->count; index++) {
        const double amplitude =
            load_amplitude(given, &given->histories[load], time_of(steps, index));
        largest = fmax(largest, fabs(amplitude));
        error = fmax(error, fabs(amplitude - history_at(steps, index)->amplitudes[load]));
    }
    return error <= 1e-12 * largest;
}

static double past_end(const itinerary *route)
{
    return route->past_count == 0 ? -INFINITY : route->past_times[route->past_count - 1];
}

/* Steps on one straight line make one pair, so that no corner of the table is false. */
static ecbem_status tabulate(itinerary *route, const history *steps, size_t load, message *why)
{
    load_history *table = &route->past_loads[load];
    *table = (load_history){.kind = LOAD_TABLE};
    TRY_ALLOCATE(why, &route->pool, table->pairs, 2 * steps->count);
    for (size_t index = 0; index < steps->count && time_of(steps, index) <= past_end(route);
         index++) {
        const double pair[2] = {time_of(steps, index), history_at(steps, index)->amplitudes[load]};
        double *end = table->pairs + 2 * table->pair_count;
        if (table->pair_count > 0 && pair[0] <= end[-2]) {
            continue;
        }
        if (table->pair_count > 1) {
            const double between =
                end[-3] + (pair[1] - end[-3]) * (end[-2] - end[-4]) / (pair[0] - end[-4]);
            table->pair_count -= fabs(between - end[-1]) <= 1e-13 * (fabs(end[-3]) + fabs(pair[1]));
        }
        table->pairs[2 * table->pair_count] = pair[0];
        table->pairs[2 * table->pair_count++ + 1] = pair[1];
    }
    return ECBEM_OK;
}

static ecbem_status cut_jumps(itinerary *route, const history *steps, message *why)
{
    for (size_t index = 1; index < steps->count; index++) {
        if (!energetic_step_jumps(steps, index)) {
            continue;
        }
        const double width = time_of(steps, index) - time_of(steps, index - 1);
        TRY_GROW(why, &route->pool, route->corners, route->corner_count + CUTS_OF_A_JUMP + 1);
        for (size_t k = 0; k <= CUTS_OF_A_JUMP; k++) {
            const double time =
                time_of(steps, index - 1) + width * (3 * (double)k / CUTS_OF_A_JUMP - 1);
            if (route->corner_count == 0 || time > route->corners[route->corner_count - 1]) {
                route->corners[route->corner_count++] = time;
            }
        }
    }
    return ECBEM_OK;
}

ecbem_status itinerary_plan(const description *given, const request *asked, const pass *earlier,
                            itinerary *route, message *why)
{
    *route = (itinerary){.given = given, .asked = asked};
    if (earlier == NULL || earlier->steps.count == 0) {
        return ECBEM_OK;
    }
    const history *steps = &earlier->steps;
    TRY_ALLOCATE(why, &route->pool, route->past_times, steps->count);
    TRY_ALLOCATE(why, &route->pool, route->past_loads, given->load_count);
    for (size_t index = 0; index < steps->count; index++) {
        if (history_at(steps, index)->notes[NOTE_KIND] == STEP_ASKED) {
            route->past_times[route->past_count++] = time_of(steps, index);
        }
    }
    for (size_t load = 0; load < given->load_count; load++) {
        const load_kind kind = given->histories[load].kind;
        if (kind == LOAD_HELD || (kind != LOAD_FREE && !history_follows_load(steps, given, load))) {
            TRY(tabulate(route, steps, load, why));
        }
    }
    return given->scheme == ECBEM_SCHEME_ENERGETIC ? cut_jumps(route, steps, why) : ECBEM_OK;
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

double itinerary_next_row(const itinerary *route, double time)
{
    const request *asked = route->asked;
    if (time < past_end(route)) {
        return first_after(route->past_count, route->past_times, 1, time);
    }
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

static const load_history *course_at(const itinerary *route, size_t load, bool is_past)
{
    return is_past && route->past_loads[load].kind == LOAD_TABLE ? &route->past_loads[load]
                                                                 : &route->given->histories[load];
}

double itinerary_next_corner(const itinerary *route, double time, bool *turns)
{
    const double after = time * (1 + 1e-9);
    double corner = INFINITY;
    double other = first_after(route->corner_count, route->corners, 1, after);
    for (size_t load = 0; load < route->given->load_count; load++) {
        const load_history *course = course_at(route, load, time < past_end(route));
        if (course->kind == LOAD_TABLE) {
            corner = fmin(corner, first_after(course->pair_count, course->pairs, 2, after));
        } else if (course->kind == LOAD_SINE && course->value != 0) {
            const double share = 2 * M_PI / fabs(course->value) / STEPS_IN_A_PERIOD;
            other = fmin(other, (floor(after / share) + 1) * share);
        }
    }
    corner = time < route->given->cycling_from ? fmin(corner, route->given->cycling_from) : corner;
    *turns = corner <= other;
    return fmin(corner, other);
}

void itinerary_amplitudes(const itinerary *route, const snapshot *from, double row_time,
                          double time, double *amplitudes)
{
    const double start = from == NULL ? 0 : from->quantities[ECBEM_TIME];
    for (size_t load = 0; load < route->given->load_count; load++) {
        const load_history *course = course_at(route, load, time <= past_end(route));
        if (route->given->histories[load].kind == LOAD_FREE) {
            continue;
        }
        amplitudes[load] = load_amplitude(route->given, course, time);
        if (course->kind == LOAD_HELD && from != NULL && time != row_time) {
            amplitudes[load] +=
                (from->amplitudes[load] - course->value) * (row_time - time) / (row_time - start);
        }
    }
}
