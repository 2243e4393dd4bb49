/* The moments of a target, an element or a point, against source elements. */
#ifndef BEM_VECTOR_MOMENTS_H
#define BEM_VECTOR_MOMENTS_H

#include "bem/vector/integrands.h"

/* [polynomial of the target][integrand][polynomial of the source] */
typedef struct moment_sums {
    lanes at[MAX_ORDER][INTEGRANDS][MAX_NODES];
} moment_sums;

/* The Gauss points of a source. */
typedef struct source_points {
    points positions[MOST_POINTS];
    points velocities[MOST_POINTS];
    const double (*moments)[MAX_NODES];
    size_t count;
} source_points;

/* Begins the integrands from the point `target` to each point of `source`. */
SPECIALISED void begin_source(const kernel *green, points target, const source_points *source,
                              lanes (*values)[INTEGRANDS])
{
    for (size_t i = 0; i < source->count; i++) {
        begin_integrands(green, points_subtract(source->positions[i], target),
                         source->velocities[i], values[i]);
    }
}

/* Adds their integral over `source`, times each of the `tests` weights of that point. */
SPECIALISED void add_source(size_t order, size_t tests, const lanes *weights,
                            const source_points *source, lanes (*values)[INTEGRANDS],
                            moment_sums *sums)
{
    lanes inner[INTEGRANDS][MAX_NODES] = {0};
    for (size_t i = 0; i < source->count; i++) {
        for (size_t k = 0; k < INTEGRANDS; k++) {
            for (size_t b = 0; b <= order; b++) {
                inner[k][b] += source->moments[i][b] * values[i][k];
            }
        }
    }
    for (size_t a = 0; a < tests; a++) {
        for (size_t k = 0; k < INTEGRANDS; k++) {
            for (size_t b = 0; b <= order; b++) {
                sums->at[a][k][b] += weights[a] * inner[k][b];
            }
        }
    }
}

SPECIALISED void clear_sums(size_t order, size_t tests, moment_sums *sums)
{
    for (size_t a = 0; a < tests; a++) {
        for (size_t k = 0; k < INTEGRANDS; k++) {
            for (size_t b = 0; b <= order; b++) {
                sums->at[a][k][b] = lanes_all(0);
            }
        }
    }
}

/* Each adds to `sums`, whose lanes are yet to be added up, the moments against element `source`. */
#define add_close_element ON_THIS_PATH(bem_add_close_element)
#define add_close_point ON_THIS_PATH(bem_add_close_point)
void add_close_element(const integration_mesh *layout, size_t target, size_t source,
                       moment_sums *sums);
void add_close_point(const integration_mesh *layout, collocation_point target, size_t source,
                     moment_sums *sums);

#endif
