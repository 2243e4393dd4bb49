#include "bem/boundary_problem.h"

/* Prescribed displacements agree if they differ by this share of the largest of their load. */
static const double AGREEMENT = 1e-9;

/* While the conditions are read, the tractions of Dirichlet elements hold their displacements. */
typedef struct reading {
    const body *source;
    boundary_problem *problem;
    profile_sampling sampling;
    size_t load;
    const condition **givers; /* of each element's displacement in each component, for one load */
    size_t *firsts;           /* the first condition of each load, or NONE */
    size_t *nexts;            /* of the same load, after each condition */
    double mismatch;          /* the largest difference between two conditions on one node */
    const condition *rivals[2];
    point where;
    message *why;
} reading;

static const segment *segment_of(const boundary_mesh *mesh, size_t index)
{
    return &mesh->outline->segments[mesh->elements[index].segment];
}

static ecbem_status find_element_parts(const body *source, const bool *ported,
                                       boundary_problem *problem, message *why)
{
    const boundary_mesh *mesh = problem->mesh;
    for (size_t e = 0; e < mesh->element_count; e++) {
        unsigned kinds = 0;
        const char *first = NULL;
        for (size_t i = 0; i < source->condition_count; i++) {
            const condition *given = &source->conditions[i];
            if (!segment_has_name(segment_of(mesh, e), given->edge)) {
                continue;
            }
            kinds |= 1U << given->kind;
            if (first != NULL && condition_conflict(kinds) != NULL) {
                return FAIL(why, ECBEM_ERROR_MODEL,
                            "conflicting conditions on body '%s': '%s' and '%s' name the same "
                            "edge, where %s cannot be prescribed together; remove one",
                            source->name, first, given->edge, condition_conflict(kinds));
            }
            first = first == NULL ? given->edge : first;
        }
        for (size_t c = 0; c < 2; c++) {
            const bool held = (kinds >> (ECBEM_CONDITION_UX + c) & 1U) != 0;
            problem->element_parts[2 * e + c] = held ? ECBEM_PART_DIRICHLET
                                                : ported[mesh->elements[e].segment]
                                                    ? ECBEM_PART_CONTACT
                                                    : ECBEM_PART_NEUMANN;
        }
    }
    return ECBEM_OK;
}

static void find_node_parts(boundary_problem *problem)
{
    const boundary_mesh *mesh = problem->mesh;
    for (size_t e = 0; e < mesh->element_count; e++) {
        for (size_t c = 0; c < 2; c++) {
            const ecbem_boundary_part own = problem->element_parts[2 * e + c];
            const ecbem_boundary_part before =
                problem->element_parts[2 * mesh->elements[e].previous + c];
            for (size_t l = 0; l < mesh->order; l++) {
                problem->node_parts[2 * mesh_node(mesh, e, l) + c] = own;
            }
            if (before == ECBEM_PART_DIRICHLET || own == ECBEM_PART_NEUMANN) {
                problem->node_parts[2 * mesh_node(mesh, e, 0) + c] = before;
            }
        }
    }
}

static void find_extent(boundary_problem *problem)
{
    const boundary_mesh *mesh = problem->mesh;
    point moment = {0, 0};
    double length = 0;
    for (size_t e = 0; e < mesh->element_count; e++) {
        for (size_t l = 0; l <= mesh->order; l++) {
            const double weight = mesh_weight(mesh, e, l);
            const point arm = point_subtract(mesh->nodes[mesh_node(mesh, e, l)], mesh->nodes[0]);
            moment = point_add(moment, point_scale(weight, arm));
            length += weight;
        }
    }
    problem->centre = point_add(mesh->nodes[0], point_scale(1 / length, moment));
    problem->moments = shape_moments(mesh->outline, problem->centre);
    for (size_t i = 0; i < mesh_node_count(mesh); i++) {
        problem->radius = fmax(problem->radius, point_distance(mesh->nodes[i], problem->centre));
    }
}

static void compare(reading *read, double difference, const condition *a, const condition *b,
                    point where)
{
    if (fabs(difference) > read->mismatch) {
        read->mismatch = fabs(difference);
        read->rivals[0] = a != NULL ? a : b;
        read->rivals[1] = a != NULL ? b : NULL;
        read->where = where;
    }
}

static void add_traction(const boundary_problem *problem, ecbem_condition kind, size_t index,
                         size_t local, double value, double *column)
{
    const boundary_mesh *mesh = problem->mesh;
    double direction[2] = {kind == ECBEM_CONDITION_TX, kind == ECBEM_CONDITION_TY};
    if (kind == ECBEM_CONDITION_PRESSURE) {
        /* The normal of the polynomial, so that a uniform pressure gives a uniform stress. */
        const point velocity = mesh_velocity(mesh, index, basis_nodes(mesh->order)[local]);
        const point normal = point_outward(point_unit(velocity));
        direction[0] = -normal.x;
        direction[1] = -normal.y;
    }
    for (size_t c = 0; c < 2; c++) {
        if (problem->element_parts[2 * index + c] != ECBEM_PART_DIRICHLET) {
            column[traction_index(mesh, index, local, c)] += value * direction[c];
        }
    }
}

