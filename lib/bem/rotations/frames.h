/* Large rotations at small strains, on the boundary alone.
 *
 * Let X be a drawn place and x the present one, both complex, and theta the rotation there. Along
 * the boundary of a piece,
 *     d' = exp(-i theta) x' - X' + i theta X'
 * is the slope of a displacement that has the true strains and the true changes of curvature, and
 * in which a rigid turn is a linear one. So the piece stores what its linear stiffness gives for d,
 * however far it bends. The error is of the order of the strain.
 *
 * theta is that of the boundary, smoothed over about the thickness. Unsmoothed it would be singular
 * at a crack tip, and short waves in it would cost no energy. */
#ifndef BEM_ROTATIONS_FRAMES_H
#define BEM_ROTATIONS_FRAMES_H

#include "bem/boundary_problem.h"
#include "geometry/segment_index.h"
#include "linear/sparse.h"

#include <complex.h>

/* glibc has it for GCC alone. */
#ifndef CMPLX
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#endif

typedef struct fit_term {
    size_t node;
    double complex weight;
} fit_term;

/* A co-rotating frame. Its angle is that of its fit, 1 + the sum of the weights times the
 * displacements, and lies within half a turn of that of the node `anchor`. */
typedef struct rotating_frame {
    size_t count;
    fit_term *terms;
    size_t anchor;
} rotating_frame;

ecbem_status frame_add_term(rotating_frame *own, fit_term added, arena *pool, message *why);

/* The chord by which a loop of a piece hangs on an earlier one, between nodes of the piece. */
typedef struct loop_link {
    size_t from;
    size_t to;
} loop_link;

/* Its samples of d' are the Gauss points of its elements, one for each node, and then its links. */
typedef struct turning_piece {
    const boundary_mesh *mesh;
    const size_t *nodes; /* those of the body that its own are */
    size_t first_node;   /* among those of all pieces */
    size_t first_sample;
    size_t link_count;
    loop_link *links;
} turning_piece;

typedef struct body_frames {
    const boundary_problem *problem;
    size_t node_count; /* with those within the cuts */
    size_t frame_count;
    rotating_frame *frames;
    sparse_rows node_blends; /* the angle of each node of the boundary, from those of the frames */
    size_t piece_count;
    turning_piece *pieces; /* and one more, which ends their nodes and samples */
    /* For each sample. */
    sparse_rows slopes; /* x', from the nodes */
    sparse_rows blends; /* theta, from the frames */
    double complex *drawn;
    double *weights;    /* of its Gauss rule */
    double *gap_shares; /* d' less these times its integral around the loop has a closed integral */
    /* From the samples of an element to the change of d up to each of its nodes. */
    double integrals[MAX_NODES][MAX_ORDER];
    double derivatives[MAX_ORDER][MAX_NODES]; /* and back */
} body_frames;

ecbem_status body_frames_create(const boundary_problem *problem, segment_index *index, arena *pool,
                                body_frames *made, message *why);

static inline size_t piece_sample_count(const turning_piece *piece)
{
    return piece[1].first_sample - piece->first_sample;
}

/* In a vector with two entries for each node or sample. */
static inline double complex pair_at(const double *pairs, size_t index)
{
    return CMPLX(pairs[2 * index], pairs[2 * index + 1]);
}

static inline void pair_add(double *pairs, size_t index, double complex value)
{
    pairs[2 * index] += creal(value);
    pairs[2 * index + 1] += cimag(value);
}

static inline double pair_dot(double complex a, double complex b)
{
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

static inline double complex complex_of(point a)
{
    return CMPLX(a.x, a.y);
}

static inline point point_from(double complex a)
{
    return (point){creal(a), cimag(a)};
}

/* A quarter turn anticlockwise. */
static inline double complex times_i(double complex a)
{
    return CMPLX(-cimag(a), creal(a));
}

/* The angle of `fit` that lies within half a turn of `near`. */
static inline double angle_near(double complex fit, double near)
{
    const double angle = carg(fit);
    return angle + 2 * M_PI * round((near - angle) / (2 * M_PI));
}

/* exp(i angle) - 1, which keeps its digits at a small angle. */
static inline double complex turn_less_one(double angle)
{
    const double half = sin(angle / 2);
    return CMPLX(-2 * half * half, sin(angle));
}

#endif
