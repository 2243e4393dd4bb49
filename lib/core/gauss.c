#include "core/gauss.h"

#include <math.h>

enum {
    NEWTON_STEPS = 6
};

/* The Legendre polynomial of `degree` at x in (-1, 1), and its slope. */
static double legendre(size_t degree, double x, double *slope)
{
    double previous = 1;
    double value = x;
    for (size_t k = 2; k <= degree; k++) {
        const double n = (double)k;
        const double next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;
        previous = value;
        value = next;
    }
    *slope = (double)degree * (previous - x * value) / (1 - x * x);
    return value;
}

void gauss_rule(size_t count, double *points, double *weights)
{
    for (size_t i = 0; i < (count + 1) / 2; i++) {
        double x = cos(M_PI * ((double)i + 0.75) / ((double)count + 0.5));
        double slope = 1;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            const double value = legendre(count, x, &slope);
            x -= value / slope;
        }
        points[i] = (1 - x) / 2;
        points[count - 1 - i] = (1 + x) / 2;
        weights[i] = weights[count - 1 - i] = 1 / ((1 - x * x) * slope * slope);
    }
}
