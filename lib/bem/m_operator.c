/* Builds the M-operators of a model: small pieces are assembled together, and copies only once. */
#include "bem/m_operator.h"

#include "bem/collocation.h"
#include "bem/galerkin.h"
#include "bem/response.h"
#include "core/host.h"
#include "core/lists.h"
#include "core/threads.h"
#include "linear/blas_buffers.h"

#include <stdlib.h>

/* A batch of pieces is assembled as soon as their matrices take this much for each thread. The
 * next batch then finds its memory mapped, and much of it in the cache. */
static const double BATCH_BYTES = 2e6;
/* Smaller matrices are condensed before a thread is awake. */
static const double BYTES_FOR_A_THREAD = 1e6;
/* The radii of copies agree far better than this. */
static const double SAME_RADIUS = 1e-9;

typedef struct piece_task {
    size_t part;
    size_t piece;
    boundary_problem shape;
    struct piece_task *next; /* that has the same matrices */
    piece_loads loads;
} piece_task;

/* What one thread makes of one assembly. */
typedef struct job_result {
    piece_task *first;
    arena kept;
    ecbem_status status;
    message why;
} job_result;

typedef struct builder {
    size_t count;
    const boundary_problem *problems;
    assembly_options options;
    arena *pool;
    m_operator *operators;
    assembly_record *record;
    message *why;
    arena scratch;
    matrix *forces; /* of the prescribed tractions on each body */
    size_t task_count;
    piece_task *tasks;
    size_t job_count;
    assembly *jobs;
    job_result *results;
    size_t first_of_batch;
} builder;

/* Of the ports of a piece, it takes those on the cuts and the same share of the rest as of the
 * whole. */
void m_operator_memory(const boundary_problem *problem, double *kept, double *passing)
{
    const double entry = sizeof(double);
    const double share = boundary_turns(problem)
                             ? 1
                             : (double)boundary_count_part(problem, ECBEM_PART_CONTACT) /
                                   (double)boundary_unknown_count(problem);
    *kept = (double)(boundary_traction_count(problem) * sizeof(traction_rule));
    *passing = 0;
    for (size_t piece = 0; piece < boundary_piece_count(problem); piece++) {
        const boundary_problem own = boundary_piece(problem, piece);
        const double unknowns = (double)boundary_unknown_count(&own);
        double ports = 0;
        for (size_t index = 0; index < own.mesh->element_count; index++) {
            ports += (own.mesh->elements[index].segment == NONE ? 2 : 2 * share) *
                     (double)own.mesh->order;
        }
        const double inputs = ports + (double)problem->load_count;
        const double matrices = assembly_bytes(&own);
        const double derived = entry * unknowns * inputs;
        *kept += derived + (is_collocated(problem) ? entry * ports * ports : 0);
        /* In the Galerkin method B is freed before anything is kept, and the factor of the free
         * unknowns comes after. */
        *passing =
            fmax(*passing,
                 is_collocated(problem)
                     ? matrices + entry * unknowns * (2 * inputs + fmax(unknowns, 4 * inputs))
                     : fmax(matrices - derived, matrices / 2 + entry * pow(unknowns - ports, 2)));
    }
}

/* It is bilinear in the four numbers of a volume load. */
static ecbem_status add_particular_energy(builder *build, m_operator *condensed)
{
    static const volume_load UNITS[] = {
        {.heating = 1}, {.stretch = 1}, {.force.x = 1}, {.force.y = 1}};
    const boundary_problem *problem = condensed->problem;
    matrix shares;
    matrix energies;
    TRY(matrix_create(&build->scratch, COUNT(UNITS), problem->load_count, &shares, build->why));
    TRY(matrix_create(&build->scratch, COUNT(UNITS), problem->load_count, &energies, build->why));
    for (size_t load = 0; load < problem->load_count; load++) {
        const volume_load own = problem->volume[load];
        const double numbers[] = {own.heating, own.stretch, own.force.x, own.force.y};
        for (size_t k = 0; k < COUNT(UNITS); k++) {
            *matrix_at(shares, k, load) = numbers[k];
            *matrix_at(energies, k, load) =
                particular_energy(problem->solid, &problem->moments, UNITS[k], own);
        }
    }
    return form_add_product(&condensed->load_energy, 1, shares, energies, TRANSPOSED, build->pool,
                            build->why);
}

static ecbem_status keep_whole(matrix stiffness, arena *pool, stiffness_block *block, message *why)
{
    TRY(matrix_create(pool, stiffness.rows, stiffness.columns, &block->entries, why));
    matrix_copy(stiffness, block->entries);
    return ECBEM_OK;
}

/* Condenses every piece that one assembled job serves. */
static ecbem_status condense(const builder *build, assembly *job, job_result *result)
{
    matrix stiffness = {0};
    if (!is_collocated(job->problem)) {
        TRY(galerkin_stiffness(job, &stiffness, &result->why));
    }
    for (piece_task *task = result->first; task != NULL; task = task->next) {
        m_operator *condensed = &build->operators[task->part];
        arena scratch = {0};
        const ecbem_status status =
            boundary_turns(&build->problems[task->part])
                ? keep_whole(stiffness, &result->kept, &condensed->blocks[task->piece],
                             &result->why)
            : is_collocated(job->problem)
                ? collocation_condense(&build->problems[task->part], job, &scratch, &result->kept,
                                       condensed, &result->why)
                : galerkin_condense(condensed, task->piece, stiffness, build->forces[task->part],
                                    &scratch, &result->kept, &task->loads, &result->why);
        arena_free(&scratch);
        TRY(status);
    }
    return ECBEM_OK;
}

