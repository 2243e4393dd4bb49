/* The integrals that a point sees do not depend on the solution. So they are taken once, and one
 * product of matrices gives the field in every state. */
#include "bem/fields/field.h"

#include "bem/fields/boundary_field.h"
#include "bem/integrals.h"
#include "core/threads.h"
#include "geometry/proximity.h"

#include <float.h>

/* A point this close to the outline, as a share of the body's size, is on it. */
static const double ON_OUTLINE = 1e-9;
/* Strains jump between elements by the error of the mesh, and the integrals magnify a jump by the
 * logarithm of the distance to it. So stress is interpolated across a skin of this depth, as a
 * share of an element. A point in the skin takes panels shorter than SKIN_PANEL. */
static const double SKIN = 0.01;
static const double SKIN_PANEL = 0.1;

enum {
    POINTS_AT_ONCE = 24, /* a strip of a matrix product */
    MOMENTS_FOR_A_THREAD = 1 << 15
};

/* How the field at a point is found: by its own integrals, or from the boundary point `foot`. */
typedef struct approach {
    bool is_in_skin;
    collocation_point foot;
    point offset; /* from there */
    double share; /* of the way to the depth at which the integrals were taken */
} approach;

/* The points that one thread has in hand, from number `first`. */
typedef struct batch {
    size_t first;
    size_t count;
    approach approaches[POINTS_AT_ONCE];
    /* A column for each. */
    matrix values;
    matrix slopes;
    /* A row for each. */
    matrix displacements;
    matrix gradients;
} batch;

typedef struct sampler {
    const boundary_problem *problem;
    field_request asked;
    kernel green;
    const quadrature *rules;
    interior_routine *interior;
    panel *panels;
    /* What multiplies the moments: two columns for each state, and STROH_SIZE. */
    matrix for_displacements;
    matrix for_gradients;
    batch *batches; /* one for each thread */
} sampler;

bool field_contains(const boundary_mesh *mesh, point where)
{
    const shape *outline = mesh->outline;
    bool inside = false;
    double size = 0;
    for (size_t i = 0; i < outline->segment_count; i++) {
        inside ^= curve_crosses_ray(&outline->segments[i].path, where);
        size = fmax(size, point_distance(outline->segments[i].path.start, mesh->nodes[0]));
    }
    const double rounding = ON_OUTLINE * size + 8 * DBL_EPSILON * point_norm(mesh->nodes[0]);
    for (size_t i = 0; !inside && i < outline->segment_count; i++) {
        const curve *path = &outline->segments[i].path;
        inside = boxes_meet(curve_box(path, rounding), box_around(where, 0)) &&
                 curve_distance(path, where) <= rounding;
    }
    return inside;
}

/* A displacement that is taken out of the integrals, where its rounding would swamp strains. */
static point drift_of(const sampler *field, size_t state)
{
    return elastic_displacement(field->problem, &field->asked.states[state], 0);
}

/* `row` is that of the first integrand. `density` is the coefficient of one Legendre polynomial in
 * the derivative of w, and `moved` that in the displacement. */
static void weigh_moments(const sampler *field, size_t state, size_t row, point moved,
                          const double density[STROH_SIZE])
{
    for (size_t i = 0; i < STROH_SIZE; i++) {
        for (size_t k = 0; k < INTEGRANDS; k++) {
            double weight = k == DOUBLE_LAYER ? density[i] : 0;
            for (size_t j = 0; k < SCALAR_KERNELS && j < STROH_SIZE; j++) {
                weight += field->green.gamma[k][i][j] * density[j];
            }
            *matrix_at(field->for_gradients, row + k * MAX_NODES, STROH_SIZE * state + i) = weight;
            if (i < STRESS_FUNCTION) {
                *matrix_at(field->for_displacements, row + k * MAX_NODES, 2 * state + i) =
                    k < SCALAR_KERNELS ? -weight
                    : i == 0           ? moved.x
                                       : moved.y;
            }
        }
    }
}

static void expand_solution(const sampler *field, size_t state)
{
    const boundary_mesh *mesh = field->problem->mesh;
    const boundary_state *solution = &field->asked.states[state];
    const point drift = drift_of(field, state);
    const double(*values)[MAX_NODES] = field->rules->values;
    for (size_t e = 0; e < mesh->element_count; e++) {
        double nodal[MAX_NODES][STROH_SIZE];
        point moved[MAX_NODES];
        nodal_derivatives(field->problem, solution, e, nodal);
        for (size_t l = 0; l <= mesh->order; l++) {
            moved[l] = point_subtract(
                elastic_displacement(field->problem, solution, mesh_node(mesh, e, l)), drift);
        }
        for (size_t b = 0; b <= mesh->order; b++) {
            point term = {0, 0};
            double density[STROH_SIZE] = {0};
            for (size_t l = 0; l <= mesh->order; l++) {
                term = point_add(term, point_scale(values[b][l], moved[l]));
                for (size_t j = 0; j < STROH_SIZE; j++) {
                    density[j] += values[b][l] * nodal[l][j];
                }
            }
            weigh_moments(field, state, e * INTERIOR_MOMENTS + b, term, density);
        }
    }
}

