#include "results/common_mesh.h"

#include "interface/faces/face_place.h"

/* Shortens an element that starts at the parameter t, until no element under it is shorter. */
static double shorten(const boundary_mesh *mesh, size_t segment_number, double t, double length)
{
    for (const element *piece = mesh->elements + mesh_element_from(mesh, segment_number, t);
         piece < mesh->elements + mesh->element_count && piece->segment == segment_number &&
         piece->from < t + length;
         piece++) {
        const double own = piece->to - piece->from;
        if (piece->to - t > SAME_PLACE * own) {
            length = fmin(length, fmax(own, piece->from - t));
        }
    }
    return length;
}

/* The last two elements of a segment share what is left, so that neither is a sliver. */
static double end_of_element(size_t count, const boundary_mesh *meshes, size_t segment_number,
                             double t)
{
    const double rest = 1 - t;
    double length = rest;
    for (size_t k = 0; k < count; k++) {
        length = shorten(&meshes[k], segment_number, t, length);
    }
    return rest - length <= SAME_PLACE * rest ? 1 : t + fmin(length, rest / 2);
}

ecbem_status common_mesh_create(size_t count, const boundary_mesh *meshes, arena *pool,
                                boundary_mesh *common, message *why)
{
    *common = (boundary_mesh){.outline = meshes->outline, .order = meshes->order};
    for (element next = {0}; next.segment < common->outline->segment_count;) {
        next.to = end_of_element(count, meshes, next.segment, next.from);
        TRY_GROW(why, pool, common->elements, common->element_count + 1);
        common->elements[common->element_count++] = next;
        next.segment += next.to == 1;
        next.from = next.to == 1 ? 0 : next.to;
    }
    return mesh_complete(common, pool, why);
}

static void carry_node(const boundary_mesh *from, const boundary_state *known,
                       const boundary_mesh *to, size_t index, size_t local,
                       const boundary_state *carried)
{
    const mesh_place place =
        mesh_same_place(to, (mesh_place){index, basis_nodes(to->order)[local]}, from);
    double shapes[MAX_NODES];
    basis_values(from->order, place.t, shapes);
    for (size_t c = 0; c < 2; c++) {
        double displacement = 0;
        double traction = 0;
        for (size_t k = 0; k <= from->order; k++) {
            displacement +=
                shapes[k] * known->displacements[2 * mesh_node(from, place.element, k) + c];
            traction += shapes[k] * known->tractions[traction_index(from, place.element, k, c)];
        }
        carried->displacements[2 * mesh_node(to, index, local) + c] = displacement;
        carried->tractions[traction_index(to, index, local, c)] = traction;
    }
}

ecbem_status common_mesh_carry(const boundary_mesh *from, const boundary_mesh *to, arena *pool,
                               boundary_state *state, message *why)
{
    const boundary_state known = *state;
    const size_t each = to->order + 1;
    TRY_ALLOCATE(why, pool, state->displacements, 2 * mesh_node_count(to));
    TRY_ALLOCATE(why, pool, state->tractions, 2 * each * to->element_count);
    for (size_t k = 0; k < each * to->element_count; k++) {
        carry_node(from, &known, to, k / each, k % each, state);
    }
    return ECBEM_OK;
}
