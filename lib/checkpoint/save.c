/* Writes a checkpoint. */
#include "checkpoint/checkpoint.h"
#include "core/atomic_file.h"
#include "core/host.h"

#include <string.h>

static void put_mesh(word_file *file, const model *meshed)
{
    word_put(file, meshed->sampling | (meshed->keeps_stiffness ? KEEPS_STIFFNESS : 0U));
    word_put(file, meshed->dofs.part_count);
    for (const boundary_mesh *mesh = meshed->meshes;
         mesh < meshed->meshes + meshed->dofs.part_count; mesh++) {
        word_put(file, mesh->element_count);
        for (const element *piece = mesh->elements; piece < mesh->elements + mesh->element_count;
             piece++) {
            word_put(file, piece->segment);
            word_put_numbers(file, 2, (const double[]){piece->from, piece->to});
            word_put(file, piece->is_uncut);
        }
    }
    word_put(file, fingerprint_of_profiles(meshed));
    word_put(file, snapshot_value_count(&meshed->dofs));
}

/* The meshes that the file holds, in the order of their numbers. */
typedef struct mesh_list {
    size_t count;
    const model **at;
} mesh_list;

/* Adds the mesh if it is new. The search starts at the end, where a step's mesh mostly is. */
static size_t number_of(mesh_list *meshes, const model *meshed)
{
    for (size_t k = meshes->count; k-- > 0;) {
        if (meshes->at[k] == meshed) {
            return k;
        }
    }
    meshes->at[meshes->count] = meshed;
    return meshes->count++;
}

static void put_meshes(word_file *file, const solution *run, mesh_list *meshes)
{
    for (size_t index = 0; index < run->steps.count; index++) {
        (void)number_of(meshes, history_at(&run->steps, index)->meshed);
    }
    const size_t present = number_of(meshes, run->meshed);
    word_put(file, meshes->count);
    word_put(file, present);
    for (size_t k = 0; k < meshes->count; k++) {
        put_mesh(file, meshes->at[k]);
    }
}

static void put_step(word_file *file, const snapshot *step)
{
    const dof_map *dofs = &step->meshed->dofs;
    word_put_numbers(file, snapshot_value_count(dofs), step->values);
    word_put_bytes(file, dof_count(dofs), step->branches);
    word_put_numbers(file, 3, step->cell_stress);
    for (size_t part = 0; step->boundaries != NULL && part < dofs->part_count; part++) {
        const boundary_state *own = &step->boundaries[part];
        const volume_load volume = own->volume;
        word_put_numbers(file, boundary_unknown_count(&dofs->problems[part]), own->displacements);
        word_put_numbers(file, boundary_traction_count(&dofs->problems[part]), own->tractions);
        word_put_numbers(
            file, 4,
            (const double[]){volume.heating, volume.stretch, volume.force.x, volume.force.y});
    }
}

static void put_history(word_file *file, const description *given, const history *steps,
                        mesh_list *meshes)
{
    word_put(file, steps->count);
    word_put(file, steps->first_changed);
    word_put(file, steps->backtracks);
    for (size_t index = 0; index < steps->count; index++) {
        word_put(file, number_of(meshes, history_at(steps, index)->meshed));
        put_step(file, history_at(steps, index));
    }
    for (size_t load = 0; load < given->load_count; load++) {
        word_put(file, given->histories[load].kind != LOAD_HELD &&
                           given->histories[load].kind != LOAD_FREE &&
                           history_follows_load(steps, given, load));
    }
}

static void put_counts(word_file *file, solution_cost cost)
{
    word_put(file, cost.meshes);
    word_put(file, cost.iterations);
    word_put(file, cost.rejected_steps);
    word_put(file, cost.factorisations);
}

/* Those of the run, in the order in which it raised them. */
static void put_warnings(word_file *file, const solution *run)
{
    size_t count = 0;
    for (size_t kind = 0; kind < WARNING_KINDS; kind++) {
        count += run->raised[kind] != NULL;
    }
    word_put(file, count);
    for (size_t k = 0; k < run->warning_count * WARNING_KINDS; k++) {
        const char *text = run->warnings[k / WARNING_KINDS];
        if (text == run->raised[k % WARNING_KINDS]) {
            word_put(file, k % WARNING_KINDS);
            word_put(file, run->raised_in[k % WARNING_KINDS]);
            word_put(file, strlen(text));
            word_put_bytes(file, strlen(text), (const uint8_t *)text);
        }
    }
}

static ecbem_status put_checkpoint(ecbem_solver *solver, word_file *file)
{
    const description *given = &solver->given;
    const solution *run = &solver->solved;
    arena scratch = {0};
    mesh_list meshes = {0};
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers. */
    TRY_ALLOCATE(&solver->why, &scratch, meshes.at, run->steps.count + 1);
    word_put(file, CHECKPOINT_MAGIC);
    word_put(file, CHECKPOINT_VERSION);
    for (aspect which = 0; which < ASPECT_COUNT; which++) {
        word_put(file, fingerprint_of(given, which));
    }
    word_put_numbers(file, 1, &given->tolerance);
    word_put(file, given->follow);
    word_put(file, (solver->shows_every_step ? SHOWS_EVERY_STEP : 0U) |
                       (run->meshed->is_fixed ? KEEPS_MESH : 0U));
    put_meshes(file, run, &meshes);
    put_history(file, given, &run->steps, &meshes);
    put_counts(file, solution_total_cost(run));
    put_warnings(file, run);
    word_finish(file);
    arena_free(&scratch);
    return ECBEM_OK;
}

static ecbem_status save(ecbem_solver *solver, const char *path)
{
    atomic_file target;
    TRY(atomic_file_open(&target, path, &solver->why));
    const ecbem_status status = put_checkpoint(solver, &(word_file){.stream = target.stream});
    if (status != ECBEM_OK) {
        atomic_file_discard(&target);
        return status;
    }
    return atomic_file_commit(&target, true, &solver->why);
}

static ecbem_status save_bytes(ecbem_solver *solver, size_t capacity, void *bytes, size_t *size)
{
    word_file file = {.target = bytes, .size = capacity};
    TRY(put_checkpoint(solver, &file));
    *size = file.offset;
    return bytes == NULL || *size <= capacity
               ? ECBEM_OK
               : FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                      "the array has room for %zu bytes, and %zu are needed", capacity, *size);
}

ecbem_status ecbem_solver_save_bytes(ecbem_solver *solver, size_t capacity, void *bytes,
                                     size_t *size)
{
    const snapshot *first;
    TRY(solver_find_step(solver, 0, &first));
    REQUIRE_POINTER(&solver->why, size);
    RETURN_IN_DEFAULT_ARITHMETIC(save_bytes(solver, capacity, bytes, size));
}

ecbem_status ecbem_solver_save(ecbem_solver *solver, const char *path)
{
    const snapshot *first;
    TRY(solver_find_step(solver, 0, &first));
    REQUIRE_POINTER(&solver->why, path);
    RETURN_IN_DEFAULT_ARITHMETIC(save(solver, path));
}
