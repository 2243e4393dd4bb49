/* Two half steps along the straight line between the separations show the law's own error. That
 * builds up, and so counts per unit of change. Two along the parabola through the last three steps
 * show the error of that line, as in a viscous term. A method of the first order errs by twice what
 * halving changes. */
#include "stepping/checks/law_error.h"

#include "energy/user_laws.h"
#include "interface/cohesive_element.h"

/* Of the largest energy so far. Tractions that have relaxed below it do not count. */
static const double SLIGHT_ENERGY = 1e-6;

/* The error of a zone goes at most as its slope, and its estimate has about this margin. */
static const double STEEPER = 2;

/* The work of the differences between two steps, as sums of sizes over all points. */
typedef struct difference {
    double of_tractions;
    double of_separations;
    double whole; /* that of the second */
} difference;

static void compare_element(const interface *bond, size_t index, const interface_state *first,
                            const interface_state *second, difference *sums)
{
    const point_pairs from = cohesive_separations(bond, index, first->x);
    const point_pairs to = cohesive_separations(bond, index, second->x);
    for (size_t k = 0; k < 2 * (size_t)COHESIVE_POINTS; k++) {
        const size_t i = COHESIVE_POINTS * index + k / 2;
        const double weight = bond->gauss.weights[i];
        const double old = user_record(bond, first, i)[RECORD_TRACTION + k % 2];
        const double new = user_record(bond, second, i)[RECORD_TRACTION + k % 2];
        const double separation = to.at[k / 2][k % 2];
        sums->of_tractions += weight * fabs((new - old) * separation);
        sums->of_separations += weight * fabs(new *(separation - from.at[k / 2][k % 2]));
        sums->whole += weight * fabs(new *separation);
    }
}

static difference compare(const snapshot *first, const snapshot *second)
{
    const dof_map *dofs = &second->meshed->dofs;
    difference sums = {0};
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t index = 0; bond->host != NULL && index < bond->surface.element_count; index++) {
            compare_element(bond, index, &first->state, &second->state, &sums);
        }
    }
    return sums;
}

/* Along the parabola through `older`, unless that is NULL. */
static ecbem_status take_halves(const attempt *trial, const snapshot *older, snapshot *end)
{
    const assembled_model *work = trial->run->work;
    const snapshot *before = trial->before;
    snapshot *middle = work->spare[0];
    const double length = time_of(trial->now) - time_of(before);
    const double earlier = older == NULL ? 0 : time_of(before) - time_of(older);
    snapshot_copy(trial->now, middle);
    snapshot_copy(trial->now, end);
    middle->quantities[ECBEM_TIME] -= length / 2;
    for (size_t i = 0; i < work->dofs->first_link; i++) {
        const double change = end->state.x[i] - before->state.x[i];
        const double miss =
            older == NULL ? 0
                          : change - (before->state.x[i] - older->state.x[i]) * length / earlier;
        const double sag = miss * length / (length + earlier) / 4;
        middle->state.x[i] -= change / 2 + fmin(fmax(sag, -fabs(change) / 2), fabs(change) / 2);
    }
    TRY(user_laws_update(work, before, before->state.point_integrity, middle, trial->why));
    return user_laws_update(work, middle, trial->now->state.point_integrity, end, trial->why);
}

ecbem_status law_error_find(const attempt *trial, double *error)
{
    const solution *run = trial->run;
    const assembled_model *work = run->work;
    *error = 0;
    if (work->dofs->record_count == 0 || trial->now->notes[NOTE_IS_ON_PATH] > 0) {
        return ECBEM_OK;
    }
    const difference step = compare(trial->before, trial->now);
    const double size = fmax(step.whole, SLIGHT_ENERGY * run->judged.energies[run->steps.count]);
    if (!(size > 0)) {
        return ECBEM_OK;
    }
    TRY(take_halves(trial, NULL, work->spare[1]));
    const double change = fmin(size, step.of_tractions + step.of_separations);
    *error = 2 * compare(work->spare[1], trial->now).of_tractions / fmax(change, run->level * size);
    const double *notes = trial->before->notes;
    const snapshot *older =
        notes[NOTE_LAST_STEP] > 0 && notes[NOTE_IS_ON_PATH] == 0 ? attempt_older(trial) : NULL;
    if (older != NULL) {
        TRY(take_halves(trial, older, work->spare[2]));
        *error += 2 * compare(work->spare[1], work->spare[2]).of_tractions / size;
    }
    return ECBEM_OK;
}

static bool warn_of_point(const interface *bond, const interface_state *state, size_t index,
                          point separation, message *warning)
{
    const adhesive *glue = &bond->glue;
    const double fall = user_record(bond, state, index)[RECORD_FALL];
    const double ratio = adhesive_mode_ratio(glue, separation.x, separation.y);
    const bool is_damaged =
        state->point_integrity[bond->first_point + index] < bond->gauss.initial_integrity[index];
    if (fall <= (is_damaged ? STEEPER * glue->law->softening_slope(glue, ratio, 1) : 0)) {
        return false;
    }
    const double compliance =
        (1 - ratio) / glue->normal_stiffness + ratio / glue->tangential_stiffness;
    message_set(
        warning,
        "the user law of interface '%s' softens with a slope of %.3g at (%g, %g), which its "
        "mesh may be too coarse for; %s",
        bond->name, fall / compliance / bond->relative_width, bond->gauss.positions[index].x,
        bond->gauss.positions[index].y,
        is_damaged ? "give its steepest as the softening slope"
                   : "let it raise the damage as it softens");
    return true;
}

bool law_error_warn_of_slope(const snapshot *step, message *warning)
{
    const dof_map *dofs = &step->meshed->dofs;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t index = 0; bond->host != NULL && index < bond->surface.element_count; index++) {
            const point_pairs at = cohesive_separations(bond, index, step->state.x);
            for (size_t q = 0; q < COHESIVE_POINTS; q++) {
                if (warn_of_point(bond, &step->state, COHESIVE_POINTS * index + q,
                                  (point){at.at[q][0], at.at[q][1]}, warning)) {
                    return true;
                }
            }
        }
    }
    return false;
}
