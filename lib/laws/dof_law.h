/* The piecewise linear law between the jump x of one degree of freedom and its force f. */
#ifndef LAWS_DOF_LAW_H
#define LAWS_DOF_LAW_H

#include <stddef.h>

typedef enum dof_law_kind {
    DOF_SPRING,   /* f = stiffness x, where the stiffness may be 0 or infinite */
    DOF_BOUND,    /* that spring, and x >= 0 unless it has a `cushion` */
    DOF_SLIDER,   /* f = stiffness (x - v), and v leaves `centre` when |f - hardening v| = limit
                   */
    DOF_FRICTION, /* x leaves `centre` when |f - stiffness x| = limit times the push of the bound
                   * `partner`; the stiffness is finite */
    DOF_SUPPORT   /* slack; it stays at `centre` if it is needed to stop a free mode */
} dof_law_kind;

typedef struct dof_law {
    dof_law_kind kind;
    double stiffness;
    double offset; /* a constant force beside the spring of any law but a slider or a support */
    double hardening;
    double limit;
    double centre;
    size_t partner;
    double cushion; /* a further stiffness while x < 0 */
} dof_law;

/* Makes a bound give way, so that its whole stiffness in compression is `pressed`. */
static inline dof_law dof_law_cushioned(dof_law bound, double pressed)
{
    bound.cushion = pressed > bound.stiffness ? pressed - bound.stiffness : 0;
    bound.kind = bound.cushion > 0 ? DOF_BOUND : DOF_SPRING;
    return bound;
}

#endif
