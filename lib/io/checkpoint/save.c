/* Writes a checkpoint. */
#include "core/atomic_file.h"
#include "core/host.h"
#include "io/checkpoint/checkpoint.h"

bool history_follows_load(const history *steps, const description *given, size_t load)
{
    double largest = 0;
    double error = 0;
    for (size_t index = 0; index < steps->count; index++) {
        const snapshot *step = history_at(steps, index);
        const double amplitude =
            load_amplitude(&given->histories[load], step->quantities[ECBEM_TIME]);
        largest = fmax(largest, fabs(amplitude));
        error = fmax(error, fabs(amplitude - step->amplitudes[load]));
    }
    return error <= 1e-12 * largest;
}

static void put_model(word_file *file, const model *meshed)
{
    for (aspect which = 0; which < ASPECT_COUNT; which++) {
        word_put(file, fingerprint_of(meshed->given, which));
    }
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

static void put_history(word_file *file, const ecbem_solver *solver)
{
    const dof_map *dofs = &solver->meshed->dofs;
    const history *steps = &solver->steps;
    word_put(file, snapshot_value_count(dofs));
    word_put(file, steps->count);
    word_put(file, steps->first_changed);
    word_put(file, steps->backtracks);
    for (size_t index = 0; index < steps->count; index++) {
        word_put_numbers(file, snapshot_value_count(dofs), history_at(steps, index)->values);
        word_put_bytes(file, dof_count(dofs), history_at(steps, index)->branches);
    }
    for (size_t load = 0; load < dofs->load_count; load++) {
        word_put(file, solver->given.histories[load].kind != LOAD_HELD &&
                           history_follows_load(steps, &solver->given, load));
    }
}

static ecbem_status save(ecbem_solver *solver, const char *path)
{
    atomic_file target;
    TRY(atomic_file_open(&target, path, &solver->why));
    word_file file = {.stream = target.stream};
    word_put(&file, CHECKPOINT_MAGIC);
    word_put(&file, CHECKPOINT_VERSION);
    put_model(&file, solver->meshed);
    put_history(&file, solver);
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