static ecbem_status add_moment(reading *read, const condition *given, size_t index, double *column)
{
    const boundary_problem *problem = read->problem;
    const boundary_mesh *mesh = problem->mesh;
    for (size_t k = 0; k < 2 * (mesh->order + 1); k++) {
        const point turn =
            point_turn(point_subtract(mesh->nodes[mesh_node(mesh, index, k / 2)], given->centre));
        const double part = k % 2 == 0 ? turn.x : turn.y;
        if (problem->element_parts[2 * index + k % 2] != ECBEM_PART_DIRICHLET) {
            column[traction_index(mesh, index, k / 2, k % 2)] += given->value * part;
        } else if (fabs(part) > AGREEMENT * problem->radius) {
            return FAIL(read->why, ECBEM_ERROR_MODEL,
                        "conflicting conditions on edge '%s' of body '%s': its moment mz needs a "
                        "traction along %c, where the displacement is prescribed; remove one, or "
                        "prescribe the mean displacement",
                        given->edge, read->source->name, "xy"[k % 2]);
        }
    }
    return ECBEM_OK;
}

static ecbem_status evaluate(reading *read, const condition *given, size_t index, double *column)
{
    const boundary_mesh *mesh = read->problem->mesh;
    const bool displaces = given->kind == ECBEM_CONDITION_UX || given->kind == ECBEM_CONDITION_UY;
    const size_t c = given->kind == ECBEM_CONDITION_UY;
    const condition **giver = &read->givers[2 * index + c];
    for (size_t l = 0; l <= mesh->order; l++) {
        const point at = mesh->nodes[mesh_node(mesh, index, l)];
        const bool is_nodal = displaces || read->sampling == SAMPLED_AT_NODES;
        const point towards =
            is_nodal ? at : mesh->nodes[mesh_node(mesh, index, l == 0 ? 1 : l - 1)];
        const double value =
            given->value * (given->profile == NULL
                                ? 1
                                : profile_beside(given->profile, given->context, at, towards));
        if (require_finite(read->why, "its value", value) != ECBEM_OK) {
            return FAIL(read->why, ECBEM_ERROR_MODEL,
                        "the profile of %s on edge '%s' of body '%s' fails at (%g, %g): %s",
                        condition_name(given->kind), given->edge, read->source->name, at.x, at.y,
                        read->why->text);
        }
        double *displacement = &column[traction_index(mesh, index, l, c)];
        if (!displaces) {
            add_traction(read->problem, given->kind, index, l, value, column);
            if (given->kind == ECBEM_CONDITION_PRESSURE && read->source->turns) {
                *matrix_at(read->problem->pressures, index * (mesh->order + 1) + l, read->load) +=
                    value;
            }
        } else if (*giver == NULL) {
            *displacement = value;
        } else {
            compare(read, value - *displacement, *giver, given, at);
        }
    }
    if (displaces) {
        *giver = given;
    }
    return ECBEM_OK;
}

static void move_displacements_to_nodes(reading *read, double *column, double *nodal)
{
    const boundary_mesh *mesh = read->problem->mesh;
    const ecbem_boundary_part *parts = read->problem->element_parts;
    for (size_t k = 0; k < 2 * mesh->element_count; k++) {
        const size_t e = k / 2;
        const size_t c = k % 2;
        const size_t next = mesh->elements[e].next;
        if (parts[k] == ECBEM_PART_DIRICHLET && parts[2 * next + c] == ECBEM_PART_DIRICHLET) {
            compare(read,
                    column[traction_index(mesh, e, mesh->order, c)] -
                        column[traction_index(mesh, next, 0, c)],
                    read->givers[k], read->givers[2 * next + c],
                    mesh->nodes[mesh_node(mesh, next, 0)]);
        }
    }
    for (size_t k = 0; k < 2 * mesh->element_count; k++) {
        for (size_t l = 0; parts[k] == ECBEM_PART_DIRICHLET && l <= mesh->order; l++) {
            double *held = &column[traction_index(mesh, k / 2, l, k % 2)];
            nodal[2 * mesh_node(mesh, k / 2, l) + k % 2] = *held;
            *held = 0;
        }
    }
}

static ecbem_status refuse_mismatch(const reading *read)
{
    const condition *first = read->rivals[0];
    message other;
    if (read->rivals[1] == NULL) {
        message_set(&other, "its neighbour, which that load does not move");
    } else {
        message_set(&other, "edge '%s'", read->rivals[1]->edge);
    }
    return FAIL(read->why, ECBEM_ERROR_MODEL,
                "conflicting conditions on body '%s': at (%g, %g), %s jumps by %g between edge "
                "'%s' and %s; make them agree there, or leave a free edge between them",
                read->source->name, read->where.x, read->where.y, condition_name(first->kind),
                read->mismatch, first->edge, other.text);
}

