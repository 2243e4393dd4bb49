/* The equations of a model with cohesive zones, as Newton's method sees them.
 *
 * They start from an exact solution (x0, f0) of the contact problem. A motion u of the unknowns
 * gives x = x0 + R u, and leaves the residual  K u + R' (F(x) - f0 - ground R u),  for the forces F
 * of all laws. Contact and friction are left out of F; any other law stays on its branch. */
#ifndef FRACTURE_ZONE_SYSTEM_H
#define FRACTURE_ZONE_SYSTEM_H

#include "energy/assembled_model.h"

typedef struct zone_element {
    const interface *bond;
    size_t index;
    bool holds; /* some point is not broken */
    bool
        softens; /* some point has lost integrity in this step, or has another stiffness in a dip */
    bool is_formed; /* its tangent is that of the start of the step */
} zone_element;

typedef struct zone_system {
    assembled_model *work;
    linear_solver *linear;
    const snapshot *before;
    snapshot *now;  /* its x and its points follow each evaluation */
    bool is_frozen; /* the points keep the integrity that they came with */
    stiffness_form form;
    /* For each dof. */
    dof_law *laws; /* without the cohesive elements */
    double *x0;
    double *f0;
    double *forces;
    double *history; /* for each point: the most integrity that it may have */
    size_t element_count;
    zone_element *elements;
    element_tangent *tangents;   /* symmetric */
    element_tangent *remainders; /* the true tangents less those */
    double *residual;
    double stored; /* in the cohesive elements */
    /* Once a user law has failed, evaluations mean nothing. */
    ecbem_status failure;
    message cause;
} zone_system;

/* `now` must be the last solution of the model. */
ecbem_status zone_system_create(assembled_model *work, const snapshot *before, snapshot *now,
                                bool is_frozen, arena *pool, zone_system *made, message *why);

/* `pushed` is K u. */
void zone_system_evaluate(zone_system *zone, const double *u, const double *pushed);

static inline ecbem_status zone_system_status(const zone_system *zone, message *why)
{
    return zone->failure == ECBEM_OK ? ECBEM_OK : FAIL(why, zone->failure, "%s", zone->cause.text);
}

/* At the last evaluation, and at a fixed mode ratio. Only the share `blend` of each falling slope
 * goes into the symmetric tangents. */
void zone_system_form_tangents(const zone_system *zone, double blend);

/* Of a dof's own law, at the last evaluation. */
double zone_system_spring(const zone_system *zone, size_t dof);

/* The coefficients of friction follow the points that are broken. */
void zone_system_update_friction(const zone_system *zone);
/* Friction sets in at once where a point breaks, and may hold it back so that it would heal. The
 * step then has no solution, unless the points that are broken now stay so. */
void zone_system_keep_broken(const zone_system *zone);

#endif
