/* One body on a uniform mesh, taken from its outline to its fields as the solver takes it. */
#ifndef TESTS_BEM_SPECIMEN_H
#define TESTS_BEM_SPECIMEN_H

#include "bem/exact.h"
#include "bem/fields/boundary_field.h"
#include "bem/fields/field.h"
#include "bem/readouts.h"
#include "geometry/sketch.h"

/* Edges named "port" carry unknown forces. A stroke's element count is multiplied by `density`. */
typedef struct specimen {
    size_t order; /* 0 for the paper's discretisation */
    size_t density;
    elastic_constants constants;
    ecbem_plane plane;
    assembly_options options;
    exact_field exact;

    arena pool;
    message why;
    ecbem_subdomain *subdomain;
    body source;
    boundary_mesh mesh;
    boundary_problem problem;
    m_operator condensed;
    assembly_record record;
    double *input;
    boundary_state state;
} specimen;

static inline elastic_constants aluminium(void)
{
    return material_isotropic_constants(70000, 0.35);
}

static inline elastic_constants carbon(double angle)
{
    return (elastic_constants){.young = {140000, 10000, 10000},
                               .poisson = {0.3, 0.3, 0.45},
                               .shear = 5000,
                               .angle = angle};
}

static inline void *allocated(specimen *made, size_t count, size_t size)
{
    void *items = arena_allocate(&made->pool, count, size);
    assert_non_null(items);
    return items;
}

static inline matrix new_matrix(specimen *made, size_t rows, size_t columns)
{
    return matrix_view(allocated(made, rows * columns, sizeof(double)), rows, columns);
}

/* Takes the body "body" of `geometry`, and destroys that. */
static inline void specimen_begin(specimen *made, ecbem_geometry *geometry)
{
    const elastic_constants *given = &made->constants;
    assert_ok(made->order == 0
                  ? ecbem_geometry_set_discretisation(geometry, ECBEM_DISCRETISATION_PAPER)
                  : ecbem_geometry_set_order(geometry, made->order));
    assert_ok(ecbem_subdomain_create(geometry, "body", &made->subdomain));
    ecbem_geometry_destroy(geometry);
    assert_ok(ecbem_subdomain_set_plane(made->subdomain, made->plane));
    assert_ok(ecbem_subdomain_set_expansion(made->subdomain, given->expansion));
    assert_ok(
        given->isotropic
            ? ecbem_subdomain_set_isotropic(made->subdomain, given->young[0], given->poisson[0])
            : ecbem_subdomain_set_orthotropic(made->subdomain, given->young, given->poisson,
                                              given->shear, given->angle));
}

static inline void specimen_add(specimen *made, const char *edge, ecbem_condition kind,
                                double value)
{
    assert_ok(ecbem_subdomain_add_condition(made->subdomain, edge, kind, value, NULL));
}

static inline void specimen_clamp(specimen *made, const char *edge)
{
    specimen_add(made, edge, ECBEM_CONDITION_UX, 0);
    specimen_add(made, edge, ECBEM_CONDITION_UY, 0);
}

static inline ecbem_status specimen_mesh(specimen *made)
{
    const shape *outline = made->source.pieces;
    boundary_mesh *mesh = &made->mesh;
    *mesh = (boundary_mesh){.outline = outline, .order = made->source.settings.order};
    for (size_t i = 0; i < outline->segment_count; i++) {
        const size_t count = larger(made->density, 1) * larger(outline->segments[i].elements, 1);
        TRY_GROW(&made->why, &made->pool, mesh->elements, mesh->element_count + count);
        for (size_t k = 0; k < count; k++) {
            mesh->elements[mesh->element_count++] =
                (element){.segment = i,
                          .from = (double)k / (double)count,
                          .to = (double)(k + 1) / (double)count};
        }
    }
    return mesh_complete(mesh, &made->pool, &made->why);
}

/* The loads are the default one and "other". */
static inline ecbem_status specimen_pose(specimen *made)
{
    static const char *const loads[] = {"", "other"};
    TRY(subdomain_extract(made->subdomain, &made->pool, &made->source, &made->why));
    TRY(specimen_mesh(made));
    const shape *outline = made->mesh.outline;
    bool *ported = NULL;
    TRY_ALLOCATE(&made->why, &made->pool, ported, outline->segment_count);
    for (size_t i = 0; i < outline->segment_count; i++) {
        ported[i] = segment_has_name(&outline->segments[i], "port");
    }
    name_table names = {0};
    for (size_t k = 0; k < COUNT(loads); k++) {
        const char *stored;
        TRY(name_table_add(&names, loads[k], &made->pool, &stored, &made->why));
    }
    return boundary_problem_create(&made->source, &made->mesh, ported, SAMPLED_BY_ELEMENTS, &names,
                                   &made->pool, &made->problem, &made->why);
}

