#include "stepping/step_error.h"

/* Beyond so many interfaces, only the first onset of all is worth a search. */
enum {
    MOST_ONSETS = 16
};

enum {
    BALANCED_STEPS = 16
};

/* A share of the work of a step. The trapezoidal rule errs by far less on any curve that passes. */
static const double LOST_IN_A_SMOOTH_STEP = 0.2;

static const double ROUGHEST_RATE = 0.03;
/* A share of what a step dissipates. It depends on the mode ratios on the way, which a snap skips.
 */
static const double UNSURE_DISSIPATION = 0.1;

/* A parabola strays from its chord by a quarter of `miss` times the step's share of both steps.
 * Where a response turns at its largest, the whole miss may be a peak between the ends. */
static double error_of(double older, double old, double new, double extreme,
                       const double lengths[2])
{
    const double predicted = old + (old - older) * lengths[1] / lengths[0];
    const double miss = fabs(new - predicted);
    const double chord = miss * lengths[1] / (lengths[0] + lengths[1]) / 4;
    const bool turns = fabs(new) - fabs(old) < (fabs(predicted) - fabs(old)) / 2;
    return fmax(chord, turns ? fabs(predicted) - fmax(extreme, fabs(new)) : 0);
}

static double curve_error(const solution *run)
{
    const size_t index = run->steps.count;
    const snapshot *before = history_at(&run->steps, index - 1);
    const snapshot *now = history_at(&run->steps, index);
    double lengths[2] = {before->notes[NOTE_LAST_STEP], now->notes[NOTE_LAST_STEP]};
    if (lengths[0] == 0 || before->notes[NOTE_IS_ON_PATH] != now->notes[NOTE_IS_ON_PATH]) {
        return 0;
    }
    const double time = now->quantities[ECBEM_TIME];
    double latest = time;
    for (size_t k = 0; now->notes[NOTE_IS_ON_PATH] > 0 && k < index; k++) {
        latest = fmax(latest, time_of(history_at(&run->steps, k)));
    }
    double error = error_of(history_at(&run->steps, index - 2)->quantities[ECBEM_TIME],
                            before->quantities[ECBEM_TIME], time, INFINITY, lengths) /
                   latest;
    for (size_t k = 0; k < run->judged.count; k++) {
        const double extreme =
            k < run->judged.force_count ? response_extremes(&run->judged, index - 1)[k] : INFINITY;
        error = fmax(error, error_of(response_values(&run->judged, index - 2)[k],
                                     response_values(&run->judged, index - 1)[k],
                                     response_values(&run->judged, index)[k], extreme, lengths) /
                                response_scales(&run->judged, index)[k]);
    }
    return error;
}

/* The largest error of the release rate of a tip that moved. Steps need not follow that noise. */
static double error_of_rates(const snapshot *before, const snapshot *now)
{
    double error = 0;
    for (size_t i = 0; i < now->meshed->dofs.damage_count; i++) {
        if (now->state.bonded[i] < before->state.bonded[i] &&
            now->fronts.rate_error[i] < ROUGHEST_RATE) {
            error = fmax(error, now->fronts.rate_error[i]);
        }
    }
    return error;
}

/* Energy that comes from nowhere shows a corner within the step, above all where faces start to
 * slide. */
static double gain_error(const solution *run, const double *old, const double *new)
{
    const bool rubs = new[ECBEM_ENERGY_DISSIPATED_FRICTION] > old[ECBEM_ENERGY_DISSIPATED_FRICTION];
    const double energy =
        fmax(fabs(new[ECBEM_ENERGY_TOTAL]), run->judged.energies[run->steps.count]);
    const double allowed = STEP_SHARE * run->meshed->given->tolerance * (rubs ? 1 : 4) * energy;
    return allowed > 0 ? (old[ECBEM_ENERGY_LOST] - new[ECBEM_ENERGY_LOST]) / allowed : 0;
}

bool step_error_has_debonded(const solution *run, const snapshot *step)
{
    const dof_map *dofs = run->work->dofs;
    bool found = false;
    for (size_t index = 0; !found && index < dofs->interface_count; index++) {
        found = interface_has_debonded(&dofs->interfaces[index], &run->work->unloaded->state,
                                       &step->state);
    }
    return found;
}

