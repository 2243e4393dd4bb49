/* An element, or a part of one, as a polynomial in a parameter from -1 to 1. */
#ifndef BEM_PANEL_H
#define BEM_PANEL_H

#include "bem/kernels/kernel.h"
#include "mesh/mesh.h"

typedef struct panel {
    point origin;           /* a node, kept apart so that short distances stay accurate */
    point terms[MAX_NODES]; /* by rising power */
    double middle;          /* the element's parameter is middle + half times the panel's */
    double half;
    /* In the plane of each root, the lengths of the terms of power 1, 2 and 3. */
    double sizes[2][MAX_ORDER];
} panel;

panel panel_of_element(const kernel *green, const boundary_mesh *mesh, size_t index);
/* The part from the parameter middle - half to middle + half. A half of 0 gives a point, and a
 * negative one reverses the parameter. */
panel panel_part(const kernel *green, const panel *whole, double middle, double half);

/* From the middle of `from` to the middle of `to`. */
static inline point panel_offset(const panel *from, const panel *to)
{
    return point_add(point_subtract(to->origin, from->origin),
                     point_subtract(to->terms[0], from->terms[0]));
}

/* The farthest that the polynomial gets from its middle for complex parameters up to `modulus`. */
static inline double panel_reach(const panel *piece, size_t plane, double modulus)
{
    const double *sizes = piece->sizes[plane];
    return modulus * (sizes[0] + modulus * (sizes[1] + modulus * sizes[2]));
}

/* The farthest that it then strays from its tangent. */
static inline double panel_bulge(const panel *piece, size_t plane, double modulus)
{
    const double *sizes = piece->sizes[plane];
    return modulus * modulus * (sizes[1] + modulus * sizes[2]);
}

/* The distance between the tangents of two panels, for parameters from -1 to 1. */
double panel_gap(const kernel *green, size_t plane, const panel *a, const panel *b);

#endif
