/* Solves  x = X a - G f  together with one linear law between each x_i and f_i, while a few of
 * those laws change from one solve to the next. G is symmetric, and the a are load amplitudes.
 *
 * A back end is a table of operations. Its own struct starts with a linear_solver. */
#ifndef LINEAR_LINEAR_SOLVER_H
#define LINEAR_LINEAR_SOLVER_H

#include "core/progress.h"
#include "linear/sparse.h"
#include "linear/supernodal/symmetric.h"

/* Relative to a pair's scale. Rigid pairs that repeat each other, as at a junction, leave their
 * forces open, and stiff ones nearly so. Rounding then grows as the square of the stiffness, so a
 * redundant pair is solved as if it had at most this one, and errs by its inverse. */
static const double REDUNDANT_STIFFNESS = 1e4;

/* G = B inverse(K + B' ground B) B', with K a sum of blocks. The dense back end takes only B and
 * the count of its columns. */
typedef struct block_structure {
    const sparse_rows *rows; /* B */
    size_t unknown_count;
    /* For each unknown that B has. The x of a pair takes the place of the cheapest, whose blocks
     * grow. */
    const size_t *costs;
    size_t block_count;
    const stiffness_block *blocks;
    sparse_rows elements; /* each row lists the pairs of one element that may have a tangent */
    double most_bytes;    /* that the back end may take */
} block_structure;

typedef struct linear_system {
    size_t size;
    matrix load_response; /* X */
    matrix load_forces;   /* without entries, but for the systems of tangent_loads.h */
    const double *scales; /* the square root of a typical stiffness of each pair */
    const double
        *ground; /* springs that G includes to be finite, and that the solution must not feel */
    const bool *redundant; /* pairs whose x follows from that of the others */
    const void *context;
    /* For the dense back end: writes the lower triangle of G. */
    void (*fill)(const void *context, matrix flexibility);
    /* x = G f */
    void (*apply)(const void *context, const double *f, double *x);
    block_structure structure;
    progress_monitor *monitor; /* or NULL */
} linear_system;

/* f = stiffness x + offset + coupling f[partner], or x = offset if the stiffness is infinite. A
 * partner comes earlier. */
typedef struct law_line {
    double stiffness;
    double offset;
    double coupling;
    size_t partner;
} law_line;

/* The same system by its stiffness K, which includes the ground. A motion u of its unknowns changes
 * x by R u, and the forces by  R' (f - ground x) = -K u. */
typedef struct stiffness_form {
    size_t size;
    const sparse_rows *rows; /* R */
    const size_t *own;       /* for each pair, the unknown that is its x, or NONE */
    const double *diagonal;  /* of K */
} stiffness_form;

enum {
    MOST_ELEMENT_PAIRS = 8
};

typedef struct element_tangent {
    size_t count;
    size_t pairs[MOST_ELEMENT_PAIRS];
    double stiffness[MOST_ELEMENT_PAIRS][MOST_ELEMENT_PAIRS];
} element_tangent;

/* What Newton's method adds to K. The elements are symmetric, and the same ones in each call. */
typedef struct tangent_terms {
    const double *springs; /* one for each pair */
    size_t element_count;
    const element_tangent *elements;
} tangent_terms;

typedef struct linear_solver linear_solver;

typedef struct linear_operations {
    /* Every law starts slack. The solver lives in `pool`. */
    ecbem_status (*create)(const linear_system *system, arena *pool, linear_solver **made,
                           message *why);
    void (*set)(linear_solver *solver, size_t index, law_line line);
    /* The laws must leave no free motion and no rigid law redundant. */
    ecbem_status (*solve)(linear_solver *solver, const double *amplitudes, double *x, double *f,
                          message *why);
    /* After a solve: the change of x and of f at the listed pairs for a unit rise of the offset of
     * each. `f_response` may have no rows. */
    ecbem_status (*respond)(linear_solver *solver, size_t count, const size_t *list,
                            matrix x_response, matrix f_response, message *why);
    /* The change of every x and f when the offsets rise by `rises`. The laws are as for a solve. */
    ecbem_status (*shift)(linear_solver *solver, const double *rises, double *dx, double *df,
                          message *why);
    /* Likewise, with a column for a unit rise of each listed amplitude. */
    ecbem_status (*vary)(linear_solver *solver, index_list loads, matrix dx, matrix df,
                         message *why);
    /* Measures a solution against G itself if rounding may have built up. False if it has, and then
     * the next solve will do better. */
    bool (*verify)(linear_solver *solver, const double *amplitudes, const double *x,
                   const double *f);
    /* Makes the next solve start from G again. */
    void (*reset)(linear_solver *solver);
    /* The rest serve Newton's method, and ignore the lines. This one comes first. */
    ecbem_status (*describe_stiffness)(linear_solver *solver, stiffness_form *form, message *why);
    /* forces += K motion */
    void (*push)(const linear_solver *solver, const double *motion, double *forces);
    ecbem_status (*factorise_tangent)(linear_solver *solver, const tangent_terms *terms,
                                      bool *is_definite, message *why);
    /* From forces on the unknowns to their motion, in place. */
    void (*solve_tangent)(linear_solver *solver, double *side);
} linear_operations;

struct linear_solver {
    const linear_operations *operations;
    const linear_system *system;
    law_line *lines; /* read only: linear_set() changes them */
    size_t factorisations;
    double residual; /* relative, when last verified; NAN before that */
};

/* The back ends. */
extern const linear_operations DENSE_TABLEAU;
extern const linear_operations SPARSE_TABLEAU;

static inline void linear_set(linear_solver *solver, size_t index, law_line line)
{
    solver->operations->set(solver, index, line);
}

static inline ecbem_status linear_solve(linear_solver *solver, const double *amplitudes, double *x,
                                        double *f, message *why)
{
    return solver->operations->solve(solver, amplitudes, x, f, why);
}

static inline ecbem_status linear_respond(linear_solver *solver, size_t count, const size_t *list,
                                          matrix x_response, matrix f_response, message *why)
{
    return solver->operations->respond(solver, count, list, x_response, f_response, why);
}

static inline ecbem_status linear_shift(linear_solver *solver, const double *rises, double *dx,
                                        double *df, message *why)
{
    return solver->operations->shift(solver, rises, dx, df, why);
}

static inline ecbem_status linear_vary(linear_solver *solver, index_list loads, matrix dx,
                                       matrix df, message *why)
{
    return solver->operations->vary(solver, loads, dx, df, why);
}

static inline bool linear_verify(linear_solver *solver, const double *amplitudes, const double *x,
                                 const double *f)
{
    return solver->operations->verify(solver, amplitudes, x, f);
}

static inline void linear_reset(linear_solver *solver)
{
    solver->operations->reset(solver);
}

#endif
