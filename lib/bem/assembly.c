#include "bem/assembly.h"

#include "core/host.h"

#include <float.h>
#include <omp.h>

enum {
    /* A thread takes this many elements at a time. */
    RUN = 16,
    /* Fewer pairs of nodes than this are integrated before a thread is awake. */
    PAIRS_FOR_A_THREAD = 200000
};

/* How far into its elements the two equations of a node move, as a share of their length. */
static const double INSET = 0.25;

static bool has_two_equations(const boundary_problem *problem, size_t unknown)
{
    const size_t index = unknown / 2;
    const size_t c = unknown % 2;
    const size_t before = problem->mesh->elements[index].previous;
    return problem->element_parts[unknown] != ECBEM_PART_NEUMANN &&
           problem->element_parts[2 * before + c] != ECBEM_PART_NEUMANN &&
           boundary_traction_may_jump(problem, index, c);
}

double assembly_bytes(const boundary_problem *problem)
{
    const double unknowns = (double)boundary_unknown_count(problem);
    return (is_collocated(problem) ? 3 : 2) * unknowns * unknowns * sizeof(double);
}

static bool is_translated(const boundary_problem *a, const boundary_problem *b)
{
    const point *nodes[2] = {a->mesh->nodes, b->mesh->nodes};
    const double rounding =
        16 * DBL_EPSILON * (point_norm(a->centre) + point_norm(b->centre) + 2 * a->radius);
    for (size_t i = 0; i < mesh_node_count(a->mesh); i++) {
        if (point_distance(point_subtract(nodes[0][i], nodes[0][0]),
                           point_subtract(nodes[1][i], nodes[1][0])) > rounding) {
            return false;
        }
    }
    return true;
}

bool assembly_serves_both(const boundary_problem *a, const boundary_problem *b)
{
    bool same = a->discretisation == b->discretisation && a->mesh->order == b->mesh->order &&
                a->mesh->element_count == b->mesh->element_count &&
                material_same_elasticity(a->solid, b->solid) && is_translated(a, b);
    for (size_t e = 0; same && e < a->mesh->element_count; e++) {
        same = a->mesh->elements[e].next == b->mesh->elements[e].next;
    }
    for (size_t i = 0; same && is_collocated(a) && i < boundary_unknown_count(a); i++) {
        same = has_two_equations(a, i) == has_two_equations(b, i);
    }
    return same;
}

static double *take_array(const integration_mesh *layout, double **room)
{
    *room += layout->stride;
    return *room - layout->stride;
}

static ecbem_status allocate_arrays(integration_mesh *layout, arena *pool, message *why)
{
    double *room = NULL;
    TRY_ALLOCATE(why, pool, room, (2 * (1 + MAX_NODES + MAX_ORDER) + 1) * layout->stride);
    for (size_t i = 0; i < 2; i++) {
        layout->origins[i] = take_array(layout, &room);
        for (size_t k = 0; k < MAX_NODES; k++) {
            layout->terms[k][i] = take_array(layout, &room);
        }
        for (size_t k = 0; k < MAX_ORDER; k++) {
            layout->sizes[i][k] = take_array(layout, &room);
        }
    }
    layout->chords = take_array(layout, &room);
    return ECBEM_OK;
}

static void spread_panel(const integration_mesh *layout, const panel *piece, size_t lane)
{
    layout->origins[0][lane] = piece->origin.x;
    layout->origins[1][lane] = piece->origin.y;
    for (size_t k = 0; k < MAX_NODES; k++) {
        layout->terms[k][0][lane] = piece->terms[k].x;
        layout->terms[k][1][lane] = piece->terms[k].y;
    }
    for (size_t k = 0; k < MAX_ORDER; k++) {
        layout->sizes[0][k][lane] = piece->sizes[0][k];
        layout->sizes[1][k][lane] = piece->sizes[1][k];
    }
    layout->chords[lane] = 2 * point_norm(piece->terms[1]);
}

