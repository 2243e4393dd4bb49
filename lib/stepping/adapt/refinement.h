/* Judges a mesh by a step that was solved on it, and lists the needs of a better one. */
#ifndef STEPPING_REFINEMENT_H
#define STEPPING_REFINEMENT_H

#include "energy/assembled_model.h"
#include "stepping/adapt/error_budget.h"

/* Elements ahead of a front. Fewer take more meshes, and more make each one slower. */
enum {
    WINDOW = 24
};

/* The growth of sizes per distance, where nothing asks for less. */
static const double FREE_SLOPE = 1.4;

/* The face across a thin body must follow a load that moves along a crack line. */
static const double FRONT_SLOPE = 0.7;

typedef struct mesh_finding {
    double error;  /* relative, as estimated */
    double excess; /* over its share of the tolerance, on elements that may be divided */
} mesh_finding;

typedef struct refinement {
    assembled_model *work;
    mesh_needs *needs; /* or NULL, to judge only */
    double margin;     /* new elements aim at this share of the error that is allowed */
    double most_growth;
    message *why;

    const snapshot *before;
    const snapshot *now;
    double energy; /* the most that was stored so far */

    mesh_finding bodies;
    mesh_finding tips;
    mesh_finding zones;
    double zone_size; /* the shortest that any zone asks for */
} refinement;

/* By the errors of its elements, which are found already. */
ecbem_status refinement_judge_bodies(refinement *plan);

/* Asks for every element as it is. */
ecbem_status refinement_keep_bodies(const refinement *plan);

/* Asks for a size along a crack line, between two distances from the start of a path element. */
ecbem_status refinement_cover(const refinement *plan, size_t index, double from, double to,
                              size_source source);
/* As that from the start, where a sharp tip is to be read. `even` has no ends yet. */
ecbem_status refinement_cover_evenly(const refinement *plan, size_t index, double to,
                                     size_source source, even_stretch even);

/* Under large rotations, asks that no cut ends near that stretch of a front. */
ecbem_status refinement_spare(const refinement *plan, size_t index, double length);

/* Asks for a size on one whole element of any mesh. Its ends stay if `is_kept`. */
ecbem_status refinement_keep(const refinement *plan, const model *meshed, size_t index, double size,
                             bool is_kept);

/* Keeps a path element as it is, and so many on either side along its boundary. */
ecbem_status refinement_keep_around(const refinement *plan, size_t index, size_t count);

/* The shortest element that rounding allows there. */
double refinement_least_size(const model *meshed, const path_element *piece);

/* Makes the mesh that meets the needs, and the features of the model. */
ecbem_status refinement_mesh(const refinement *plan, double level, model **made);

static inline size_source refinement_source(double size)
{
    return (size_source){.size = size, .gentle = FRONT_SLOPE, .slope = FRONT_SLOPE};
}

static inline void finding_add(mesh_finding *found, double error, double excess)
{
    *found = (mesh_finding){fmax(found->error, error), fmax(found->excess, excess)};
}

static inline double refinement_error(const refinement *plan)
{
    return plan->bodies.error + fmax(plan->tips.error, plan->zones.error);
}

#endif
