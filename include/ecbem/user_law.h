/**
 * @file
 * A traction-separation law that the host supplies, as with a user subroutine.
 */
#ifndef ECBEM_USER_LAW_H
#define ECBEM_USER_LAW_H

#include <ecbem/base.h>
#include <ecbem/solver.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * The points of one interface, in one trial of a step. The library owns it and its arrays, which
 * last for the call. Later versions may add members at its end.
 *
 * Each array holds one point after the other. A pair is the opening and the sliding, or the normal
 * and the shear traction. The opening is never negative, since the library keeps faces apart.
 * @since 1.2
 */
typedef struct ecbem_law_points {
    size_t count;       /**< The number of points. Those that are broken are left out. */
    size_t state_count; /**< The numbers that each stores: see #ECBEM_STATE_COUNT. */
    double time;        /**< At the end of the step. */
    /** Its length. It is 0 in step 0 and along a snap-back, which ask for the instant response. */
    double time_step;
    const double *position;       /**< An x, y pair for each point. */
    const double *old_separation; /**< A pair for each, at the start of the step. */
    const double *separation;     /**< A pair for each, at its end. */
    /** Comes as it was at the start of the step, with zeros before step 0. The law updates it. A
     * new mesh interpolates it between the points of the old one. */
    double *state;
    /** Likewise, one for each point: the share of its stiffness that is lost. It starts as the
     * initial damage, and cannot fall. At 1 the point is broken for good, and has friction. The
     * mesh follows damage, so a law that softens must raise it. */
    double *damage;
    double *traction; /**< The law sets a pair for each point. */
    /** Four for each, which come as zeros: the derivatives of the normal traction by the opening
     * and by the sliding, and then those of the shear traction. */
    double *tangent;
    /** One for each, which the law may set: the energy per area that it stores. By default that is
     * half of traction times separation. The rest of the work counts as dissipated by damage. */
    double *stored_energy;
} ecbem_law_points;

/**
 * Updates @p points. It is called many times in a step, always from the start of that step, so it
 * must keep no history of its own. It runs on the thread that called the solver, in the default
 * floating-point mode, and must not call the solver.
 * @return #ECBEM_OK. With #ECBEM_NO_CONVERGENCE, or a result that is not finite, the solver tries
 *         shorter steps before it gives that status. Any other status ends the solver's call at
 *         once. The message names the first point whose traction is not set or not finite.
 * @since 1.2
 */
typedef ecbem_status (*ecbem_user_law)(const ecbem_law_points *points, void *context);

/**
 * Gives interface @p name, whose law is #ECBEM_LAW_USER, its callback. Call it after
 * ecbem_solver_set_interfaces() or ecbem_case_load(), and before step 0. @p context is not copied,
 * and must live for as long as the solver or a copy of it advances.
 * @retval ECBEM_ERROR_MODEL The interface has another law.
 * @retval ECBEM_ERROR_ORDER A callback made the call.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_solver_set_user_law(ecbem_solver *solver, const char *name,
                                                 ecbem_user_law callback, void *context);

/**
 * Fills @p values, which has room for @p capacity numbers, with number @p index of the state of
 * that law, at the points of ecbem_solver_get_step_interface_field().
 * @retval ECBEM_ERROR_ORDER There is no such step.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_solver_get_law_state(ecbem_solver *solver, size_t step,
                                                  const char *name, size_t index, size_t capacity,
                                                  double *values);

#ifdef __cplusplus
}
#endif

#endif
