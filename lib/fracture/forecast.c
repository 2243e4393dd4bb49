#include "fracture/forecast.h"

#include "fracture/cohesive_tip.h"
#include "fracture/path_walk.h"
#include "fracture/release_rate.h"

/* A tip that would run further than so many of its reaches needs no better slope. */
static const double MOST_REACHES = 4;

/* Of a release rate at a tip that stands still, which goes as the square of the loads. */
static double relative_rise(size_t load_count, const snapshot *before, const snapshot *now)
{
    const double work = dense_dot(load_count, before->gradient, before->amplitudes);
    return 2 * (dense_dot(load_count, before->gradient, now->amplitudes) / work - 1);
}

static double share_left(const snapshot *step, size_t i)
{
    return step->state.integrity[i] == 0 ? 0 : step->state.bonded[i];
}

/* It is counted no further than `most`. */
static double last_travel(const crack_paths *paths, const trend *course, crack_tip at, double most)
{
    double travel = 0;
    double released;
    do {
        const path_element *piece = &paths->elements[at.element];
        const size_t i = tip_unknown(paths, at);
        released = share_left(course->older, i) - share_left(course->before, i);
        travel += released * piece->bond->damage.weights[piece->nodes[at.local]];
    } while (released > 0 && travel < most && path_walk_back(paths, &at));
    return travel;
}

double forecast_tips(assembled_model *work, snapshot *now)
{
    const crack_paths *paths = work->paths;
    const snapshot *before = work->course.before;
    if (work->course.older == NULL) {
        return 0;
    }
    const double rise = relative_rise(work->dofs->load_count, before, now);
    double farthest = 0;
    for (crack_tip tip = {0, 0}; rise > 0 && tip_find(paths, &before->state, &tip);
         tip = tip_following(tip)) {
        const double reach = tip_reach(paths, tip);
        const double travel =
            work->course.stride *
            last_travel(paths, &work->course, tip, MOST_REACHES * reach / work->course.stride);
        if (travel > 0 && tip_is_driven(paths, &before->state, tip)) {
            const tip_trace trace = release_rate_recall(paths, before, tip);
            crack_tip moved = tip;
            (void)tip_move(work, before, &trace, fmin(travel, reach), &moved, now);
            farthest = fmax(farthest, travel);
        }
    }
    if (farthest == 0) {
        return 0;
    }
    cohesive_tips_hold_back(work, before, &now->state);
    return -rise / farthest;
}
