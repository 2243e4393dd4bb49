/* Each step of the coarse pass is measured against the polygon of the fine one, in the plane of
 * time and response. So a jump that comes a little later counts by its delay, not by its height. */
#include "stepping/adapt/comparison.h"

#include "geometry/point.h"
#include "laws/paris.h"

/* With this weight on time, a response that rises in proportion shows nine tenths of its error. */
static const double TIME_WEIGHT = 2;

static const double STEEP_SLOPE = 1.5;

/* Cycles count as the rise in load that would do as much in one: growth goes as the load to the
 * power 2 m. */
static double time_of(const pass *run, size_t index)
{
    const description *given = run->meshed->given;
    const double time = history_at(&run->steps, index)->quantities[ECBEM_TIME];
    if (description_cycles(given, time) == 0) {
        return time;
    }
    double exponent = INFINITY;
    for (size_t k = 0; k < given->interface_count; k++) {
        const adhesive *glue = &run->meshed->dofs.interfaces[k].glue;
        exponent = fmin(exponent, adhesive_has_fatigue(glue) ? glue->constants[ECBEM_PARIS_EXPONENT]
                                                             : INFINITY);
    }
    return given->cycling_from * pow(1 + description_cycles(given, time), 0.5 / exponent);
}

typedef struct probe {
    const pass *fine;
    size_t response;
    double time;
    double value;
    double scale;
} probe;

static point offset_of(const probe *from, size_t index)
{
    const double delay = time_of(from->fine, index) - from->time;
    return (point){delay == 0 ? 0 : TIME_WEIGHT * delay / from->time,
                   (pass_responses(from->fine, index)[from->response] - from->value) / from->scale};
}

/* Beside a chord as steep as a jump the distance is a delay, which counts in full and no more. */
static double distance_to_chord(point start, point end)
{
    if (fabs(end.y - start.y) > STEEP_SLOPE * fabs(end.x - start.x)) {
        start.x /= TIME_WEIGHT;
        end.x /= TIME_WEIGHT;
    }
    return point_distance_to_chord((point){0, 0}, start, end);
}

/* Searches outwards from the step `nearest`, for as long as time alone does not rule a step out. */
static double distance_to_curve(const probe *from, size_t nearest, bool is_monotonic)
{
    const size_t last = from->fine->steps.count - 1;
    double distance = point_norm(offset_of(from, nearest));
    if (from->fine->runaway != NULL && from->time > 0) {
        /* Once equilibrium is lost, a response runs through every value at that time. */
        distance = fmin(distance, fabs(time_of(from->fine, last) / from->time - 1));
    }
    for (size_t side = 0; side < 2 && from->time > 0; side++) {
        for (size_t index = nearest; index != (side == 0 ? 0 : last);) {
            const point start = offset_of(from, index);
            if (is_monotonic && index != nearest && fabs(start.x) > TIME_WEIGHT * distance) {
                break;
            }
            index = side == 0 ? index - 1 : index + 1;
            distance = fmin(distance, distance_to_chord(start, offset_of(from, index)));
        }
    }
    return distance;
}

static double difference_of_steps(const pass *coarse, const pass *fine)
{
    const bool is_monotonic = fine->meshed->given->follow == ECBEM_FOLLOW_TIME;
    const size_t last = fine->steps.count - 1;
    double difference = 0;
    size_t nearest = 0;
    for (size_t index = 0; index < coarse->steps.count; index++) {
        const double time = time_of(coarse, index);
        if (is_monotonic && time > time_of(fine, last)) {
            break;
        }
        while (is_monotonic && nearest < last && time_of(fine, nearest) < time) {
            nearest++;
        }
        for (size_t k = 0; k < fine->response_count; k++) {
            const probe from = {fine, k, time, pass_responses(coarse, index)[k],
                                pass_scales(coarse, index)[k]};
            if (from.scale > 0 && isfinite(from.scale) &&
                (is_monotonic || pass_extremes(coarse, index)[k] < 10 * fabs(from.value))) {
                difference = fmax(difference, distance_to_curve(&from, nearest, is_monotonic));
            }
        }
    }
    return difference;
}

ecbem_status comparison_of(pass *coarse, pass *fine, double *difference, message *why)
{
    if (coarse->steps.count == 0 || fine->steps.count == 0) {
        *difference = coarse->steps.count == fine->steps.count ? 0 : 1;
        return ECBEM_OK;
    }
    const size_t ends[2] = {coarse->steps.count - 1, fine->steps.count - 1};
    TRY(pass_read_responses(coarse, ends[0], why));
    TRY(pass_read_responses(fine, ends[1], why));
    *difference = difference_of_steps(coarse, fine);
    if (fine->meshed->given->follow == ECBEM_FOLLOW_PATH) {
        /* The coarse path may have ended early, which no time tells. */
        *difference = fmax(*difference, difference_of_steps(fine, coarse));
    }
    for (size_t k = 0; k < fine->force_count; k++) {
        const double peaks[2] = {pass_extremes(coarse, ends[0])[k],
                                 pass_extremes(fine, ends[1])[k]};
        *difference = fmax(*difference, fabs(peaks[0] - peaks[1]) / pass_scales(fine, ends[1])[k]);
    }
    const double times[2] = {time_of(coarse, ends[0]), time_of(fine, ends[1])};
    if (fine->meshed->given->follow == ECBEM_FOLLOW_TIME) {
        *difference = fmax(*difference, fabs(times[0] - times[1]) / fmax(times[0], times[1]));
    }
    for (size_t index = 1;
         fine->meshed->given->scheme == ECBEM_SCHEME_ENERGETIC && index <= ends[1]; index++) {
        if (energetic_step_jumps(&fine->steps, index)) {
            *difference =
                fmax(*difference, (1 - time_of(fine, index - 1) / time_of(fine, index)) / 2);
        }
    }
    return ECBEM_OK;
}
