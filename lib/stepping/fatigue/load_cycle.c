#include "stepping/fatigue/load_cycle.h"

#include "stepping/ama.h"

ecbem_status load_cycle_create(assembled_model *work, arena *pool, load_cycle *made, message *why)
{
    /* Under large rotations no rate goes as the square of the loads. */
    bool has_steady = work->turned != NULL;
    for (size_t load = 0; load < work->given->load_count; load++) {
        const load_history *course = &work->given->histories[load];
        has_steady = has_steady || (course->kind != LOAD_FREE && !load_is_cycled(course));
    }
    *made = (load_cycle){.work = work};
    if (has_steady) {
        TRY(snapshot_create(work->meshed, pool, &made->least, why));
        TRY_ALLOCATE(why, pool, made->sliding, work->dofs->damage_count);
    }
    return ECBEM_OK;
}

ecbem_status load_cycle_solve(const load_cycle *cycle, const snapshot *before, snapshot *now,
                              message *why)
{
    assembled_model *work = cycle->work;
    snapshot *least = cycle->least;
    if (least == NULL) {
        return ECBEM_OK;
    }
    snapshot_copy(now, least);
    for (size_t load = 0; load < work->given->load_count; load++) {
        least->amplitudes[load] *=
            load_is_cycled(&work->given->histories[load]) ? work->given->load_ratio : 1;
    }
    TRY(ama_equilibrate(work, now, least, true, why));
    for (crack_tip tip = {0, 0}; tip_find(work->paths, &least->state, &tip);
         tip = tip_following(tip)) {
        const size_t i = tip_unknown(work->paths, tip);
        tip_reading reading;
        TRY(release_rate_read(work, least, tip, &reading, why));
        if (reading.excess > 0 && !work->paths->elements[tip.element].bond->glue.is_solid &&
            tip_is_sharp(work->paths, tip)) {
            return FAIL(why, ECBEM_NO_EQUILIBRIUM,
                        "a crack runs at the least load of the cycle; lower the loads that are not "
                        "cycled, or the load ratio");
        }
        least->fronts.rates[0][i] = reading.rates[0];
        least->fronts.rates[1][i] = reading.rates[1];
        cycle->sliding[i] = reading.trace.shear_traction;
    }
    return ama_equilibrate(work, before, now, true, why);
}

/* If all loads cycle, a rate goes as their square. Otherwise either end may have the greater, and
 * shear that reverses passes through 0. */
paris_growth load_cycle_growth(const load_cycle *cycle, const adhesive *glue, crack_tip tip,
                               const tip_reading *reading)
{
    const double *rates = reading->rates;
    if (cycle->least == NULL) {
        return paris_growth_at(glue, rates, 1 - pow(cycle->work->given->load_ratio, 2));
    }
    const size_t i = tip_unknown(cycle->work->paths, tip);
    const double other[2] = {cycle->least->fronts.rates[0][i], cycle->least->fronts.rates[1][i]};
    const bool reverses = cycle->sliding[i] * reading->trace.shear_traction < 0;
    const double range = fabs(rates[0] - other[0]) +
                         (reverses ? fmax(rates[1], other[1]) : fabs(rates[1] - other[1]));
    const double *peak = other[0] + other[1] > rates[0] + rates[1] ? other : rates;
    return paris_growth_at(glue, peak, range / (peak[0] + peak[1]));
}
