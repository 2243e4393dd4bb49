/* Builds the M-operators of a model: small bodies are assembled together, and copies only once. */
#include "bem/m_operator.h"

#include "bem/collocation.h"
#include "bem/galerkin.h"
#include "bem/response.h"
#include "core/host.h"

/* A batch of bodies is assembled as soon as their matrices take this much. */
static const double BATCH_BYTES = 16e6;

typedef struct builder {
    size_t count;
    const boundary_problem *problems;
    assembly_options options;
    arena *pool;
    m_operator *operators;
    assembly_record *record;
    message *why;
    arena scratch;
    size_t job_count;
    assembly *jobs;
    size_t *job_of; /* for each problem */
} builder;

void m_operator_memory(const boundary_problem *problem, double *kept, double *passing)
{
    const double unknowns = (double)boundary_unknown_count(problem);
    const double ports = (double)boundary_count_part(problem, ECBEM_PART_CONTACT);
    const double inputs = ports + (double)problem->load_count;
    const double rules = (double)(boundary_traction_count(problem) * sizeof(traction_rule));
    const double entry = sizeof(double);
    const double matrices = assembly_bytes(problem);
    *kept = entry * unknowns * inputs + rules;
    if (is_collocated(problem)) {
        *kept += entry * ports * ports;
        *passing = matrices + entry * unknowns * (2 * inputs + fmax(unknowns, 4 * inputs));
    } else {
        /* B is freed before anything is kept, and the factor of the free unknowns comes after. */
        const double others = unknowns - ports;
        *passing = fmax(matrices - *kept, matrices / 2 + entry * others * others);
    }
}

/* Plane strain keeps a heated body from growing thicker, which stores energy too. */
static void add_locked_energy(const m_operator *condensed)
{
    const boundary_problem *problem = condensed->problem;
    const double energy = problem->solid->locked_energy * shape_area(problem->mesh->outline);
    for (size_t load = 0; load < problem->load_count; load++) {
        dense_add(problem->load_count, 2 * energy * problem->heating[load], problem->heating,
                  matrix_at(condensed->load_energy, 0, load));
    }
}

/* Condenses every problem that one assembled job serves. */
static ecbem_status condense(const builder *build, size_t number)
{
    assembly *job = &build->jobs[number];
    matrix stiffness = {0};
    if (!is_collocated(job->problem)) {
        TRY(galerkin_stiffness(job, &stiffness, build->why));
    }
    for (size_t i = 0; i < build->count; i++) {
        if (build->job_of[i] != number) {
            continue;
        }
        const boundary_problem *problem = &build->problems[i];
        m_operator *condensed = &build->operators[i];
        arena scratch = {0};
        const ecbem_status status =
            is_collocated(problem)
                ? collocation_condense(problem, job, &scratch, build->pool, condensed, build->why)
                : galerkin_condense(problem, stiffness, &scratch, build->pool, condensed,
                                    build->why);
        arena_free(&scratch);
        TRY(status);
        add_locked_energy(condensed);
    }
    arena_free(&job->pool);
    return ECBEM_OK;
}

static ecbem_status build_batch(const builder *build, size_t first, size_t end)
{
    const double start = host_seconds();
    for (assembly *job = build->jobs + first; job < build->jobs + end; job++) {
        TRY(assembly_prepare(job->problem, job, build->why));
    }
    TRY(assembly_run(end - first, build->jobs + first, build->options, build->why));
    const double assembled = host_seconds();
    for (size_t number = first; number < end; number++) {
        TRY(condense(build, number));
    }
    build->record->assemblies += end - first;
    build->record->assembly_seconds += assembled - start;
    build->record->condensation_seconds += host_seconds() - assembled;
    return ECBEM_OK;
}

static ecbem_status find_jobs(builder *build)
{
    TRY_ALLOCATE(build->why, &build->scratch, build->jobs, build->count);
    TRY_ALLOCATE(build->why, &build->scratch, build->job_of, build->count);
    for (size_t i = 0; i < build->count; i++) {
        const boundary_problem *problem = &build->problems[i];
        TRY(boundary_require_held(problem, build->why));
        size_t number = 0;
        while (number < build->job_count &&
               !assembly_serves_both(build->jobs[number].problem, problem)) {
            number++;
        }
        if (number == build->job_count) {
            build->jobs[build->job_count++].problem = problem;
        }
        build->job_of[i] = number;
    }
    return ECBEM_OK;
}

static ecbem_status build_all(builder *build)
{
    TRY(find_jobs(build));
    size_t first = 0;
    double bytes = 0;
    for (size_t end = 1; end <= build->job_count; end++) {
        bytes += assembly_bytes(build->jobs[end - 1].problem);
        if (bytes >= BATCH_BYTES || end == build->job_count) {
            TRY(build_batch(build, first, end));
            first = end;
            bytes = 0;
        }
    }
    return ECBEM_OK;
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
    }
    arena_free(&build.scratch);
    return status;
}
