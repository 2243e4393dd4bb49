/* Writes a checkpoint. */
#include "core/atomic_file.h"
#include "core/host.h"
#include "io/checkpoint/checkpoint.h"

static void put_mesh(word_file *file, const model *meshed)
{
    word_put(file, meshed->dofs.part_count);
    for (const boundary_mesh *mesh = meshed->meshes;
         mesh < meshed->meshes + meshed->dofs.part_count; mesh++) {
        word_put(file, mesh->element_count);
        for (const element *piece = mesh->elements; piece < mesh->elements + mesh->element_count;
             piece++) {
            word_put(file, piece->segment);
            word_put_numbers(file, 2, (const double[]){piece->from, piece->to});
        }
    }
    word_put(file, fingerprint_of_profiles(meshed));
}

static void put_pass(word_file *file, const description *given, const pass *run)
{
    const dof_map *dofs = &run->meshed->dofs;
    const history *steps = &run->steps;
    word_put_numbers(file, 1, &run->level);
    word_put(file, run->attempt);
    word_put(file, run->meshed->sampling);
    put_mesh(file, run->meshed);
    word_put(file, snapshot_value_count(dofs));
    word_put(file, steps->count);
    word_put(file, steps->first_changed);
    word_put(file, steps->backtracks);
    for (size_t index = 0; index < steps->count; index++) {
        word_put_numbers(file, snapshot_value_count(dofs), history_at(steps, index)->values);
        word_put_bytes(file, dof_count(dofs), history_at(steps, index)->branches);
    }
    for (size_t load = 0; load < dofs->load_count; load++) {
        word_put(file, given->histories[load].kind != LOAD_HELD &&
                           given->histories[load].kind != LOAD_FREE &&
                           history_follows_load(steps, given, load));
    }
}

static ecbem_status save(ecbem_solver *solver, const char *path)
{
    const description *given = &solver->given;
    const verdict *found = &solver->verdict;
    const bool has_coarse = solver->coarse.steps.count > 0;
    atomic_file target;
    TRY(atomic_file_open(&target, path, &solver->why));
    word_file file = {.stream = target.stream};
    word_put(&file, CHECKPOINT_MAGIC);
    word_put(&file, CHECKPOINT_VERSION);
    for (aspect which = 0; which < ASPECT_COUNT; which++) {
        word_put(&file, fingerprint_of(given, which));
    }
    word_put_numbers(&file, 2,
                     (const double[]){given->tolerance, isnan(found->earlier_estimate)
                                                            ? -1
                                                            : found->earlier_estimate});
    word_put_numbers(&file, 1, &found->earlier_shortfall);
    word_put(&file, given->follow);
    word_put(&file, (solver->shows_every_step ? SHOWS_EVERY_STEP : 0U) |
                        (solver->keeps_mesh ? KEEPS_MESH : 0U) |
                        (has_coarse ? HAS_COARSE_PASS : 0U));
    word_put(&file, found->judged_steps);
    put_pass(&file, given, &solver->current);
    if (has_coarse) {
        put_pass(&file, given, &solver->coarse);
    }
    word_finish(&file);
    return atomic_file_commit(&target, true, &solver->why);
}

ecbem_status ecbem_solver_save(ecbem_solver *solver, const char *path)
{
    const snapshot *first;
    TRY(solver_find_step(solver, 0, &first));
    REQUIRE_POINTER(&solver->why, path);
    RETURN_IN_DEFAULT_ARITHMETIC(save(solver, path));
}
