#include "stepping/ama.h"

#include "energy/equilibrium.h"
#include "fracture/damage.h"
#include "fracture/softening.h"

#include <string.h>

/* The paper's epsilon. */
static const double TOLERANCE = 1e-9;

/* Softening may cycle with contact. After so many alternations without a new broken point, damage
 * within the step becomes irreversible too, which ends any cycle. */
enum {
    PATIENCE = 30
};

typedef struct progress {
    size_t most_broken;
    size_t stalled;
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
    if (*change >= TOLERANCE) {
        return softening_propose(work, now, why);
    }
    TRY(damage_propose(work, before, now, why));
    for (size_t i = 0; i < count; i++) {
        const double difference = fabs(work->proposal[i] - integrity[i]);
        *change = difference > *change ? difference : *change;
    }
    return ECBEM_OK;
}

static ecbem_status alternate(assembled_model *work, const snapshot *before, snapshot *now,
                              message *why)
{
    const size_t count = work->dofs->damage_count;
    const size_t most_iterations = 10000 + 10 * count;
    double *change = &now->quantities[ECBEM_DAMAGE_RESIDUAL];
    progress seen = {0};
    for (size_t j = 1; j <= most_iterations; j++) {
        now->quantities[ECBEM_AMA_ITERATIONS]++;
        TRY(equilibrium_solve(work, before, now, why));             /* (b) u and pi */
        TRY(propose_damage(work, before, now, &seen, change, why)); /* (c) zeta */
        if (*change < TOLERANCE) {                                  /* (d) */
            return ECBEM_OK;
        }
        memcpy(now->state.integrity, work->proposal, count * sizeof *work->proposal);
    }
    return FAIL(why, ECBEM_NO_CONVERGENCE,
                "damage did not settle in %zu alternations; take shorter steps", most_iterations);
}

ecbem_status ama_solve(assembled_model *work, const snapshot *before, snapshot *now, message *why)
{
    const size_t earlier_iterations = work->contact.iterations;
    memcpy(work->path.breaking_slip, before->state.slip, work->dofs->slip_count * sizeof(double));
    memcpy(work->ceiling, before->state.integrity, work->dofs->damage_count * sizeof(double));
    TRY(alternate(work, before, now, why));
    TRY(equilibrium_check_faces(work, now, why));
    functionals_evaluate(&work->energy, before, &work->path, now);
    if (!isfinite(now->quantities[ECBEM_ENERGY_LOST] +
                  now->quantities[ECBEM_ENERGY_UPPER_ESTIMATE])) {
        return FAIL(why, ECBEM_NO_CONVERGENCE,
                    "the energy overflows; check the units of the loads");
    }
    now->quantities[ECBEM_MINIMISER_ITERATIONS] +=
        (double)(work->contact.iterations - earlier_iterations);
    now->quantities[ECBEM_RESIDUAL] =
        isnan(work->contact.linear->residual) ? 0 : work->contact.linear->residual;
    return ECBEM_OK;
}
