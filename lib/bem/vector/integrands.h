/* Points of panels, and the scalar kernels between them, a vector at a time. */
#ifndef BEM_VECTOR_INTEGRANDS_H
#define BEM_VECTOR_INTEGRANDS_H

#include "bem/integrals.h"
#include "bem/vector/lanes.h"

typedef struct points {
    lanes x;
    lanes y;
} points;

static inline points points_all(point a)
{
    return (points){lanes_all(a.x), lanes_all(a.y)};
}

static inline points points_subtract(points a, points b)
{
    return (points){a.x - b.x, a.y - b.y};
}

static inline points points_mapped(const kernel *green, size_t plane, points r)
{
    return (points){r.x + green->roots[plane].x * r.y, green->roots[plane].y * r.y};
}

/* The terms of a panel in every lane, with its middle at `middle`. */
static inline void spread_terms(const panel *piece, point middle, points terms[MAX_NODES])
{
    terms[0] = points_all(middle);
    for (size_t k = 1; k < MAX_NODES; k++) {
        terms[k] = points_all(piece->terms[k]);
    }
}

static inline points position_at(const points terms[MAX_NODES], lanes t)
{
    return (points){terms[0].x + t * (terms[1].x + t * (terms[2].x + t * terms[3].x)),
                    terms[0].y + t * (terms[1].y + t * (terms[2].y + t * terms[3].y))};
}

/* By the t of the element, of which the panel spans the share `half`. */
static inline points velocity_at(const points terms[MAX_NODES], double half, lanes t)
{
    return (points){2 / half * (terms[1].x + t * (2 * terms[2].x + 3 * t * terms[3].x)),
                    2 / half * (terms[1].y + t * (2 * terms[2].y + 3 * t * terms[3].y))};
}

/* The Legendre polynomials of the element at the panel's parameter t, times `weight`. */
static inline void legendre_at(const panel *piece, lanes t, lanes weight, lanes values[MAX_NODES])
{
    const lanes x = piece->middle + piece->half * t;
    const lanes square = x * x;
    values[0] = weight;
    values[1] = weight * x;
    values[2] = weight * (1.5 * square - 0.5);
    values[3] = weight * x * (2.5 * square - 1.5);
}

/* `r` leads from the target to the source, which moves with `velocity`. */
SPECIALISED void integrands_at(const kernel *green, points r, points velocity,
                               lanes values[INTEGRANDS])
{
    const points z = points_mapped(green, 0, r);
    const lanes square = z.x * z.x + z.y * z.y;
    const lanes inverse = 1 / square;
    values[DOUBLE_LAYER] =
        green->roots[0].y / (2 * M_PI) * inverse * (r.x * velocity.y - r.y * velocity.x);
    /* y / z1, which is g if the roots coincide. */
    points g = {r.y * inverse * z.x, -r.y * inverse * z.y};
    if (green->plane_count == 2) {
        const point apart = point_subtract(green->roots[1], green->roots[0]);
        const point over = point_scale(1 / point_dot(apart, apart), apart);
        const points delta = {apart.x * g.x - apart.y * g.y, apart.x * g.y + apart.y * g.x};
        const lanes modulus = 0.5 * lanes_log1p(delta.x * (2 + delta.x) + delta.y * delta.y);
        const lanes angle = lanes_atan2(delta.y, 1 + delta.x);
        g = (points){over.x * modulus + over.y * angle, over.x * angle - over.y * modulus};
    }
    values[1] = g.x - green->mean_g.x;
    values[2] = g.y - green->mean_g.y;
    values[0] = 0.5 * lanes_log(green->log_scale * square);
}

#endif