static ecbem_status lay_out(const boundary_problem *problem, arena *pool, integration_mesh *layout,
                            message *why)
{
    const boundary_mesh *mesh = problem->mesh;
    quadrature *rules = NULL;
    TRY_ALLOCATE(why, pool, rules, 1);
    quadrature_create(mesh->order, rules);
    /* An odd number of cache lines keeps the arrays out of each other's cache sets. */
    const size_t vectors = ((mesh->element_count + MOST_LANES - 1) / MOST_LANES) | 1U;
    *layout = (integration_mesh){.mesh = mesh,
                                 .rules = rules,
                                 .green = kernel_create(problem->solid, problem->radius),
                                 .stride = vectors * MOST_LANES};
    TRY_ALLOCATE(why, pool, layout->panels, mesh->element_count);
    TRY(allocate_arrays(layout, pool, why));
    for (size_t e = 0; e < mesh->element_count; e++) {
        layout->panels[e] = panel_of_element(&layout->green, mesh, e);
    }
    for (size_t lane = 0; lane < layout->stride; lane++) {
        spread_panel(layout, &layout->panels[smaller(lane, mesh->element_count - 1)], lane);
    }
    return ECBEM_OK;
}

static size_t run_count(const boundary_mesh *mesh)
{
    return (mesh->element_count + RUN - 1) / RUN;
}

/* The node at the end of a run, or of a loop, belongs to an element that is written apart. */
static bool ends_run(const boundary_mesh *mesh, size_t index)
{
    return mesh->elements[index].next != index + 1 || (index + 1) % RUN == 0;
}

static size_t run_end_number(const boundary_mesh *mesh, size_t index)
{
    return index / RUN + mesh->elements[index].loop;
}

static ecbem_status prepare_galerkin(assembly *job, message *why)
{
    const size_t n = boundary_unknown_count(job->problem);
    const boundary_mesh *mesh = job->problem->mesh;
    const size_t end_count = run_end_number(mesh, mesh->element_count - 1) + 1;
    matrix triangles;
    TRY(matrix_create(&job->pool, n, 2 * end_count, &job->run_ends, why));
    /* V and D share an array. Each has its 2 by 2 blocks on the diagonal whole. */
    TRY(matrix_create(&job->pool, n + 2, n, &triangles, why));
    job->galerkin.single_layer = matrix_block(triangles, 0, 0, n, n);
    job->galerkin.hypersingular = matrix_block(triangles, 2, 0, n, n);
    return matrix_create(&job->pool, n, n, &job->galerkin.coupling, why);
}

static ecbem_status prepare_collocation(assembly *job, message *why)
{
    const size_t n = boundary_unknown_count(job->problem);
    TRY_ALLOCATE(why, &job->pool, job->first_equations, n + 1);
    for (size_t i = 0; i < n; i++) {
        job->first_equations[i + 1] =
            job->first_equations[i] + (has_two_equations(job->problem, i) ? 2 : 1);
    }
    const size_t equations = job->first_equations[n];
    TRY(matrix_create(&job->pool, n, equations, &job->collocation.displacements, why));
    return matrix_create(&job->pool, boundary_traction_count(job->problem), equations,
                         &job->collocation.tractions, why);
}

ecbem_status assembly_prepare(const boundary_problem *problem, assembly *job, message *why)
{
    job->problem = problem;
    TRY(lay_out(problem, &job->pool, &job->layout, why));
    return is_collocated(problem) ? prepare_collocation(job, why) : prepare_galerkin(job, why);
}

static void assemble_element(const assembly *job, const vector_routines *routines, size_t index,
                             double *row)
{
    const boundary_mesh *mesh = job->problem->mesh;
    const matrix end =
        ends_run(mesh, index)
            ? node_columns(job->run_ends, run_end_number(mesh, index))
            : node_columns(job->galerkin.hypersingular, mesh_node(mesh, index, mesh->order));
    routines->element_row(&job->layout, index, row);
    routines->write_columns(&job->layout, index, !ends_run(mesh, mesh->elements[index].previous),
                            end, row, &job->galerkin);
}

