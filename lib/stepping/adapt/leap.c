#include "stepping/adapt/leap.h"

#include "fracture/zone_size.h"
#include "stepping/adapt/crack_transfer.h"
#include "stepping/adapt/transfer.h"
#include "stepping/adapt/zone_needs.h"

/* Of the way to the nearest corner, support or change of adhesive, where a crack could stop. */
static const double STRIDE = 0.5;

static size_t joint_of(const snapshot *step, crack_tip tip)
{
    return (size_t)(step->meshed->paths.elements[tip.element].bond - step->meshed->dofs.interfaces);
}

static bool is_sought(const leap_search *search, const snapshot *before, crack_tip tip)
{
    const crack_paths *paths = &before->meshed->paths;
    return search->sense == tip_sense(tip) && search->joint == joint_of(before, tip) && fabs(tip_distance(paths, tip) - search->start) < paths->elements[tip.element].length;
}

static bool leaps(const assembled_model *work, const snapshot *before, const leap_search *search, bool moves_all, crack_tip tip)
{
    return !tip_is_sharp(work->paths, tip) && work->head_start[tip_unknown(work->paths, tip)] > 0 && (moves_all || is_sought(search, before, tip));
}

void leap_forecast(assembled_model *work, const snapshot *before, double stride, const leap_search *search)
{
    for (size_t i = 0; i < work->dofs->damage_count; i++) {
        work->head_start[i] = stride * before->fronts.travel[i];
    }
    for (crack_tip tip = {0, 0}; search->sense != 0 && tip_find(work->paths, &before->state, &tip); tip = tip_following(tip)) {
        if (is_sought(search, before, tip)) {
            work->head_start[tip_unknown(work->paths, tip)] = search->target;
        }
    }
}

static bool goes_on(const snapshot *step, crack_tip tip, size_t index)
{
    const crack_paths *paths = &step->meshed->paths;
    return index != NONE && paths->elements[index].bond == paths->elements[tip.element].bond && (index == tip.element || (paths->elements[index].next != tip.element && zone_integrity(paths, index, &step->state).softens));
}

static double zone_extent(const snapshot *step, crack_tip tip)
{
    double extent = 0;
    for (size_t index = tip.element; goes_on(step, tip, index); index = step->meshed->paths.elements[index].next) {
        extent += step->meshed->paths.elements[index].length;
    }
    return extent;
}

void leap_guess(assembled_model *work, const snapshot *before, const leap_search *search, bool moves_all, snapshot *now)
{
    for (crack_tip tip = {0, 0}; tip_find(work->paths, &before->state, &tip); tip = tip_following(tip)) {
        if (leaps(work, before, search, moves_all, tip)) {
            const double travel = work->head_start[tip_unknown(work->paths, tip)];
            transfer_shift(before, now, tip, travel, fmax(travel, moves_all ? 0 : search->found) + 2 * zone_extent(before, tip));
        }
    }
}

/* The longest element between two distances from the start of `index`, unless it is given. */
static double longest_between(const crack_paths *paths, size_t index, double from, double to)
{
    double longest = 0;
    for (size_t count = 0; index != NONE && to > 0 && count < paths->count; count++, index = paths->elements[index].next) {
        const path_element *piece = &paths->elements[index];
        longest = piece->length > from && !piece->is_given && piece->bond->is_cohesive ? fmax(longest, piece->length) : longest;
        from -= piece->length;
        to -= piece->length;
    }
    return longest;
}

static ecbem_status judge_landing(refinement *plan, crack_tip tip, const double *lengths)
{
    const crack_paths *paths = plan->work->paths;
    const double fineness = zone_needs_fineness(plan->work->given);
    const double travel = plan->work->head_start[tip_unknown(paths, tip)];
    double place = travel;
    double size = INFINITY;
    for (size_t index = tip.element; goes_on(plan->before, tip, index); index = paths->elements[index].next) {
        const double length = paths->elements[index].length;
        finding_add(&plan->zones, 0, pow(longest_between(paths, tip.element, place, place + length) / (fineness * lengths[index / 2]), 2));
        size = zone_needs_size(plan, lengths[index / 2]);
        TRY(refinement_cover(plan, tip.element, place, place + length, refinement_source(size), false));
        place += length;
    }
    /* It may come short of its place, or go beyond. */
    const double back = fmin(travel, WINDOW * size / 2);
    TRY(refinement_cover(plan, tip.element, travel - back, travel, refinement_source(zone_needs_size(plan, lengths[tip.element / 2])), false));
    TRY(refinement_cover(plan, tip.element, place - back, place, refinement_source(size), false));
    return refinement_cover(plan, tip.element, place, place + (travel > WINDOW * size ? WINDOW / 2.0 : WINDOW) * size, refinement_source(size), false);
}

