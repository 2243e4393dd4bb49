/* The loops that are compiled once for each vector path, and what they work on. */
#ifndef BEM_INTEGRALS_H
#define BEM_INTEGRALS_H

#include "bem/quadrature.h"

#include <ecbem/solver.h>

enum {
    DOUBLE_LAYER = SCALAR_KERNELS, /* the slope of arg(z1) / (2 pi) along the source */
    INTEGRANDS = SCALAR_KERNELS + 1
};

/* A mesh, laid out for integration. */
typedef struct integration_mesh {
    const boundary_mesh *mesh;
    const quadrature *rules;
    kernel green;
    panel *panels;
    /* The panels again, as arrays over the elements. Copies of the last fill the last vector. */
    size_t stride;
    double *origins[2];
    double *terms[MAX_NODES][2];
    double *sizes[2][MAX_ORDER];
    double *chords;
} integration_mesh;

/* The moments of one target against every source element: the integral over the parameters of
 * integrand k, times Legendre polynomial a on the target and b on the source. */
static inline double *row_moments(const integration_mesh *layout, double *row, size_t k, size_t a,
                                  size_t b)
{
    return row + ((a * INTEGRANDS + k) * MAX_NODES + b) * layout->stride;
}

enum {
    MOMENT_ARRAYS = MAX_ORDER * INTEGRANDS * MAX_NODES,
    /* A row has room for the same numbers twice, since they are rearranged by node. */
    ROW_ARRAYS = 2 * MOMENT_ARRAYS
};

/* Where a boundary integral equation is imposed, with t from 0 to 1. */
typedef struct collocation_point {
    size_t element;
    double t;
} collocation_point;

/* With tractions of degree order - 1, V q = B u, and the nodal forces are D u + B' q. */
typedef struct galerkin_matrices {
    matrix single_layer;  /* V, in its upper triangle */
    matrix coupling;      /* B' */
    matrix hypersingular; /* D, in its lower triangle */
} galerkin_matrices;

static inline matrix node_columns(matrix a, size_t node)
{
    return matrix_block(a, 0, 2 * node, a.rows, 2);
}

/* H u = G t. A column holds one equation. */
typedef struct collocation_matrices {
    matrix displacements; /* H' */
    matrix tractions;     /* G' */
} collocation_matrices;

enum {
    INTERIOR_MOMENTS = INTEGRANDS * MAX_NODES
};

/* What a point inside sees of the elements. For each there is the integral of integrand k times
 * Legendre polynomial b, at k MAX_NODES + b. */
typedef struct interior_moments {
    double *values;
    double *slopes; /* the same for the derivatives of the integrands by x */
    double finest;  /* the shortest panel that it took, as a share of its element */
} interior_moments;

/* The moments of an element, or of a point, whose only polynomial is the constant. The double layer
 * comes less the free term, so that it leaves nothing of a translation. */
typedef void element_row_routine(const integration_mesh *layout, size_t index, double *row);
typedef void point_row_routine(const integration_mesh *layout, collocation_point where,
                               double *row);
/* Turns the moments of an element into its columns. Those of D for its first node are added to if
 * the element `continues` a run of written ones. Those for its last node go to `end`. */
typedef void column_routine(const integration_mesh *layout, size_t index, bool continues,
                            matrix end, double *row, const galerkin_matrices *system);
/* Turns the moments of a point into column `equation`, for one component of the identity. */
typedef void equation_routine(const integration_mesh *layout, size_t component, size_t equation,
                              double *row, const collocation_matrices *system);
/* `rule` has MOST_LANES points. False unless `where` is inside the elements by more than rounding.
 */
typedef bool interior_routine(const kernel *green, const regular_rule *rule, size_t count,
                              const panel *panels, point where, interior_moments *moments);

typedef struct vector_routines {
    element_row_routine *element_row;
    point_row_routine *point_row;
    column_routine *write_columns;
    equation_routine *write_equation;
    interior_routine *interior;
} vector_routines;

#define DECLARE_VECTOR_PATH(path)               \
    element_row_routine bem_element_row_##path; \
    point_row_routine bem_point_row_##path;     \
    column_routine bem_write_columns_##path;    \
    equation_routine bem_write_equation_##path; \
    interior_routine bem_interior_##path

DECLARE_VECTOR_PATH(scalar);
DECLARE_VECTOR_PATH(portable);
DECLARE_VECTOR_PATH(avx2);
DECLARE_VECTOR_PATH(avx512);

/* `path` must be available. */
vector_routines vector_path_routines(ecbem_vector_path path);

#endif