/* The point of the elements that stands for the nearest point of the true outline. */
static collocation_point nearest_on_outline(const boundary_mesh *mesh, point where)
{
    if (mesh->is_piece) {
        const mesh_place place = mesh_nearest_place(mesh, where, true);
        return (collocation_point){place.element, place.t};
    }
    const shape *outline = mesh->outline;
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < outline->segment_count; i++) {
        const double distance = curve_distance(&outline->segments[i].path, where);
        nearest = distance < least ? i : nearest;
        least = fmin(least, distance);
    }
    const double parameter = curve_nearest(&outline->segments[nearest].path, where);
    const element *piece = mesh->elements;
    while (piece->segment != nearest || piece->to < fmin(parameter, 1)) {
        piece++;
    }
    return (collocation_point){(size_t)(piece - mesh->elements),
                               (parameter - piece->from) / (piece->to - piece->from)};
}

static point point_at(const sampler *field, size_t index)
{
    const double *pair = field->asked.points + 2 * index;
    return (point){pair[0], pair[1]};
}

static bool integrate(const sampler *field, point where, interior_moments *moments)
{
    return field->interior(&field->green, &field->rules->regular[MOST_LANES],
                           field->problem->mesh->element_count, field->panels, where, moments);
}

static approach find_approach(const sampler *field, point where, interior_moments *moments)
{
    const bool inside = integrate(field, where, moments);
    if (inside && moments->finest > SKIN_PANEL) {
        return (approach){0};
    }
    const boundary_mesh *mesh = field->problem->mesh;
    const collocation_point foot = nearest_on_outline(mesh, where);
    const point surface = mesh_position(mesh, foot.element, foot.t);
    const point offset = point_subtract(where, surface);
    if (!inside) {
        /* It is on the elements, or in the sliver between them and the true outline. */
        return (approach){true, foot, offset, 0};
    }
    const point skin = point_scale(-SKIN, point_outward(mesh_velocity(mesh, foot.element, foot.t)));
    if (point_norm(offset) >= point_norm(skin)) {
        return (approach){0};
    }
    if (integrate(field, point_add(surface, skin), moments)) {
        return (approach){true, foot, offset, point_dot(offset, skin) / point_dot(skin, skin)};
    }
    /* The body is thinner there than its skin. */
    (void)integrate(field, where, moments);
    return (approach){0};
}

/* Returns the elastic displacement. `gradient` comes as that at the depth of the skin. */
static point continue_from_boundary(const sampler *field, const boundary_state *solution,
                                    approach way, double gradient[STROH_SIZE])
{
    const boundary_mesh *mesh = field->problem->mesh;
    double outer[STROH_SIZE];
    double mean[STROH_SIZE];
    boundary_gradient(field->problem, solution, &field->green, way.foot.element, way.foot.t, outer);
    for (size_t j = 0; j < STROH_SIZE; j++) {
        const double rise = way.share == 0 ? 0 : way.share * (gradient[j] - outer[j]);
        mean[j] = outer[j] + rise / 2;
        gradient[j] = outer[j] + rise;
    }
    double change[STROH_SIZE];
    double shapes[MAX_NODES];
    kernel_derivative_along(&field->green, way.offset, mean, change);
    basis_values(mesh->order, way.foot.t, shapes);
    point moved = {change[0], change[1]};
    for (size_t l = 0; l <= mesh->order; l++) {
        const size_t node = mesh_node(mesh, way.foot.element, l);
        moved = point_add(
            moved, point_scale(shapes[l], elastic_displacement(field->problem, solution, node)));
    }
    return moved;
}

