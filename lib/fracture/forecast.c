#include "fracture/forecast.h"

#include "fracture/release_rate.h"

/* Of a release rate at a tip that stands still, which goes as the square of the loads. */
static double relative_rise(size_t load_count, const snapshot *before, const snapshot *now)
{
    const double work = dense_dot(load_count, before->gradient, before->amplitudes);
    return 2 * (dense_dot(load_count, before->gradient, now->amplitudes) / work - 1);
}

double forecast_tips(assembled_model *work, const snapshot *before, snapshot *now)
{
    const crack_paths *paths = work->paths;
    double farthest = 0;
    for (crack_tip tip = {0, 0}; tip_find(paths, &before->state, &tip); tip = tip_following(tip)) {
        const double travel =
            fmin(work->head_start[tip_unknown(paths, tip)], tip_reach(paths, tip));
        if (travel > 0 && tip_is_sharp(paths, tip)) {
            const tip_trace trace = release_rate_recall(paths, before, tip);
            crack_tip moved = tip;
            (void)tip_move(work, before, &trace, travel, &moved, now);
            farthest = fmax(farthest, travel);
        }
    }
    const double rise = farthest > 0 ? relative_rise(work->dofs->load_count, before, now) : 0;
    return rise > 0 && isfinite(rise) ? -rise / farthest : 0;
}