static void condense_job(void *context, size_t index, size_t thread)
{
    const builder *build = context;
    const size_t number = build->first_of_batch + index;
    (void)thread;
    build->results[number].status = condense(build, &build->jobs[number], &build->results[number]);
    arena_free(&build->jobs[number].pool);
}

static ecbem_status build_batch(builder *build, size_t first, size_t end, double bytes)
{
    TRY(progress_check(build->options.monitor, build->why));
    const double start = host_seconds();
    for (assembly *job = build->jobs + first; job < build->jobs + end; job++) {
        TRY(assembly_prepare(job->problem, job, build->why));
    }
    TRY(assembly_run(end - first, build->jobs + first, build->options, build->why));
    const double assembled = host_seconds();
    build->first_of_batch = first;
    parallel_for(end - first,
                 blas_callers(smaller(threads_allowed(build->options.threads),
                                      1 + (size_t)(bytes / BYTES_FOR_A_THREAD))),
                 condense_job, build);
    for (const job_result *made = build->results + first; made < build->results + end; made++) {
        TRY(made->status == ECBEM_OK ? ECBEM_OK
                                     : FAIL(build->why, made->status, "%s", made->why.text));
    }
    build->record->assemblies += end - first;
    build->record->assembly_seconds += assembled - start;
    build->record->condensation_seconds += host_seconds() - assembled;
    return ECBEM_OK;
}

static int compare_radii(const void *a, const void *b)
{
    const piece_task *first = a;
    const piece_task *second = b;
    return first->shape.radius != second->shape.radius
               ? (first->shape.radius > second->shape.radius) * 2 - 1
           : first->part != second->part ? (first->part > second->part) * 2 - 1
                                         : (first->piece > second->piece) * 2 - 1;
}

static ecbem_status list_tasks(builder *build)
{
    TRY_ALLOCATE(build->why, &build->scratch, build->forces, build->count);
    for (size_t part = 0; part < build->count; part++) {
        const boundary_problem *problem = &build->problems[part];
        TRY(boundary_require_held(problem, build->why));
        if (boundary_turns(problem)) {
            TRY_ALLOCATE(build->why, build->pool, build->operators[part].blocks,
                         boundary_piece_count(problem));
        }
        TRY(is_collocated(problem) || boundary_turns(problem)
                ? ECBEM_OK
                : galerkin_begin(problem, &build->scratch, build->pool, &build->operators[part],
                                 &build->forces[part], build->why));
        for (size_t piece = 0; piece < boundary_piece_count(problem); piece++) {
            TRY_GROW(build->why, &build->scratch, build->tasks, build->task_count + 1);
            build->tasks[build->task_count++] =
                (piece_task){.part = part, .piece = piece, .shape = boundary_piece(problem, piece)};
        }
    }
    qsort(build->tasks, build->task_count, sizeof *build->tasks, compare_radii);
    return ECBEM_OK;
}

static size_t find_copy(const builder *build, const boundary_problem *own)
{
    for (size_t number = build->job_count;
         number-- > 0 && build->jobs[number].problem->radius > (1 - SAME_RADIUS) * own->radius;) {
        if (assembly_serves_both(build->jobs[number].problem, own)) {
            return number;
        }
    }
    return build->job_count;
}

static ecbem_status find_jobs(builder *build)
{
    TRY(list_tasks(build));
    TRY_ALLOCATE(build->why, &build->scratch, build->jobs, build->task_count);
    TRY_ALLOCATE(build->why, &build->scratch, build->results, build->task_count);
    for (piece_task *task = build->tasks; task < build->tasks + build->task_count; task++) {
        const size_t number = find_copy(build, &task->shape);
        if (number == build->job_count) {
            build->jobs[build->job_count++].problem = &task->shape;
        }
        task->next = build->results[number].first;
        build->results[number].first = task;
    }
    return ECBEM_OK;
}

static ecbem_status add_loads(builder *build)
{
    for (const piece_task *task = build->tasks; task < build->tasks + build->task_count; task++) {
        TRY(galerkin_add_loads(&build->operators[task->part], task->piece, &task->loads,
                               build->pool, build->why));
    }
    for (size_t part = 0; part < build->count; part++) {
        TRY(add_particular_energy(build, &build->operators[part]));
    }
    return ECBEM_OK;
}

static ecbem_status build_all(builder *build)
{
    TRY(find_jobs(build));
    size_t first = 0;
    double bytes = 0;
    const double threads = (double)threads_allowed(build->options.threads);
    for (size_t end = 1; end <= build->job_count; end++) {
        bytes += assembly_bytes(build->jobs[end - 1].problem);
        if (bytes >= BATCH_BYTES * threads || end == build->job_count) {
            TRY(build_batch(build, first, end, bytes));
            first = end;
            bytes = 0;
        }
    }
    return boundary_turns(build->problems) ? ECBEM_OK : add_loads(build);
}

ecbem_status m_operators_build(size_t count, const boundary_problem *problems,
                               assembly_options options, arena *pool, m_operator *operators,
                               assembly_record *record, message *why)
{
    *record = (assembly_record){0};
    builder build = {.count = count,
                     .problems = problems,
                     .options = options,
                     .pool = pool,
                     .operators = operators,
                     .record = record,
                     .why = why};
    const ecbem_status status = build_all(&build);
    for (size_t number = 0; number < build.job_count; number++) {
        arena_free(&build.jobs[number].pool);
        arena_adopt(pool, &build.results[number].kept);
    }
    arena_free(&build.scratch);
    return status;
}
