#include "mesh/mesh.h"

#include "geometry/proximity.h"

/* In radians. A smaller kink comes from the last digits of what the user typed. */
static const double SMALLEST_CORNER = 1e-4;

static const curve *path_of(const boundary_mesh *mesh, size_t index)
{
    return &mesh->outline->segments[mesh->elements[index].segment].path;
}

static bool tiles_outline(const boundary_mesh *mesh)
{
    size_t segment_number = 0;
    double reached = 0;
    for (size_t i = 0; i < mesh->element_count; i++) {
        const element *piece = &mesh->elements[i];
        if (piece->segment != segment_number || piece->from != reached ||
            !(piece->to > reached && piece->to <= 1)) {
            return false;
        }
        reached = piece->to < 1 ? piece->to : 0;
        segment_number += piece->to < 1 ? 0 : 1;
    }
    return reached == 0 && segment_number == mesh->outline->segment_count;
}

static void link_elements(boundary_mesh *mesh)
{
    element *elements = mesh->elements;
    for (size_t i = 0; i < mesh->element_count; i++) {
        elements[i].loop = mesh->outline->segments[elements[i].segment].loop;
    }
    size_t first = 0;
    for (size_t i = 0; i < mesh->element_count; i++) {
        const bool last = i + 1 == mesh->element_count || elements[i + 1].loop != elements[i].loop;
        const size_t next = last ? first : i + 1;
        elements[i].next = next;
        elements[next].previous = i;
        elements[next].starts_at_corner =
            elements[next].from == 0 &&
            fabs(curve_kink(path_of(mesh, i), path_of(mesh, next))) > SMALLEST_CORNER;
        first = last ? i + 1 : first;
    }
}

ecbem_status mesh_complete(boundary_mesh *mesh, arena *pool, message *why)
{
    if (mesh->order < 1 || mesh->order > MAX_ORDER || !tiles_outline(mesh)) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "the elements of body '%s' do not tile its outline, or have no valid order",
                    mesh->outline->body);
    }
    link_elements(mesh);
    TRY_ALLOCATE(why, pool, mesh->nodes, mesh_node_count(mesh));
    const double *nodes = basis_nodes(mesh->order);
    for (size_t i = 0; i < mesh->element_count; i++) {
        for (size_t local = 0; local < mesh->order; local++) {
            mesh->nodes[mesh_node(mesh, i, local)] =
                curve_at(path_of(mesh, i), element_parameter(&mesh->elements[i], nodes[local]));
        }
    }
    return ECBEM_OK;
}

/* The nodes are taken from the first, which loses no digits far from the origin. */
static point combine_nodes(const boundary_mesh *mesh, size_t index, const double *factors)
{
    const point first = mesh->nodes[mesh_node(mesh, index, 0)];
    point sum = {0, 0};
    for (size_t local = 1; local <= mesh->order; local++) {
        const point offset = point_subtract(mesh->nodes[mesh_node(mesh, index, local)], first);
        sum = point_add(sum, point_scale(factors[local], offset));
    }
    return sum;
}

point mesh_position(const boundary_mesh *mesh, size_t index, double t)
{
    double values[MAX_NODES];
    basis_values(mesh->order, t, values);
    return point_add(mesh->nodes[mesh_node(mesh, index, 0)], combine_nodes(mesh, index, values));
}

point mesh_velocity(const boundary_mesh *mesh, size_t index, double t)
{
    double slopes[MAX_NODES];
    basis_slopes(mesh->order, t, slopes);
    return combine_nodes(mesh, index, slopes);
}

double mesh_weight(const boundary_mesh *mesh, size_t index, size_t local)
{
    return basis_weights(mesh->order)[local] *
           point_norm(mesh_velocity(mesh, index, basis_nodes(mesh->order)[local]));
}

point mesh_tangent(const boundary_mesh *mesh, size_t index, double t)
{
    return curve_tangent(path_of(mesh, index), element_parameter(&mesh->elements[index], t));
}

size_t mesh_element_from(const boundary_mesh *mesh, size_t segment_number, double t)
{
    size_t low = 0;
    size_t high = mesh->element_count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        const element *piece = &mesh->elements[middle];
        if (piece->segment < segment_number ||
            (piece->segment == segment_number && piece->to < t)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

mesh_place mesh_same_place(const boundary_mesh *from, mesh_place place, const boundary_mesh *to)
{
    if (from == to) {
        return place;
    }
    const element *own = &from->elements[place.element];
    const double inside = element_parameter(own, 0.5 + (1 - 1e-6) * (place.t - 0.5));
    const size_t index = mesh_element_from(to, own->segment, inside);
    const element *other = &to->elements[index];
    const double t = (element_parameter(own, place.t) - other->from) / (other->to - other->from);
    return (mesh_place){index, fmin(fmax(t, 0), 1)};
}

mesh_place mesh_place_of_node(const boundary_mesh *from, size_t node, const boundary_mesh *to)
{
    const mesh_place place = {node / from->order, basis_nodes(from->order)[node % from->order]};
    return mesh_same_place(from, place, to);
}

double mesh_interpolate(const boundary_mesh *mesh, mesh_place place, const double *values,
                        size_t stride)
{
    double shapes[MAX_NODES];
    double sum = 0;
    basis_values(mesh->order, place.t, shapes);
    for (size_t local = 0; local <= mesh->order; local++) {
        sum += shapes[local] * values[stride * mesh_node(mesh, place.element, local)];
    }
    return sum;
}

mesh_place mesh_nearest_place(const boundary_mesh *mesh, point where, bool with_cuts)
{
    mesh_place nearest = {0};
    double least = INFINITY;
    double parameter = 0;
    for (size_t index = 0, last = NONE; index < mesh->element_count; index++) {
        const element *own = &mesh->elements[index];
        double t = point_foot(where, mesh->nodes[mesh_node(mesh, index, 0)],
                              mesh->nodes[mesh_node(mesh, index, mesh->order)]);
        if (own->segment != NONE) {
            parameter = own->segment == last
                            ? parameter
                            : curve_nearest(&mesh->outline->segments[own->segment].path, where);
            last = own->segment;
            t = fmin(fmax((parameter - own->from) / (own->to - own->from), 0), 1);
        }
        const double distance = point_distance(mesh_position(mesh, index, t), where);
        if (distance < least && (with_cuts || own->segment != NONE)) {
            least = distance;
            nearest = (mesh_place){index, t};
        }
    }
    return nearest;
}
