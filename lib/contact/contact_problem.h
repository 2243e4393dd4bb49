/* A linear system whose pairs (x, f), its dofs, obey piecewise linear laws. Without friction,
 * solving it is minimising a quadratic with bounds and L1 terms. */
#ifndef CONTACT_CONTACT_PROBLEM_H
#define CONTACT_CONTACT_PROBLEM_H

#include "laws/dof_law.h"
#include "linear/free_modes.h"
#include "linear/linear_solver.h"
#include "optim/quadratic.h"

/* The piece of its law that a dof is on. Checkpoints store these values. */
typedef enum branch {
    BRANCH_FREE = 0, /* off its bound; for a slider, the same as held */
    BRANCH_HELD = 1, /* on its bound or at its centre */
    BRANCH_FORWARD = 2,
    BRANCH_BACKWARD = 3
} branch;

typedef struct contact_problem {
    const linear_system *system;
    double reach;     /* an x beyond this means that nothing stops the motion */
    bool is_forced;   /* false if only displacements act, so that nothing can run away */
    double load_size; /* scaled; where no dof feels the loads, x and f are only its rounding */
    dof_law *dof_laws;
    /* The solution, and the first guess of the next. */
    branch *branches;
    double *x;
    double *f;
    size_t iterations; /* summed over the solves */
    linear_solver *linear;
    free_modes modes;
    bool *restrained;
    bool supports_are_stale;
    branch *guess;   /* room for a second set of branches */
    double *scratch; /* three vectors */
    double largest;  /* the largest scaled x or f of any solution */
} contact_problem;

ecbem_status contact_problem_create(linear_solver *linear, mode_groups groups,
                                    const sparse_rows *mode_rows, double reach, arena *pool,
                                    contact_problem *contact, message *why);
/* The v of a slider. */
double contact_slip(const contact_problem *contact, size_t index);
/* Switches on just enough supports to stop the modes that the lines of the linear solver leave
 * free. Unless `may_lift`, those that are down stay down. */
ecbem_status contact_engage_supports(contact_problem *contact, bool may_lift, message *why);
/* The largest scaled x and f of one dof together. */
double contact_size_of(const contact_problem *contact, const double *x, const double *f);
/* That size, of this solution or an earlier one. */
double contact_magnitude(const contact_problem *contact);
/* True if a support carries a force, so that the solution is not in equilibrium.
 * A force below `noise` times the magnitude does not count. */
bool contact_is_unbalanced(const contact_problem *contact, double noise);

/* After a solve that failed or is void: its size and its supports must not sway the next. */
void contact_forget(contact_problem *contact);
/* Gives a contact problem that has forgotten its solutions the size of the one that it goes on
 * from. */
void contact_recall(contact_problem *contact, const double *x, const double *f);

/* Exact, by pivoting. */
ecbem_status active_set_solve(contact_problem *contact, const double *amplitudes, message *why);
/* By an iterative minimiser. There must be no friction. */
ecbem_status contact_minimise(contact_problem *contact, quadratic_minimiser minimise,
                              const double *amplitudes, message *why);

#endif
