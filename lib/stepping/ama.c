#include "stepping/ama.h"

#include "energy/equilibrium.h"
#include "energy/rotations/turned_newton.h"
#include "energy/user_laws.h"
#include "fracture/damage.h"
#include "fracture/zone_newton.h"

#include <string.h>

/* Each round but the first moves a law that Newton's method keeps on its branch, such as slip. */
enum {
    MOST_ROUNDS = 200
};

/* A drift below this that no longer falls is rounding. */
static const double ROUNDING = 1e-6;

static bool has_zones(const snapshot *step)
{
    const dof_map *dofs = &step->meshed->dofs;
    bool found = false;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        found = found ||
                (bond->is_cohesive && dense_largest(bond->gauss.count, step->state.point_integrity +
                                                                           bond->first_point) > 0);
    }
    return found;
}

ecbem_status ama_equilibrate(assembled_model *work, const snapshot *before, snapshot *now,
                             bool is_frozen, message *why)
{
    /* The solution under a last ligament is so large that it would pass off the load on a loose
     * body as rounding. So no round hands its magnitude on. */
    const double magnitude = work->contact.largest;
    TRY(user_laws_update(work, before, before->state.point_integrity, now, why));
    TRY(equilibrium_solve(work, before, now, why));
    double drift = INFINITY;
    double tolerance = work->damage_tolerance;
    for (size_t round = 0; has_zones(before) && drift > work->damage_tolerance; round++) {
        if (round == MOST_ROUNDS) {
            return FAIL(why, ECBEM_NO_CONVERGENCE,
                        "the cohesive zones and the contact did not settle together; take shorter "
                        "steps, or try another tolerance");
        }
        const zone_start start = is_frozen    ? ZONE_FROZEN
                                 : round == 0 ? ZONE_FROM_GUESS
                                              : ZONE_FROM_SOLUTION;
        TRY(zone_solve(work, before, now, start, tolerance, why));
        work->contact.largest = magnitude;
        /* A zone that is about to run has so little stiffness left that it magnifies the error of
         * an old tangent. */
        if (round > 0) {
            turned_newton_forget(work);
        }
        TRY(equilibrium_solve(work, before, now, why));
        const double earlier = drift;
        drift = zone_drift(work, before, now);
        if (drift > earlier / 2) {
            /* Newton's method judges itself by its last tangent, which a kink of a law can belie.
             */
            tolerance = fmax(tolerance / 2, fmin(tolerance, ROUNDING));
            drift = drift < ROUNDING ? 0 : drift;
        }
    }
    return ECBEM_OK;
}

ecbem_status ama_alternate(assembled_model *work, const snapshot *before, snapshot *now,
                           message *why)
{
    const size_t count = work->dofs->damage_count;
    const size_t most_iterations = 10000 + 10 * count;
    const double magnitude = work->contact.largest;
    double *integrity = now->state.integrity;
    for (size_t j = 1; j <= most_iterations; j++) {
        now->quantities[ECBEM_AMA_ITERATIONS]++;
        work->iterations++;
        work->contact.largest = magnitude;
        TRY(ama_equilibrate(work, before, now, false, why)); /* (b) u and pi */
        if (isfinite(work->most_dissipation) &&
            damage_dissipation(work->dofs, &before->state, &work->path, &now->state) >
                work->most_dissipation) {
            return FAIL(why, ECBEM_NO_CONVERGENCE, "damage runs too far for one step");
        }
        memcpy(work->proposal, integrity, count * sizeof *integrity);
        TRY(damage_propose(work, before, now, why)); /* (c) zeta */
        double change = 0;
        for (size_t i = 0; i < count; i++) {
            const double difference = fabs(work->proposal[i] - integrity[i]);
            change = difference > change ? difference : change;
        }
        now->quantities[ECBEM_DAMAGE_RESIDUAL] = change;
        if (change < work->damage_tolerance) { /* (d) */
            return ECBEM_OK;
        }
        memcpy(integrity, work->proposal, count * sizeof *integrity);
    }
    return FAIL(why, ECBEM_NO_CONVERGENCE,
                "damage did not settle in %zu alternations; take shorter steps", most_iterations);
}