static void read_volume_loads(const body *source, const name_table *loads, volume_load *sums)
{
    const size_t stretching = source->stretches ? name_table_find(loads, STRETCH_LOAD) : NONE;
    if (stretching != NONE) {
        sums[stretching].stretch = 1;
    }
    for (size_t i = 0; i < source->heating_count; i++) {
        sums[name_table_find(loads, source->heatings[i].load)].heating += source->heatings[i].rise;
    }
    for (size_t i = 0; i < source->force_count; i++) {
        point *sum = &sums[name_table_find(loads, source->forces[i].load)].force;
        *sum = point_add(*sum, point_scale(source->relative_width, source->forces[i].force));
    }
}

static void chain_conditions(const reading *read, const name_table *loads)
{
    for (size_t load = 0; load < loads->count; load++) {
        read->firsts[load] = NONE;
    }
    for (size_t i = read->source->condition_count; i-- > 0;) {
        const condition *given = &read->source->conditions[i];
        if (!condition_is_pin(given->kind)) {
            size_t *first = &read->firsts[name_table_find(loads, given->load)];
            read->nexts[i] = *first;
            *first = i;
        }
    }
}

static ecbem_status read_load(reading *read, size_t load)
{
    const body *source = read->source;
    boundary_problem *problem = read->problem;
    const boundary_mesh *mesh = problem->mesh;
    double *column = matrix_at(problem->tractions, 0, load);
    double *nodal = matrix_at(problem->displacements, 0, load);
    read->load = load;
    read->mismatch = 0;
    read->rivals[0] = NULL;
    for (size_t k = 0; k < 2 * mesh->element_count; k++) {
        read->givers[k] = NULL;
    }
    for (size_t i = read->firsts[load]; i != NONE; i = read->nexts[i]) {
        const condition *given = &source->conditions[i];
        for (size_t e = 0; e < mesh->element_count; e++) {
            if (segment_has_name(segment_of(mesh, e), given->edge)) {
                TRY((given->kind == ECBEM_CONDITION_MZ ? add_moment : evaluate)(read, given, e,
                                                                                column));
            }
        }
    }
    move_displacements_to_nodes(read, column, nodal);
    const double largest = dense_largest(problem->displacements.rows, nodal);
    const bool agrees = read->rivals[0] == NULL || read->mismatch <= AGREEMENT * largest;
    return agrees ? ECBEM_OK : refuse_mismatch(read);
}

ecbem_status boundary_problem_create(const body *source, const boundary_mesh *mesh,
                                     const bool *ported, profile_sampling sampling,
                                     const name_table *loads, arena *pool,
                                     boundary_problem *problem, message *why)
{
    const size_t load_count = loads->count;
    *problem = (boundary_problem){.mesh = mesh,
                                  .solid = body_solid(source, mesh->outline),
                                  .discretisation = source->settings.discretisation,
                                  .load_count = load_count};
    const size_t unknowns = boundary_unknown_count(problem);
    TRY_ALLOCATE(why, pool, problem->element_parts, 2 * mesh->element_count);
    TRY_ALLOCATE(why, pool, problem->node_parts, unknowns);
    TRY_ALLOCATE(why, pool, problem->volume, load_count);
    TRY(matrix_create(pool, unknowns, load_count, &problem->displacements, why));
    TRY(matrix_create(pool, boundary_traction_count(problem), load_count, &problem->tractions,
                      why));
    TRY(source->turns
            ? matrix_create(pool, problem->tractions.rows / 2, load_count, &problem->pressures, why)
            : ECBEM_OK);
    TRY(find_element_parts(source, ported, problem, why));
    find_node_parts(problem);
    find_extent(problem);

    reading read = {.source = source, .problem = problem, .sampling = sampling, .why = why};
    read.givers = arena_allocate(pool, 2 * mesh->element_count, sizeof(const condition *));
    if (read.givers == NULL) {
        return OUT_OF_MEMORY(why);
    }
    TRY_ALLOCATE(why, pool, read.firsts, load_count + source->condition_count);
    read.nexts = read.firsts + load_count;
    chain_conditions(&read, loads);
    read_volume_loads(source, loads, problem->volume);
    for (size_t load = 0; load < load_count; load++) {
        TRY(read_load(&read, load));
    }
    arena_release(pool, read.firsts);
    arena_release(pool, read.givers);
    return ECBEM_OK;
}

double boundary_load_size(const boundary_problem *problem, size_t load)
{
    const double moved =
        dense_largest(problem->displacements.rows, matrix_at(problem->displacements, 0, load)) +
        fabs(problem->volume[load].heating) * dense_largest(3, problem->solid->thermal_strain) *
            problem->radius;
    return moved * material_modulus_along(problem->solid, (point){1, 0}) +
           problem->moments.area * point_norm(problem->volume[load].force) +
           problem->radius *
               dense_largest(problem->tractions.rows, matrix_at(problem->tractions, 0, load));
}