static inline ecbem_status specimen_condense(specimen *made)
{
    return m_operators_build(1, &made->problem, made->options, &made->pool, &made->condensed,
                             &made->record, &made->why);
}

static inline exact_value specimen_exact(const specimen *made, point at)
{
    return made->exact(made->source.solids, at);
}

/* Applies the default load, with the ports at their exact displacement or else at rest. */
static inline void specimen_respond(specimen *made)
{
    const m_operator *condensed = &made->condensed;
    const size_t ports = condensed->port_count;
    double *input = allocated(made, m_operator_input_size(condensed), sizeof(double));
    for (size_t k = 0; made->exact != NULL && k < ports; k++) {
        const size_t unknown = condensed->ports[k];
        const point moved = specimen_exact(made, made->mesh.nodes[unknown / 2]).displacement;
        input[k] = unknown % 2 == 0 ? moved.x : moved.y;
    }
    input[2 * ports] = 1;
    dense_apply(1, condensed->blocks->entries, AS_IS, input, 0, input + ports);
    dense_apply(-1, condensed->port_loads, AS_IS, input + 2 * ports, 1, input + ports);
    made->input = input;
    made->state.displacements = new_matrix(made, boundary_unknown_count(&made->problem), 1).entries;
    made->state.tractions = new_matrix(made, boundary_traction_count(&made->problem), 1).entries;
    m_operator_recover(condensed, input, &made->state);
}

static inline void specimen_solve(specimen *made)
{
    assert_ok(specimen_pose(made));
    assert_ok(specimen_condense(made));
    specimen_respond(made);
}

/* On the normal of the element. */
static inline point exact_traction(const specimen *made, size_t index, size_t local)
{
    const boundary_mesh *mesh = &made->mesh;
    const exact_value value = specimen_exact(made, mesh->nodes[mesh_node(mesh, index, local)]);
    const point n =
        point_outward(point_unit(mesh_velocity(mesh, index, basis_nodes(mesh->order)[local])));
    return (point){value.stress[0] * n.x + value.stress[2] * n.y,
                   value.stress[2] * n.x + value.stress[1] * n.y};
}

static inline double exact_ux(double x, double y, void *context)
{
    return specimen_exact(context, (point){x, y}).displacement.x;
}

static inline double exact_uy(double x, double y, void *context)
{
    return specimen_exact(context, (point){x, y}).displacement.y;
}

/* Edges named "held" take the exact displacement, and those without a name the exact traction. */
static inline void specimen_solve_exact(specimen *made, ecbem_geometry *geometry)
{
    specimen_begin(made, geometry);
    assert_ok(ecbem_subdomain_add_varying_condition(made->subdomain, "held", ECBEM_CONDITION_UX,
                                                    exact_ux, made, NULL));
    assert_ok(ecbem_subdomain_add_varying_condition(made->subdomain, "held", ECBEM_CONDITION_UY,
                                                    exact_uy, made, NULL));
    assert_ok(specimen_pose(made));
    const boundary_mesh *mesh = &made->mesh;
    for (size_t e = 0; e < mesh->element_count; e++) {
        for (size_t l = 0;
             made->problem.element_parts[2 * e] == ECBEM_PART_NEUMANN && l <= mesh->order; l++) {
            const point traction = exact_traction(made, e, l);
            *matrix_at(made->problem.tractions, traction_index(mesh, e, l, 0), 0) = traction.x;
            *matrix_at(made->problem.tractions, traction_index(mesh, e, l, 1), 0) = traction.y;
        }
    }
    assert_ok(specimen_condense(made));
    specimen_respond(made);
}

static inline void specimen_end(specimen *made)
{
    ecbem_subdomain_destroy(made->subdomain);
    arena_free(&made->pool);
}

