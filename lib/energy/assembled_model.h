/* A model that is assembled and condensed, with the room that a step works in. */
#ifndef ENERGY_ASSEMBLED_MODEL_H
#define ENERGY_ASSEMBLED_MODEL_H

#include "contact/contact_problem.h"
#include "energy/functionals.h"
#include "model/model.h"

/* On ln(G / toughness): a thousand times the rounding of a release rate. */
#define TIGHTEST_FRONT_TOLERANCE 1e-9
/* The paper's epsilon. */
#define TIGHTEST_DAMAGE_TOLERANCE 1e-9

/* What a step may be extrapolated from. */
typedef struct trend {
    const snapshot *older; /* the step before `before`, or NULL if none may be */
    const snapshot *before;
    double stride; /* the length of the step, over that of the last */
} trend;

typedef struct assembled_model {
    arena pool;
    const description *given;
    const model *meshed;
    const dof_map *dofs;
    const crack_paths *paths;
    assembly_record record;
    m_operator *operators;
    condensed bodies;
    functionals energy;
    contact_problem contact;
    size_t edge_count;
    struct edge_readout *edges;
    /* Readouts of integrals over all bodies: of the displacement and the rotation if the model
     * floats, and of the stress if it is periodic. */
    matrix motion;
    matrix stress;
    size_t free_count;
    size_t free_loads[MOST_FREE_LOADS];
    double *free_room; /* for a solution, its amplitudes and its branches */
    step_path path;
    snapshot *unloaded; /* what step 0 follows */
    snapshot *trial;
    /* One for each unknown of damage. */
    double *driving;     /* energy per area over toughness */
    double *ceiling;     /* of the integrity, in this step */
    double *floor;       /* likewise */
    double *most_bonded; /* in this step */
    double *cost;
    double *proposal;
    /* Of the step in hand. */
    double front_tolerance;  /* on ln(G / toughness) */
    double damage_tolerance; /* on the integrity, or a traction over its strength */
    double most_dissipation; /* by damage; more cancels it */
    double most_unstable;    /* likewise, by a process zone that runs away */
    size_t first_iteration;
    trend course;
} assembled_model;

ecbem_status assembled_model_create(const model *meshed, assembled_model **made, message *why);
void assembled_model_destroy(assembled_model *work);

#endif