static bool has_onset(const solution *run, const snapshot *before)
{
    const dof_map *dofs = run->work->dofs;
    const snapshot *first = run->work->unloaded;
    bool is_new = false;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        const bool had = interface_has_debonded(bond, &first->state, &before->state);
        is_new =
            is_new ||
            (!had && interface_has_debonded(bond, &first->state,
                                            &history_at(&run->steps, run->steps.count)->state));
    }
    return is_new && (run->meshed->given->interface_count <= MOST_ONSETS ||
                      !step_error_has_debonded(run, before));
}

step_error step_error_find(const solution *run, const snapshot *before)
{
    const snapshot *now = history_at(&run->steps, run->steps.count);
    const double *old = before->quantities;
    const double *new = now->quantities;
    const double lost = fabs(new[ECBEM_ENERGY_LOST] - old[ECBEM_ENERGY_LOST]);
    const double smooth =
        LOST_IN_A_SMOOTH_STEP * fabs(new[ECBEM_ENERGY_WORK] - old[ECBEM_ENERGY_WORK]);
    const double energy = fmax(fabs(new[ECBEM_ENERGY_TOTAL]), fabs(old[ECBEM_ENERGY_TOTAL]));
    const double dissipated =
        new[ECBEM_ENERGY_DISSIPATED_DAMAGE] - old[ECBEM_ENERGY_DISSIPATED_DAMAGE];
    const double balance = dissipated > 0 ? lost / (smooth + 4 * run->level * energy) : 0;
    /* A step that is half as long may still hold the onset. */
    const double onset = now->notes[NOTE_IS_ON_PATH] == 0 && has_onset(run, before) ? 2 : 0;
    const double allowed = STEP_SHARE * run->meshed->given->tolerance;
    const double miss = curve_error(run);
    const double bend = miss / fmax(allowed, error_of_rates(before, now) / 2);
    return (step_error){.ratio = fmax(fmax(bend, balance), fmax(onset, gain_error(run, old, new))),
                        .estimate = fmin(miss, allowed),
                        /* A step of the least length dissipates about the level. */
                        .jumps = balance > 1 || dissipated > 16 * run->level * energy,
                        .has_event = fmax(balance, onset) > 1};
}

/* While a force changes one way, the trapezoidal rule misses at most half its change times that of
 * its displacement. */
double step_error_of_balance(const solution *run)
{
    const size_t last = run->steps.count;
    const snapshot *now = history_at(&run->steps, last);
    double gain = 0;
    for (size_t index = last; index > 0 && index + BALANCED_STEPS > last; index--) {
        const snapshot *from = history_at(&run->steps, index - 1);
        const snapshot *to = history_at(&run->steps, index);
        gain += from->quantities[ECBEM_ENERGY_LOST] - to->quantities[ECBEM_ENERGY_LOST];
        gain -= UNSURE_DISSIPATION * (to->quantities[ECBEM_ENERGY_DISSIPATED_DAMAGE] -
                                      from->quantities[ECBEM_ENERGY_DISSIPATED_DAMAGE]);
        for (size_t load = 0; load < now->meshed->dofs.load_count; load++) {
            gain -= fabs((to->gradient[load] - from->gradient[load]) *
                         (to->amplitudes[load] - from->amplitudes[load])) /
                    2;
        }
    }
    const double energy =
        fmax(fabs(now->quantities[ECBEM_ENERGY_WORK]), run->judged.energies[last]);
    return energy > 0 ? gain / (2 * energy) : 0;
}

double step_error_most_unstable(const solution *run, const snapshot *before, const snapshot *now)
{
    double work = 0;
    for (size_t load = 0; load < run->work->dofs->load_count; load++) {
        work += fabs(before->gradient[load] * (now->amplitudes[load] - before->amplitudes[load]));
    }
    return 2 * work + 4 * run->level * before->quantities[ECBEM_ENERGY_TOTAL];
}