/* Unlike fmax(), it keeps a NaN. */
static inline double worse(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

static inline double largest_displacement(const specimen *made)
{
    return dense_largest(boundary_unknown_count(&made->problem), made->state.displacements);
}

/* The largest error at a node, over the largest displacement. */
static inline double displacement_error(const specimen *made)
{
    double error = 0;
    for (size_t i = 0; i < mesh_node_count(&made->mesh); i++) {
        const point found = {made->state.displacements[2 * i],
                             made->state.displacements[2 * i + 1]};
        error = worse(
            error, point_distance(found, specimen_exact(made, made->mesh.nodes[i]).displacement));
    }
    return error / largest_displacement(made);
}

static inline double traction_error(const specimen *made)
{
    const size_t points = made->mesh.order + 1;
    double error = 0;
    for (size_t i = 0; i < points * made->mesh.element_count; i++) {
        const point found = {made->state.tractions[2 * i], made->state.tractions[2 * i + 1]};
        error = worse(error, point_distance(found, exact_traction(made, i / points, i % points)));
    }
    return error;
}

static inline double stress_error(const specimen *made, point at, const double stress[3])
{
    const exact_value value = specimen_exact(made, at);
    double error = 0;
    for (size_t k = 0; k < 3; k++) {
        error = worse(error, fabs(stress[k] - value.stress[k]));
    }
    return error;
}

static inline double boundary_stress_error(const specimen *made)
{
    const size_t nodes = made->mesh.order + 1;
    double *stresses = test_calloc(3 * nodes * made->mesh.element_count, sizeof(double));
    boundary_stresses(&made->problem, &made->state, stresses);
    double error = 0;
    for (size_t k = 0; k < nodes * made->mesh.element_count; k++) {
        const point where = made->mesh.nodes[mesh_node(&made->mesh, k / nodes, k % nodes)];
        error = worse(error, stress_error(made, where, stresses + 3 * k));
    }
    test_free(stresses);
    return error;
}

static inline exact_value specimen_sample(specimen *made, point at)
{
    double moved[2];
    exact_value value;
    assert_ok(field_sample(
        &made->problem,
        (field_request){1, &made->state, 1, (double[]){at.x, at.y}, moved, value.stress, 1},
        &made->why));
    value.displacement = (point){moved[0], moved[1]};
    return value;
}

/* The worse of the error in stress and the relative error in displacement. */
static inline double sample_error(specimen *made, point at)
{
    const exact_value value = specimen_sample(made, at);
    return worse(stress_error(made, at, value.stress),
                 point_distance(value.displacement, specimen_exact(made, at).displacement) /
                     largest_displacement(made));
}

/* At `depth` element lengths under the ends and two inner points of every element. */
static inline double error_at_depth(specimen *made, double depth)
{
    static const double places[] = {0, 0.1, 0.5};
    double error = 0;
    for (size_t e = 0; e < made->mesh.element_count; e++) {
        const element *piece = &made->mesh.elements[e];
        const curve *path = &made->mesh.outline->segments[piece->segment].path;
        for (size_t i = 0; i < COUNT(places); i++) {
            const point inward = point_outward(mesh_velocity(&made->mesh, e, places[i]));
            const point at = point_subtract(curve_at(path, element_parameter(piece, places[i])),
                                            point_scale(depth, inward));
            if (field_contains(&made->mesh, at)) {
                error = worse(error, sample_error(made, at));
            }
        }
    }
    return error;
}

/* Fills tx, ty, ux and uy, integrated over an edge, and returns its length. */
static inline double edge_integrals(specimen *made, const char *edge, double integrals[4])
{
    const matrix functionals = new_matrix(made, m_operator_input_size(&made->condensed), 4);
    double length = 0;
    matrix weights;
    assert_ok(readouts_weigh_edge(&made->problem, edge, NULL, &made->pool, &weights, &length,
                                  &made->why));
    readouts_add_edge(&made->condensed, matrix_block(weights, 0, 0, weights.rows, 2), functionals);
    dense_apply(1, functionals, TRANSPOSED, made->input, 0, integrals);
    return length;
}

static inline ecbem_geometry *box_body(placement view, point size)
{
    ecbem_geometry *geometry = new_body("body");
    draw_box(geometry, view, (point){0, 0}, size);
    return geometry;
}

/* A bar of 4 by 1 with every kind of edge. */
static inline ecbem_geometry *bar_body(placement view)
{
    ecbem_geometry *geometry = new_body("body");
    LOOP(geometry, view, {{0, -0.5}, "port", .elements = 2}, {{2, -0.5}, .elements = 2},
         {{4, -0.5}}, {{4, 0.5}, .elements = 4}, {{0, 0.5}, "held"});
    return geometry;
}

/* A quarter of Lame's tube. */
static inline ecbem_geometry *tube_body(void)
{
    ecbem_geometry *geometry = new_body("body");
    LOOP(geometry, PLAIN, {{1, 0}, "held"}, {{2, 0}, .arc = true, .elements = 2}, {{0, 2}, "port"},
         {{0, 1}, .arc = true, .elements = 2});
    return geometry;
}

/* A square of 6 by 6 around Kirsch's hole. */
static inline ecbem_geometry *plate_body(void)
{
    ecbem_geometry *geometry = new_body("body");
    LOOP(geometry, PLAIN, {{-3, -3}, "port", .elements = 2}, {{3, -3}, .elements = 2},
         {{3, 3}, .elements = 2}, {{-3, 3}, "held", .elements = 2});
    draw_circle(geometry, PLAIN, NULL, (point){0, 0}, 1);
    return geometry;
}

#endif
