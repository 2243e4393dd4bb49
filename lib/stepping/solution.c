#include "stepping/solution.h"

#include "stepping/adapt/error_budget.h"

static ecbem_status add_warning(solution *run, const char *text, message *why)
{
    TRY_GROW(why, &run->pool, run->warnings, run->warning_count + 1);
    TRY_COPY_TEXT(why, &run->pool, run->warnings[run->warning_count], text);
    run->warning_count++;
    return ECBEM_OK;
}

ecbem_status solution_warn(solution *run, warning_kind kind, const char *text, message *why)
{
    if (run->raised[kind] == NULL) {
        TRY(add_warning(run, text, why));
        run->raised[kind] = run->warnings[run->warning_count - 1];
        /* It is of the open draft, or else of the last step. */
        const history *steps = &run->steps;
        const bool is_of_row = !steps->is_open && steps->count > 0 &&
                               steps->rows[steps->row_count - 1] == steps->count - 1;
        run->raised_in[kind] = steps->row_count - is_of_row;
    }
    return ECBEM_OK;
}

void solution_keep_rows(solution *run, size_t count)
{
    history_keep_rows(&run->steps, count);
    for (size_t kind = 0; kind < WARNING_KINDS; kind++) {
        if (run->raised[kind] == NULL || run->raised_in[kind] < count) {
            continue;
        }
        size_t kept = 0;
        for (size_t k = 0; k < run->warning_count; k++) {
            run->warnings[kept] = run->warnings[k];
            kept += run->warnings[k] != run->raised[kind];
        }
        run->warning_count = kept;
        run->raised[kind] = NULL;
    }
}

static ecbem_status add_mesh(solution *run, model *meshed, message *why)
{
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers. */
    TRY_GROW(why, &run->pool, run->meshes, run->mesh_count + 1);
    if (run->meshed == NULL) {
        run->warning_count = 0;
        for (size_t k = 0; k < meshed->warning_count; k++) {
            TRY(add_warning(run, meshed->warnings[k], why));
        }
        run->meshed = meshed;
        run->level = description_adapts(meshed->given) ? LEVEL_SHARE * meshed->given->tolerance : 0;
    }
    run->meshes[run->mesh_count++] = meshed;
    return ECBEM_OK;
}

ecbem_status solution_add_mesh(solution *run, model *meshed, message *why)
{
    const ecbem_status status = add_mesh(run, meshed, why);
    if (status != ECBEM_OK) {
        model_destroy(meshed);
    }
    return status;
}

solution_cost solution_total_cost(const solution *run)
{
    solution_cost cost = run->cost;
    if (run->work != NULL) {
        cost.meshes++;
        cost.iterations += run->work->iterations;
        cost.factorisations += run->work->contact.linear->factorisations;
        cost.seconds[ECBEM_PHASE_ASSEMBLY] += run->work->record.assembly_seconds;
        cost.seconds[ECBEM_PHASE_CONDENSATION] += run->work->record.condensation_seconds;
    }
    return cost;
}

ecbem_status solution_assemble(solution *run, const model *meshed, message *why)
{
    if (run->work != NULL && run->work->meshed == meshed) {
        return ECBEM_OK;
    }
    assembled_model *next;
    TRY(assembled_model_create(meshed, &next, why));
    run->cost = solution_total_cost(run);
    assembled_model_destroy(run->work);
    run->work = next;
    return ECBEM_OK;
}

static bool is_used(const solution *run, const model *meshed)
{
    bool found = meshed == run->meshed || (run->work != NULL && meshed == run->work->meshed);
    for (size_t index = run->steps.count; !found && index-- > 0;) {
        found = history_at(&run->steps, index)->meshed == meshed;
    }
    return found;
}

void solution_free_unused(solution *run)
{
    size_t count = 0;
    for (size_t k = 0; k < run->mesh_count; k++) {
        if (is_used(run, run->meshes[k])) {
            run->meshes[count++] = run->meshes[k];
        } else {
            edge_readouts_forget(&run->judged.edges);
            model_destroy(run->meshes[k]);
            run->freed_meshes++;
        }
    }
    run->mesh_count = count;
}

void solution_destroy(solution *run)
{
    assembled_model_destroy(run->work);
    for (size_t k = 0; k < run->mesh_count; k++) {
        model_destroy(run->meshes[k]);
    }
    edge_readouts_forget(&run->judged.edges);
    arena_free(&run->steps.pool);
    arena_free(&run->pool);
    *run = (solution){0};
}
