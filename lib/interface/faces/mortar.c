/* The dual of Lobatto node i is w_i sum_k (2 k + 1) P_k(x_i) P_k(x), with the Legendre polynomials
 * P_k up to the order. Its integral with a function, over w_i, is the value at x_i of that
 * function's least-squares polynomial on the element. So rows sum to one, and a uniform stress
 * gives the coarse side exactly its consistent forces. */
#include "interface/faces/mortar.h"

#include "core/gauss.h"
#include "interface/gap.h"

#include <string.h>

/* Nodes match if they are closer than this share of their element. */
static const double SAME_PLACE = 1e-7;

element_run mortar_run(const boundary_mesh *mesh, size_t segment_number)
{
    const size_t first = mesh_element_from(mesh, segment_number, 0);
    return (element_run){mesh, &mesh->outline->segments[segment_number].path, first,
                         mesh_element_from(mesh, segment_number + 1, 0) - first, RUN_TOUCHING};
}

size_t mortar_node(const element_run *run, size_t along)
{
    const size_t order = run->mesh->order;
    const size_t index = smaller(along / order, run->count - 1);
    return mesh_node(run->mesh, run->first + index, along - index * order);
}

double mortar_across(const element_run *from, double t, const element_run *to)
{
    if (from->role != RUN_TOUCHING) {
        return gap_across(from->path, t, to->path, to->role == RUN_MASTER);
    }
    if (from->path->kind == CURVE_CUBIC) {
        t = curve_length(from->path, 0, t) / curve_length(from->path, 0, 1);
    }
    return curve_parameter(to->path, 1 - t);
}

static double local_parameter(const element *piece, double t)
{
    return (t - piece->from) / (piece->to - piece->from);
}

/* The fine element in hand, and the coarse elements that it faces. */
typedef struct facing {
    const element_run *fine;
    const element *piece;
    const element_run *coarse;
    const element *others;
    size_t count;
} facing;

static double coarse_parameter(const facing *view, size_t other, double t)
{
    return local_parameter(
        &view->others[other],
        mortar_across(view->fine, element_parameter(view->piece, t), view->coarse));
}

static bool nodes_match(const facing *view)
{
    const size_t order = view->fine->mesh->order;
    const double *nodes = basis_nodes(order);
    bool match = view->count == 1 && view->coarse->mesh->order == order;
    for (size_t i = 0; match && i <= order; i++) {
        match = fabs(coarse_parameter(view, 0, nodes[i]) - nodes[order - i]) < SAME_PLACE;
    }
    return match;
}

/* sum_k (2 k + 1) P_k(a) P_k(b), on [0, 1] */
static double projection_kernel(size_t order, double a, double b)
{
    const double x = 2 * a - 1;
    const double y = 2 * b - 1;
    const double terms[MAX_NODES] = {1, 3 * x * y, 1.25 * (3 * x * x - 1) * (3 * y * y - 1),
                                     1.75 * x * y * (5 * x * x - 3) * (5 * y * y - 3)};
    double sum = 0;
    for (size_t k = 0; k <= order; k++) {
        sum += terms[k];
    }
    return sum;
}

/* Gauss's rule over the fine element, piece by piece between the ends of the coarse ones. */
static void integrate(const facing *view, mortar_rows *rows)
{
    const size_t order = view->fine->mesh->order;
    const size_t coarse_order = view->coarse->mesh->order;
    double points[MAX_NODES];
    double weights[MAX_NODES];
    gauss_rule(MAX_NODES, points, weights);
    double high = 1;
    for (size_t other = 0; other < view->count; other++) {
        const double end = mortar_across(view->coarse, view->others[other].to, view->fine);
        const double low = other + 1 == view->count ? 0 : local_parameter(view->piece, end);
        for (size_t g = 0; g < MAX_NODES; g++) {
            const double t = low + points[g] * (high - low);
            double values[MAX_NODES];
            basis_values(coarse_order, coarse_parameter(view, other, t), values);
            for (size_t i = 0; i <= order; i++) {
                const double dual =
                    weights[g] * (high - low) * projection_kernel(order, basis_nodes(order)[i], t);
                for (size_t j = 0; j <= coarse_order; j++) {
                    rows->factors[other * coarse_order + j][i] += dual * values[j];
                }
            }
        }
        high = low;
    }
}

/* At `t`, the Lagrange polynomial of node i among the nodes from `first` to `last` alone. */
static double partial_basis(const double *nodes, size_t first, size_t last, size_t i, double t)
{
    double value = 1;
    for (size_t j = first; j <= last; j++) {
        value *= j == i ? 1 : (t - nodes[j]) / (nodes[i] - nodes[j]);
    }
    return value;
}

/* At an end of the seam both sides have a node, and the fine one takes just that, so that seams
 * agree where they meet. The nodes from `first` to `last` take over the rest of its row, in such
 * shares that a traction of lower degree than the element still gives the same forces. */
static void pin_end(size_t order, size_t end, size_t first, size_t last, mortar_rows *rows)
{
    const double *nodes = basis_nodes(order);
    const double *weights = basis_weights(order);
    const size_t partner = end == 0 ? rows->count - 1 : 0;
    for (size_t j = 0; j < rows->count; j++) {
        const double pinned = j == partner ? 1 : 0;
        const double rest = rows->factors[j][end] - pinned;
        rows->factors[j][end] = pinned;
        for (size_t i = first; i <= last; i++) {
            rows->factors[j][i] +=
                rest * weights[end] / weights[i] * partial_basis(nodes, first, last, i, nodes[end]);
        }
    }
}

/* Leaves out coarse elements that reach into the fine one by rounding alone. */
static facing find_facing(const element_run *fine, size_t index, const element_run *coarse)
{
    const element *piece = &fine->mesh->elements[fine->first + index];
    const boundary_mesh *mesh = coarse->mesh;
    const size_t number = mesh->elements[coarse->first].segment;
    const double low = mortar_across(fine, piece->to, coarse);
    const double high = mortar_across(fine, piece->from, coarse);
    const double margin = SAME_PLACE * (high - low);
    const size_t first =
        piece->to == 1 ? coarse->first : mesh_element_from(mesh, number, low + margin);
    const size_t last = piece->from == 0 ? coarse->first + coarse->count - 1
                                         : mesh_element_from(mesh, number, high - margin);
    return (facing){fine, piece, coarse, &mesh->elements[first], larger(first, last) - first + 1};
}

void mortar_project(const element_run *fine, size_t index, const element_run *coarse,
                    mortar_rows *rows)
{
    const facing view = find_facing(fine, index, coarse);
    const size_t order = fine->mesh->order;
    const size_t skipped = (size_t)(view.others - coarse->mesh->elements) - coarse->first;
    rows->first = skipped * coarse->mesh->order;
    rows->count = view.count * coarse->mesh->order + 1;
    memset(rows->factors, 0, rows->count * sizeof *rows->factors);
    if (nodes_match(&view)) {
        for (size_t i = 0; i <= order; i++) {
            rows->factors[order - i][i] = 1;
        }
        return;
    }
    integrate(&view, rows);
    const size_t first = index == 0 ? 1 : 0;
    const size_t last = index + 1 == fine->count ? order - 1 : order;
    if (first > 0) {
        pin_end(order, 0, first, last, rows);
    }
    if (last < order) {
        pin_end(order, order, first, last, rows);
    }
}
