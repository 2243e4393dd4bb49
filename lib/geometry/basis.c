#include "geometry/basis.h"

const double *basis_nodes(size_t order)
{
    /* The inner cubic nodes are (1 -+ 1 / sqrt(5)) / 2. */
    static const double nodes[MAX_ORDER][MAX_NODES] = {
        {0, 1}, {0, 0.5, 1}, {0, 0.27639320225002103036, 0.72360679774997896964, 1}};
    return nodes[order - 1];
}

const double *basis_weights(size_t order)
{
    static const double weights[MAX_ORDER][MAX_NODES] = {
        {0.5, 0.5}, {1.0 / 6, 4.0 / 6, 1.0 / 6}, {1.0 / 12, 5.0 / 12, 5.0 / 12, 1.0 / 12}};
    return weights[order - 1];
}

/* The product over the nodes other than `node` and `left_out`. */
static double product(size_t order, size_t node, size_t left_out, double t)
{
    const double *nodes = basis_nodes(order);
    double value = 1;
    for (size_t j = 0; j <= order; j++) {
        if (j != node && j != left_out) {
            value *= (t - nodes[j]) / (nodes[node] - nodes[j]);
        }
    }
    return value;
}

void basis_values(size_t order, double t, double *values)
{
    for (size_t i = 0; i <= order; i++) {
        values[i] = product(order, i, i, t);
    }
}

void basis_slopes(size_t order, double t, double *slopes)
{
    const double *nodes = basis_nodes(order);
    for (size_t i = 0; i <= order; i++) {
        slopes[i] = 0;
        for (size_t j = 0; j <= order; j++) {
            if (j != i) {
                slopes[i] += product(order, i, j, t) / (nodes[i] - nodes[j]);
            }
        }
    }
}
