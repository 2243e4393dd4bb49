/* What both discretisations derive from a boundary problem. */
#include "bem/boundary_problem.h"

static bool same_names(const segment *a, const segment *b)
{
    bool same = a->name_count == b->name_count;
    for (size_t i = 0; same && i < a->name_count; i++) {
        same = segment_has_name(b, a->names[i]);
    }
    return same;
}

bool boundary_traction_may_jump(const boundary_problem *problem, size_t index, size_t component)
{
    const boundary_mesh *mesh = problem->mesh;
    const element *own = &mesh->elements[index];
    const segment *segments = mesh->outline->segments;
    return own->starts_at_corner ||
           problem->element_parts[2 * index + component] !=
               problem->element_parts[2 * own->previous + component] ||
           !same_names(&segments[own->segment], &segments[mesh->elements[own->previous].segment]);
}

boundary_problem boundary_piece(const boundary_problem *problem, size_t piece)
{
    if (problem->partition.piece_count == 0) {
        return *problem;
    }
    const boundary_mesh *mesh = &problem->partition.pieces[piece].mesh;
    boundary_problem own = {
        .mesh = mesh, .solid = problem->solid, .discretisation = problem->discretisation};
    const size_t count = mesh_node_count(mesh);
    point sum = {0, 0};
    for (size_t i = 0; i < count; i++) {
        sum = point_add(sum, point_subtract(mesh->nodes[i], mesh->nodes[0]));
    }
    own.centre = point_add(mesh->nodes[0], point_scale(1 / (double)count, sum));
    for (size_t i = 0; i < count; i++) {
        own.radius = fmax(own.radius, point_distance(mesh->nodes[i], own.centre));
    }
    return own;
}

size_t boundary_count_part(const boundary_problem *problem, ecbem_boundary_part part)
{
    size_t count = 0;
    for (size_t i = 0; i < boundary_unknown_count(problem); i++) {
        count += problem->node_parts[i] == part;
    }
    return count;
}

ecbem_status boundary_list_part(const boundary_problem *problem, ecbem_boundary_part part,
                                arena *pool, index_list *unknowns, message *why)
{
    unknowns->count = 0;
    TRY_ALLOCATE(why, pool, unknowns->at, boundary_count_part(problem, part));
    for (size_t i = 0; i < boundary_unknown_count(problem); i++) {
        if (problem->node_parts[i] == part) {
            unknowns->at[unknowns->count++] = i;
        }
    }
    return ECBEM_OK;
}

ecbem_status boundary_elastic_displacements(const boundary_problem *problem, arena *pool,
                                            matrix *nodal, message *why)
{
    TRY(matrix_create(pool, boundary_unknown_count(problem), problem->load_count, nodal, why));
    matrix_copy(problem->displacements, *nodal);
    for (size_t load = 0; load < problem->load_count; load++) {
        for (size_t node = 0; node < mesh_node_count(problem->mesh); node++) {
            const point moved =
                boundary_particular(problem, problem->volume[load], problem->mesh->nodes[node]);
            *matrix_at(*nodal, 2 * node, load) -= moved.x;
            *matrix_at(*nodal, 2 * node + 1, load) -= moved.y;
        }
    }
    return ECBEM_OK;
}

ecbem_status boundary_prescribed_forces(const boundary_problem *problem, arena *pool, matrix *nodal,
                                        message *why)
{
    TRY(matrix_create(pool, boundary_unknown_count(problem), problem->load_count, nodal, why));
    boundary_add_forces(problem, problem->tractions, *nodal);
    return ECBEM_OK;
}

void boundary_add_weight(const boundary_problem *problem, point force, double *nodal)
{
    const boundary_mesh *mesh = problem->mesh;
    for (size_t e = 0; (force.x != 0 || force.y != 0) && e < mesh->element_count; e++) {
        for (size_t l = 0; l <= mesh->order; l++) {
            const size_t node = mesh_node(mesh, e, l);
            const double pressure =
                point_dot(force, point_subtract(mesh->nodes[node], problem->centre));
            const point normal = point_outward(mesh_velocity(mesh, e, basis_nodes(mesh->order)[l]));
            nodal[2 * node] += basis_weights(mesh->order)[l] * pressure * normal.x;
            nodal[2 * node + 1] += basis_weights(mesh->order)[l] * pressure * normal.y;
        }
    }
}

void boundary_add_forces(const boundary_problem *problem, matrix tractions, matrix forces)
{
    const boundary_mesh *mesh = problem->mesh;
    const double from_other_end = boundary_mass_share(problem->discretisation);
    for (size_t e = 0; e < mesh->element_count; e++) {
        for (size_t l = 0; l <= mesh->order; l++) {
            const double weight = mesh_weight(mesh, e, l);
            const size_t node = mesh_node(mesh, e, l);
            for (size_t j = 0; j < tractions.columns; j++) {
                const double *own = matrix_at(tractions, traction_index(mesh, e, l, 0), j);
                const double *other =
                    matrix_at(tractions, traction_index(mesh, e, mesh->order - l, 0), j);
                for (size_t c = 0; c < 2; c++) {
                    *matrix_at(forces, 2 * node + c, j) +=
                        weight * (own[c] + from_other_end * (other[c] - own[c]));
                }
            }
        }
    }
}

void boundary_rigid_motions(const boundary_problem *problem, matrix motions)
{
    const boundary_mesh *mesh = problem->mesh;
    const size_t count = mesh_node_count(mesh);
    point mean = {0, 0};
    for (size_t i = 0; i < count; i++) {
        const point arm = point_subtract(mesh->nodes[i], problem->centre);
        mean = point_add(mean, point_scale(1 / (double)count, arm));
    }
    for (size_t i = 0; i < count; i++) {
        const point arm = point_subtract(point_subtract(mesh->nodes[i], problem->centre), mean);
        const point moved[3] = {{1, 0}, {0, 1}, {-arm.y, arm.x}};
        for (size_t j = 0; j < 3; j++) {
            *matrix_at(motions, 2 * i, j) = moved[j].x;
            *matrix_at(motions, 2 * i + 1, j) = moved[j].y;
        }
    }
    for (size_t j = 0; j < 3; j++) {
        double *motion = matrix_at(motions, 0, j);
        const double norm = sqrt(dense_dot(2 * count, motion, motion));
        for (size_t i = 0; i < 2 * count; i++) {
            motion[i] /= norm;
        }
    }
}

ecbem_status boundary_require_held(const boundary_problem *problem, message *why)
{
    /* Supports along one axis stop rotation if they lie apart on the other. */
    static const double APART = 1e-9;
    double lowest[2] = {INFINITY, INFINITY};
    double highest[2] = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < boundary_unknown_count(problem); i++) {
        if (problem->node_parts[i] != ECBEM_PART_NEUMANN) {
            const point node = problem->mesh->nodes[i / 2];
            lowest[i % 2] = fmin(lowest[i % 2], i % 2 == 0 ? node.y : node.x);
            highest[i % 2] = fmax(highest[i % 2], i % 2 == 0 ? node.y : node.x);
        }
    }
    const double spread = fmax(highest[0] - lowest[0], highest[1] - lowest[1]);
    const char *motion = isinf(lowest[0])                    ? "move along x"
                         : isinf(lowest[1])                  ? "move along y"
                         : spread <= APART * problem->radius ? "rotate"
                                                             : NULL;
    if (motion != NULL) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "nothing holds body '%s': it is free to %s; prescribe a displacement, or add "
                    "a pin or an interface",
                    problem->mesh->outline->body, motion);
    }
    return ECBEM_OK;
}
