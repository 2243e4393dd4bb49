/* The steps that are solved, and the meshes that they lie on. */
#ifndef STEPPING_SOLUTION_H
#define STEPPING_SOLUTION_H

#include "energy/assembled_model.h"
#include "stepping/adapt/responses.h"
#include "stepping/history.h"

/* What a run warns of, each once. Checkpoints store these values. */
typedef enum warning_kind {
    WARNING_ROTATION,
    WARNING_SLIDING,
    WARNING_OVERLAP,
    WARNING_ACCURACY,
    WARNING_LONG_ELEMENTS,
    WARNING_AMBIGUOUS_SNAP,
    WARNING_NO_SPARSE,
    WARNING_STEEP_LAW,
    WARNING_WEDGE,
    WARNING_YIELD,
    WARNING_STRAIN,
    WARNING_KINDS
} warning_kind;

typedef struct solution_cost {
    size_t meshes;     /* that were assembled */
    size_t iterations; /* of Newton's method, and alternations */
    size_t rejected_steps;
    size_t factorisations;
    double seconds[ECBEM_PHASE_STEPPING + 1];
} solution_cost;

/* Zero-initialise it. */
typedef struct solution {
    arena pool;
    const model *meshed; /* the present mesh: that of the step which was accepted last */
    /* NULL until it starts. If steps keep their boundary solutions it may be of any mesh, and
     * otherwise it is of the only one. */
    assembled_model *work;
    history steps;
    double level; /* a fifth of the tolerance, or 0 if neither steps nor meshes adapt */

    size_t mesh_count;
    model **meshes;
    size_t freed_meshes; /* when it rises, the address of a mesh may be used again */

    size_t warning_count;
    const char **warnings;             /* those of the first mesh, and then those of the run */
    const char *raised[WARNING_KINDS]; /* or NULL */
    size_t raised_in[WARNING_KINDS];   /* the rows that there were before that step */

    solution_cost cost; /* without that of `work` */
    responses judged;
} solution;

/* Takes over a mesh, also if it fails. The first becomes the present one. */
ecbem_status solution_add_mesh(solution *run, model *meshed, message *why);

/* Makes `work` that of one of its meshes, unless it is. A failure leaves it as it was. */
ecbem_status solution_assemble(solution *run, const model *meshed, message *why);

/* Frees the meshes that neither a step nor `work` is on, but for the present one. */
void solution_free_unused(solution *run);

void solution_destroy(solution *run);

/* Adds a warning, unless one of that kind is there. */
ecbem_status solution_warn(solution *run, warning_kind kind, const char *text, message *why);

/* Removes every step after row number `count` - 1, with the warnings that they raised. */
void solution_keep_rows(solution *run, size_t count);

/* With that of `work`. */
solution_cost solution_total_cost(const solution *run);

static inline snapshot *solution_last(const solution *run)
{
    return history_at(&run->steps, run->steps.count - 1);
}

#endif
