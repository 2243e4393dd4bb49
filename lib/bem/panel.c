#include "bem/panel.h"

static void measure(const kernel *green, panel *piece)
{
    for (size_t plane = 0; plane < green->plane_count; plane++) {
        for (size_t k = 0; k < MAX_ORDER; k++) {
            piece->sizes[plane][k] = point_norm(kernel_map(green, plane, piece->terms[k + 1]));
        }
    }
}

/* One pass of Horner's scheme, which leaves term `first` of the Taylor series about `by`. */
static void add_multiples(point terms[MAX_NODES], size_t first, double by)
{
    for (size_t k = MAX_ORDER; k > first; k--) {
        terms[k - 1] = point_add(terms[k - 1], point_scale(by, terms[k]));
    }
}

panel panel_of_element(const kernel *green, const boundary_mesh *mesh, size_t index)
{
    const size_t order = mesh->order;
    const double *nodes = basis_nodes(order);
    panel piece = {.origin = mesh->nodes[mesh_node(mesh, index, 0)], .half = 1};
    point *terms = piece.terms;
    for (size_t l = 0; l <= order; l++) {
        terms[l] = point_subtract(mesh->nodes[mesh_node(mesh, index, l)], piece.origin);
    }
    /* Newton's divided differences, then his form multiplied out. */
    for (size_t k = 1; k <= order; k++) {
        for (size_t l = order; l >= k; l--) {
            terms[l] = point_scale(0.5 / (nodes[l] - nodes[l - k]),
                                   point_subtract(terms[l], terms[l - 1]));
        }
    }
    for (size_t k = order; k-- > 0;) {
        for (size_t l = k; l < order; l++) {
            terms[l] = point_add(terms[l], point_scale(1 - 2 * nodes[k], terms[l + 1]));
        }
    }
    measure(green, &piece);
    return piece;
}

panel panel_part(const kernel *green, const panel *whole, double middle, double half)
{
    panel piece = *whole;
    piece.middle += whole->half * middle;
    piece.half *= half;
    double power = 1;
    for (size_t k = 0; k < MAX_NODES; k++) {
        add_multiples(piece.terms, k, middle);
        piece.terms[k] = point_scale(power, piece.terms[k]);
        power *= half;
    }
    measure(green, &piece);
    return piece;
}

/* Squared, from `at` to the segment between -arm and arm. */
static double distance_to_segment(point at, point arm)
{
    const double along = point_dot(at, arm);
    const double length = point_dot(arm, arm);
    const double share = along >= length ? 1 : along <= -length ? -1 : along / length;
    const point rest = point_subtract(at, point_scale(share, arm));
    return point_dot(rest, rest);
}

double panel_gap(const kernel *green, size_t plane, const panel *a, const panel *b)
{
    const point offset = kernel_map(green, plane, panel_offset(a, b));
    const point arms[2] = {kernel_map(green, plane, a->terms[1]),
                           kernel_map(green, plane, b->terms[1])};
    const double area = fabs(point_cross(arms[0], arms[1]));
    if (fabs(point_cross(offset, arms[0])) < area && fabs(point_cross(offset, arms[1])) < area) {
        return 0;
    }
    double least = INFINITY;
    for (size_t k = 0; k < 4; k++) {
        const point end = point_add(offset, point_scale(k < 2 ? 1 : -1, arms[k % 2]));
        const double distance = distance_to_segment(end, arms[1 - k % 2]);
        least = distance < least ? distance : least;
    }
    return sqrt(least);
}
