#include "stepping/ama.h"

#include "energy/equilibrium.h"
#include "fracture/damage.h"
#include "fracture/softening.h"

#include <string.h>

/* Of a traction over its strength. A lower error that alternations do not halve is the rounding of
 * stiff springs that repeat each other. */
static const double LOOSEST_TOLERANCE = 1e-6;

/* Softening may cycle with contact. After so many alternations without a new broken point, damage
 * within the step becomes irreversible too, which ends any cycle. */
enum {
    PATIENCE = 30,
    ROUNDING_PATIENCE = 3
};

typedef struct progress {
    size_t most_broken;
    size_t stalled;
    double tolerance;
    double least_error;
    size_t no_better;
} progress;

static bool has_stalled(progress *seen, size_t count, const double *integrity)
{
    size_t broken = 0;
    for (size_t i = 0; i < count; i++) {
        broken += integrity[i] == 0;
    }
    seen->stalled = broken > seen->most_broken ? 0 : seen->stalled + 1;
    seen->most_broken = larger(seen->most_broken, broken);
    return seen->stalled >= PATIENCE;
}

static void allow_for_rounding(progress *seen, double error)
{
    const bool is_better = error < seen->least_error / 2 || error > LOOSEST_TOLERANCE;
    seen->no_better = is_better ? 0 : seen->no_better + 1;
    seen->least_error = is_better ? error : seen->least_error;
    seen->tolerance = fmax(seen->tolerance, seen->no_better >= ROUNDING_PATIENCE ? 2 * error : 0);
}

/* Softening settles first, so that nothing brittle breaks under a load that it would shed. */
static ecbem_status propose_damage(assembled_model *work, const snapshot *before,
                                   const snapshot *now, progress *seen, double *change,
                                   message *why)
{
    const size_t count = work->dofs->damage_count;
    const double *integrity = now->state.integrity;
    if (has_stalled(seen, count, integrity)) {
        memcpy(work->ceiling, integrity, count * sizeof *integrity);
    }
    memcpy(work->proposal, integrity, count * sizeof *integrity);
    *change = softening_error(work, now);
    allow_for_rounding(seen, *change);
    if (*change >= seen->tolerance) {
        return softening_propose(work, now, why);
    }
    TRY(damage_propose(work, before, now, why));
    for (size_t i = 0; i < count; i++) {
        const double difference = fabs(work->proposal[i] - integrity[i]);
        *change = difference > *change ? difference : *change;
    }
    return ECBEM_OK;
}

ecbem_status ama_alternate(assembled_model *work, const snapshot *before, snapshot *now,
                           message *why)
{
    const size_t count = work->dofs->damage_count;
    const size_t most_iterations = 10000 + 10 * count;
    double *change = &now->quantities[ECBEM_DAMAGE_RESIDUAL];
    progress seen = {.tolerance = work->damage_tolerance, .least_error = INFINITY};
    /* The solution under a last ligament is so large that it would pass off the load on a loose
     * body as rounding. So no alternation hands its magnitude on. */
    const double magnitude = work->contact.largest;
    memcpy(work->ceiling, before->state.integrity, count * sizeof *work->ceiling);
    for (size_t j = 1; j <= most_iterations; j++) {
        now->quantities[ECBEM_AMA_ITERATIONS]++;
        work->contact.largest = magnitude;
        TRY(equilibrium_solve(work, before, now, why)); /* (b) u and pi */
        if (isfinite(work->most_dissipation) &&
            damage_dissipation(work->dofs, &before->state, &work->path, &now->state) >
                work->most_dissipation) {
            return FAIL(why, ECBEM_NO_CONVERGENCE, "damage runs too far for one step");
        }
        TRY(propose_damage(work, before, now, &seen, change, why)); /* (c) zeta */
        if (*change < seen.tolerance) {                             /* (d) */
            return ECBEM_OK;
        }
        memcpy(now->state.integrity, work->proposal, count * sizeof *work->proposal);
    }
    return FAIL(why, ECBEM_NO_CONVERGENCE,
                "damage did not settle in %zu alternations; take shorter steps", most_iterations);
}