ecbem_status leap_judge(refinement *plan, const leap_search *search, bool moves_all)
{
    bool has_lengths = false;
    for (crack_tip tip = {0, 0}; tip_find(plan->work->paths, &plan->before->state, &tip); tip = tip_following(tip)) {
        if (leaps(plan->work, plan->before, search, moves_all, tip)) {
            if (!has_lengths) {
                zone_lengths(plan->before, plan->work->cost);
            }
            has_lengths = true;
            TRY(judge_landing(plan, tip, plan->work->cost));
        }
    }
    return ECBEM_OK;
}

/* From a tip to the nearest vertex of the bodies beside it. */
static double room_around(const snapshot *step, crack_tip tip)
{
    const path_element *piece = &step->meshed->paths.elements[tip.element];
    const face_node *node = &piece->bond->surface.nodes[piece->nodes[tip.local]];
    double room = INFINITY;
    for (size_t k = 0; k < node->term_count; k++) {
        const shape *outline = &step->meshed->shapes[node->terms[k].part];
        for (size_t index = 0; index < outline->segment_count; index++) {
            room = fmin(room, point_distance(outline->segments[index].path.start, node->position));
        }
    }
    return room;
}

/* Zones that run together must go from window to window, since the place of each depends on the others. */
static bool find_runner(const refinement *plan, crack_tip *runner, double *travel)
{
    const crack_paths *paths = plan->work->paths;
    size_t count = 0;
    for (crack_tip tip = {0, 0}; tip_find(paths, &plan->now->state, &tip); tip = tip_following(tip)) {
        const double own = tip_is_sharp(paths, tip) ? 0 : tip_travel(paths, plan->before, plan->now, tip);
        if (own > WINDOW * plan->zone_size / 2) {
            *runner = tip;
            *travel = own;
            count++;
        }
    }
    return count == 1;
}

static bool find_origin(const refinement *plan, crack_tip runner, double travel, leap_search *search)
{
    const crack_paths *paths = plan->work->paths;
    const double start = tip_distance(paths, runner) - tip_sense(runner) * travel;
    for (crack_tip tip = {0, 0}; tip_find(paths, &plan->before->state, &tip); tip = tip_following(tip)) {
        if (paths->elements[tip.element].bond == paths->elements[runner.element].bond && tip_sense(tip) == tip_sense(runner) &&
            fabs(tip_distance(paths, tip) - start) < paths->elements[tip.element].length + paths->elements[runner.element].length) {
            if (!is_sought(search, plan->before, tip)) {
                *search = (leap_search){joint_of(plan->before, tip), tip_sense(tip), tip_distance(paths, tip), .target = plan->work->head_start[tip_unknown(paths, tip)]};
            }
            return true;
        }
    }
    return false;
}

bool leap_aim(const refinement *plan, leap_search *search)
{
    const double window = WINDOW * plan->zone_size;
    crack_tip runner;
    double travel = 0;
    if (!find_runner(plan, &runner, &travel) || !find_origin(plan, runner, travel, search) || (search->target > 0 && fabs(travel - search->target) < window / 4)) {
        *search = (leap_search){0};
        return false;
    }
    const bool advances = travel > search->target;
    *(advances ? &search->low : &search->high) = search->found = travel;
    search->stride = fmin(search->stride == 0 ? window / 2 : 2 * search->stride + window / 2, window / 2 + STRIDE * room_around(plan->now, runner));
    if (search->low > 0 && search->high > 0) {
        search->target = (search->low + search->high) / 2;
        return search->high - search->low > window;
    }
    search->target = advances ? travel + search->stride : fmax(travel - search->stride, travel / 2);
    return true;
}
