/* A linear system whose pairs (x, f), its channels, obey piecewise linear laws. Without friction,
 * solving it is minimising a quadratic with bounds and L1 terms. */
#ifndef OPTIM_NETWORK_H
#define OPTIM_NETWORK_H

#include "optim/free_modes.h"
#include "optim/quadratic.h"
#include "optim/tableau.h"

typedef enum channel_kind {
    CHANNEL_SPRING,   /* f = stiffness x, where the stiffness may be 0 or infinite */
    CHANNEL_BOUND,    /* that spring, and x >= 0 */
    CHANNEL_SLIDER,   /* f = stiffness (x - v), and v leaves `centre` when |f - hardening v| = limit
                       */
    CHANNEL_FRICTION, /* x leaves `centre` when |f| = limit times the push of the bound `partner` */
    CHANNEL_ANCHOR    /* slack; it stays at `centre` if it is needed to stop a free mode */
} channel_kind;

typedef struct channel {
    channel_kind kind;
    double stiffness;
    double hardening;
    double limit;
    double centre;
    size_t partner;
} channel;

/* The piece of its law that a channel is on. Checkpoints store these values. */
typedef enum branch {
    BRANCH_FREE = 0, /* off its bound; for a slider, the same as held */
    BRANCH_HELD = 1, /* on its bound or at its centre */
    BRANCH_FORWARD = 2,
    BRANCH_BACKWARD = 3
} branch;

typedef struct network {
    const linear_system *system;
    /* Channels that would be redundant if they were rigid. They are very stiff instead. */
    const bool *redundant;
    double reach;   /* an x beyond this means that nothing stops the motion */
    bool is_forced; /* false if only displacements act, so that nothing can run away */
    channel *channels;
    /* The solution, and the first guess of the next. */
    branch *branches;
    double *x;
    double *f;
    size_t iterations; /* summed over the solves */
    tableau table;
    free_modes modes;
    bool *restrained;
    bool anchors_are_stale;
    double *drift; /* of each anchor, when it was last dragged */
    double *scratch;
    double largest; /* the largest scaled x or f of any solution */
} network;

ecbem_status network_create(const linear_system *system, const bool *redundant, size_t mode_count,
                            const sparse_rows *mode_rows, double reach, arena *pool, network *net,
                            message *why);
/* The line of a channel on its present branch. */
law_line network_line(const network *net, size_t index);
/* The v of a slider. */
double network_slip(const network *net, size_t index);
bool network_has_friction(const network *net);
/* Switches on just enough anchors to stop the modes that the lines in the tableau leave free.
 * Unless `may_lift`, those that are down stay down. */
void network_drop_anchors(network *net, bool may_lift);
/* The largest scaled x or f, of this solution or an earlier one. */
double network_magnitude(const network *net);
/* True if an anchor carries a force, so that the solution is not in equilibrium.
 * `was_dragged` says that the anchors have had their chance to shed it. */
bool network_is_adrift(const network *net, bool was_dragged);

/* After a solve that failed or is void: its size and its anchors must not sway the next. */
void network_forget(network *net);
/* Gives a network that has forgotten its solutions the size of the one that it goes on from. */
void network_recall(network *net, const double *x, const double *f);

/* Exact, by block principal pivoting. */
ecbem_status active_set_solve(network *net, const double *amplitudes, message *why);
/* By an iterative minimiser. There must be no friction. */
ecbem_status network_minimise(network *net, quadratic_minimiser minimise, const double *amplitudes,
                              message *why);

#endif
