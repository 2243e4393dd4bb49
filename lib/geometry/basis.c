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

/* The shape functions, by rising powers of t - 1/2. For a cubic, r is the square root of 5. */
#define R 2.23606797749978969641
static const double POWERS[MAX_ORDER][MAX_NODES][MAX_NODES] = {{{0.5, -1}, {0.5, 1}},
                                                               {{0, -1, 2}, {1, 0, -4}, {0, 1, 2}},
                                                               {{-0.125, 0.25, 2.5, -5},
                                                                {0.625, -1.25 * R, -2.5, 5 * R},
                                                                {0.625, 1.25 * R, -2.5, -5 * R},
                                                                {-0.125, -0.25, 2.5, 5}}};
#undef R

/* As products, so that each is exactly 0 or 1 at every node. */
void basis_values(size_t order, double t, double *values)
{
    const double *nodes = basis_nodes(order);
    for (size_t i = 0; i <= order; i++) {
        double here = 1;
        double at_node = 1;
        for (size_t j = 0; j <= order; j++) {
            here *= j == i ? 1 : t - nodes[j];
            at_node *= j == i ? 1 : nodes[i] - nodes[j];
        }
        values[i] = here / at_node;
    }
}

void basis_slopes(size_t order, double t, double *slopes)
{
    const double s = t - 0.5;
    for (size_t i = 0; i <= order; i++) {
        const double *powers = POWERS[order - 1][i];
        slopes[i] = powers[1] + s * (2 * powers[2] + 3 * s * powers[3]);
    }
}