static void hand_out(const sampler *field, const batch *own, size_t state)
{
    const field_request *asked = &field->asked;
    const boundary_state *solution = &asked->states[state];
    const point drift = drift_of(field, state);
    for (size_t i = 0; i < own->count; i++) {
        const point where = point_at(field, own->first + i);
        const size_t place = state * asked->point_count + own->first + i;
        const point moved = {*matrix_at(own->displacements, i, 2 * state),
                             *matrix_at(own->displacements, i, 2 * state + 1)};
        double gradient[STROH_SIZE];
        for (size_t j = 0; j < STROH_SIZE; j++) {
            gradient[j] = *matrix_at(own->gradients, i, STROH_SIZE * state + j);
        }
        const point elastic =
            own->approaches[i].is_in_skin
                ? continue_from_boundary(field, solution, own->approaches[i], gradient)
                : point_add(drift, moved);
        if (asked->displacements != NULL) {
            const point known = boundary_particular(field->problem, solution->volume, where);
            asked->displacements[2 * place] = elastic.x + known.x;
            asked->displacements[2 * place + 1] = elastic.y + known.y;
        }
        if (asked->stresses != NULL) {
            stress_of_gradient(field->problem, solution, &field->green, where, gradient,
                               &asked->stresses[3 * place]);
        }
    }
}

static void apply_moments(matrix weights, matrix moments, size_t count, matrix result)
{
    dense_multiply(1, matrix_block(moments, 0, 0, moments.rows, count), TRANSPOSED, weights, AS_IS,
                   0, matrix_block(result, 0, 0, count, result.columns));
}

static void sample_batch(void *context, size_t number, size_t thread)
{
    const sampler *field = context;
    batch *own = &field->batches[thread];
    own->first = number * POINTS_AT_ONCE;
    own->count = smaller(POINTS_AT_ONCE, field->asked.point_count - own->first);
    for (size_t i = 0; i < own->count; i++) {
        interior_moments moments = {matrix_at(own->values, 0, i), matrix_at(own->slopes, 0, i), 1};
        own->approaches[i] = find_approach(field, point_at(field, own->first + i), &moments);
    }
    apply_moments(field->for_displacements, own->values, own->count, own->displacements);
    apply_moments(field->for_gradients, own->slopes, own->count, own->gradients);
    for (size_t state = 0; state < field->asked.state_count; state++) {
        hand_out(field, own, state);
    }
}

static ecbem_status make_room(sampler *field, size_t threads, arena *scratch, message *why)
{
    const size_t elements = field->problem->mesh->element_count;
    const size_t rows = INTERIOR_MOMENTS * elements;
    const size_t states = field->asked.state_count;
    const size_t points = smaller(field->asked.point_count, POINTS_AT_ONCE);
    TRY_ALLOCATE(why, scratch, field->panels, elements);
    TRY_ALLOCATE(why, scratch, field->batches, threads);
    for (batch *own = field->batches; own < field->batches + threads; own++) {
        TRY(matrix_create(scratch, rows, points, &own->values, why));
        TRY(matrix_create(scratch, rows, points, &own->slopes, why));
        TRY(matrix_create(scratch, points, 2 * states, &own->displacements, why));
        TRY(matrix_create(scratch, points, STROH_SIZE * states, &own->gradients, why));
    }
    TRY(matrix_create(scratch, rows, 2 * states, &field->for_displacements, why));
    return matrix_create(scratch, rows, STROH_SIZE * states, &field->for_gradients, why);
}

static void expand_task(void *context, size_t state, size_t thread)
{
    (void)thread;
    expand_solution(context, state);
}

static ecbem_status sample_all(sampler *field, arena *scratch, message *why)
{
    const boundary_mesh *mesh = field->problem->mesh;
    const size_t batches = (field->asked.point_count + POINTS_AT_ONCE - 1) / POINTS_AT_ONCE;
    const size_t useful = 1 + field->asked.point_count * INTERIOR_MOMENTS * mesh->element_count /
                                  MOMENTS_FOR_A_THREAD;
    const size_t threads = larger(smaller(field->asked.threads, smaller(useful, batches)), 1);
    TRY(make_room(field, threads, scratch, why));
    for (size_t e = 0; e < mesh->element_count; e++) {
        field->panels[e] = panel_of_element(&field->green, mesh, e);
    }
    parallel_for(field->asked.state_count, threads, expand_task, field);
    parallel_for(batches, threads, sample_batch, field);
    return ECBEM_OK;
}

ecbem_status field_sample(const boundary_problem *problem, field_request asked, message *why)
{
    sampler field = {.problem = problem,
                     .asked = asked,
                     .green = kernel_create(problem->solid, problem->radius),
                     .rules = quadrature_of_order(problem->mesh->order),
                     .interior = vector_path_routines(ECBEM_VECTOR_AUTOMATIC).interior};
    arena scratch = {0};
    const ecbem_status status = sample_all(&field, &scratch, why);
    arena_free(&scratch);
    return status;
}
