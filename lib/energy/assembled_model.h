/* A model that is assembled and condensed, with the room that a step works in. */
#ifndef ENERGY_ASSEMBLED_MODEL_H
#define ENERGY_ASSEMBLED_MODEL_H

#include "contact/contact_problem.h"
#include "energy/functionals.h"
#include "energy/rotations/turned_model.h"
#include "interface/user/user_points.h"
#include "model/model.h"

/* On ln(G / toughness): a thousand times the rounding of a release rate. */
#define TIGHTEST_FRONT_TOLERANCE 1e-9
/* The paper's epsilon. */
#define TIGHTEST_DAMAGE_TOLERANCE 1e-9

/* When Newton's method gives up on a cohesive zone that keeps moving. */
typedef enum run_limit {
    RUN_FREELY,
    RUN_UNTIL_DAMAGED, /* a shorter step may be taken */
    RUN_UNTIL_BROKEN   /* the zone may leap */
} run_limit;

typedef struct assembled_model {
    arena pool;
    const description *given;
    const model *meshed;
    const dof_map *dofs;
    const crack_paths *paths;
    assembly_record record;
    m_operator *operators;
    condensed bodies;
    turned_model *turned; /* in their place under large rotations, or NULL */
    functionals energy;
    contact_problem contact;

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
    snapshot *origin; /* the last step, if that was solved on another mesh */
    user_room room;
    snapshot *spare[3]; /* for other trials of user laws, if there are any */
    double *input;      /* room for that of any operator */
    /* One for each unknown of damage. */
    double *driving;     /* energy per area over toughness */
    double *most_bonded; /* in this step */
    double *cost;
    double *proposal;
    double *head_start; /* how far each tip is expected to travel in this step */
    double *settled;    /* for each dof: its x when the cohesive zones were last solved */
    /* Of the step in hand. */
    double front_tolerance;  /* on ln(G / toughness) */
    double damage_tolerance; /* on the integrity, or relative in the energy norm of the zones */
    double most_dissipation; /* by damage; more cancels it */
    double most_unstable;    /* likewise, by a crack that runs away */
    bool stops_at_onset;     /* the first sharp tip to move cancels it */
    bool may_pause;          /* one that is just critical may stop where the mesh gives out */
    bool has_paused;
    size_t first_iteration;
    double fineness; /* the longest element of a zone, over its softening length; or INFINITY */
    run_limit run_limit;
    bool is_too_coarse; /* the step was given up, since a zone has longer ones or should leap */
    /* Of all steps. */
    size_t iterations; /* of Newton's method, and alternations */
    /* What later layers keep with this mesh, or NULL. */
    struct element_survey *survey;
    struct mesh_watch *watch;
} assembled_model;

ecbem_status assembled_model_create(const model *meshed, assembled_model **made, message *why);
void assembled_model_destroy(assembled_model *work);

/* Fills the arrays of `boundary`, for a step on this mesh. */
void assembled_model_recover(const assembled_model *work, const snapshot *step, size_t part,
                             boundary_state *boundary);
/* Fills what a step keeps for when this mesh has been replaced. Under large rotations it has that
 * from its solution. */
void assembled_model_keep_results(const assembled_model *work, snapshot *step);

#endif