static void add_run_ends(const assembly *job)
{
    const boundary_mesh *mesh = job->problem->mesh;
    for (size_t e = 0; e < mesh->element_count; e++) {
        if (!ends_run(mesh, e)) {
            continue;
        }
        const size_t first = 2 * mesh_node(mesh, e, mesh->order);
        const matrix end = node_columns(job->run_ends, run_end_number(mesh, e));
        for (size_t c = 0; c < 2; c++) {
            for (size_t i = first; i < end.rows; i++) {
                *matrix_at(job->galerkin.hypersingular, i, first + c) += *matrix_at(end, i, c);
            }
        }
    }
}

static void assemble_node(const assembly *job, const vector_routines *routines, size_t node,
                          double *row)
{
    const collocation_point places[] = {
        {node, 0}, {node, INSET}, {job->problem->mesh->elements[node].previous, 1 - INSET}};
    const size_t *first = &job->first_equations[2 * node];
    for (size_t place = 0; place < sizeof places / sizeof *places; place++) {
        bool integrated = false;
        for (size_t c = 0; c < 2; c++) {
            if ((first[c + 1] - first[c] == 1) != (place == 0)) {
                continue;
            }
            if (!integrated) {
                routines->point_row(&job->layout, places[place], row);
                integrated = true;
            }
            routines->write_equation(&job->layout, c, first[c] + place / 2, row, &job->collocation);
        }
    }
}

/* Every thread of the team calls this. */
static void share_work(size_t count, const assembly *jobs, const vector_routines *routines,
                       double *row)
{
    const fenv_t host = host_use_default_arithmetic();
    const size_t team = (size_t)omp_get_num_threads();
    for (const assembly *job = jobs; job < jobs + count; job++) {
        const boundary_mesh *mesh = job->problem->mesh;
        const size_t share = (run_count(mesh) + team - 1) / team;
#pragma omp for schedule(dynamic) nowait
        for (size_t task = 0; task < share * team; task++) {
            /* Runs that are written at once lie far apart, so that their pages do not fault twice.
             */
            const size_t first = RUN * (task % team * share + task / team);
            for (size_t e = first; e < smaller(first + RUN, mesh->element_count); e++) {
                (is_collocated(job->problem) ? assemble_node : assemble_element)(job, routines, e,
                                                                                 row);
            }
        }
    }
    host_restore_arithmetic(&host);
}

ecbem_status assembly_run(size_t count, const assembly *jobs, assembly_options options,
                          message *why)
{
    size_t pairs = 0;
    size_t stride = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t nodes = mesh_node_count(jobs[i].problem->mesh);
        pairs += nodes * nodes;
        stride = larger(stride, jobs[i].layout.stride);
    }
    const size_t allowed = options.threads > 0 ? options.threads : (size_t)omp_get_max_threads();
    const size_t threads = smaller(allowed, 1 + pairs / PAIRS_FOR_A_THREAD);
    const vector_routines routines = vector_path_routines(options.path);

    arena scratch = {0};
    matrix rows;
    TRY(matrix_create(&scratch, ROW_ARRAYS * stride, threads, &rows, why));
#pragma omp parallel num_threads((int)threads)
    share_work(count, jobs, &routines, matrix_at(rows, 0, (size_t)omp_get_thread_num()));
    arena_free(&scratch);
    for (size_t i = 0; i < count; i++) {
        if (!is_collocated(jobs[i].problem)) {
            add_run_ends(&jobs[i]);
        }
    }
    return ECBEM_OK;
}

ecbem_status assembly_refuse(const boundary_problem *problem, message *why)
{
    return FAIL(why, ECBEM_ERROR_MODEL,
                "the boundary equations of body '%s' are singular to rounding: it is too slender, "
                "or its curved elements cross; refine the mesh there, or divide the body",
                problem->mesh->outline->body);
}
