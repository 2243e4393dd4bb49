/* Reads a checkpoint. The solver changes only once all of it has been accepted. */
#include "core/atomic_file.h"
#include "core/host.h"
#include "io/checkpoint/checkpoint.h"

enum {
    WORDS_PER_ELEMENT = 3
};

typedef struct restoration {
    word_file file;
    arena scratch;
    model *meshed; /* the solver's own, if that has the stored mesh */
    history steps;
} restoration;

static ecbem_status malformed(message *why)
{
    return FAIL(why, ECBEM_ERROR_FORMAT, "its contents do not fit together");
}

static ecbem_status check_header(word_file *file, const description *given, message *why)
{
    if (!word_rewind(file) || word_get(file) != CHECKPOINT_MAGIC) {
        return FAIL(why, ECBEM_ERROR_FORMAT, "it is not a checkpoint of libecbem");
    }
    const uint64_t version = word_get(file);
    if (!word_verify(file) || version == 0) {
        return FAIL(why, ECBEM_ERROR_FORMAT,
                    "it is damaged or cut short, for its checksum is wrong");
    }
    if (version > CHECKPOINT_VERSION) {
        return FAIL(why, ECBEM_ERROR_FORMAT,
                    "it has format %ju, and this version of libecbem reads up to format %d; use a "
                    "newer one",
                    (uintmax_t)version, CHECKPOINT_VERSION);
    }
    (void)word_rewind(file);
    (void)word_get(file);
    (void)word_get(file);
    for (aspect which = 0; which < ASPECT_COUNT; which++) {
        if (word_get(file) != fingerprint_of(given, which)) {
            return FAIL(why, ECBEM_ERROR_FORMAT, "it belongs to another model, whose %s differ",
                        aspect_name(which));
        }
    }
    return ECBEM_OK;
}

/* Reads the number of items that follow, each of at least `words`. */
static ecbem_status get_count(word_file *file, size_t words, size_t *count, message *why)
{
    const uint64_t stated = word_get(file);
    *count = (size_t)stated;
    return stated == 0 || stated > file->remaining / words ? malformed(why) : ECBEM_OK;
}

static ecbem_status get_meshes(restoration *work, stored_meshes *stored, message *why)
{
    TRY(get_count(&work->file, 1 + WORDS_PER_ELEMENT, &stored->count, why));
    TRY_ALLOCATE(why, &work->scratch, stored->meshes, stored->count);
    for (boundary_mesh *mesh = stored->meshes; mesh < stored->meshes + stored->count; mesh++) {
        TRY(get_count(&work->file, WORDS_PER_ELEMENT, &mesh->element_count, why));
        TRY_ALLOCATE(why, &work->scratch, mesh->elements, mesh->element_count);
        for (element *piece = mesh->elements; piece < mesh->elements + mesh->element_count;
             piece++) {
            piece->segment = (size_t)word_get(&work->file);
            word_get_numbers(&work->file, 1, &piece->from);
            word_get_numbers(&work->file, 1, &piece->to);
            if (!(piece->to - piece->from > 1e-12)) {
                return malformed(why);
            }
        }
    }
    return ECBEM_OK;
}

static bool has_meshes(const model *meshed, const stored_meshes *stored)
{
    bool is_same = meshed != NULL && meshed->dofs.part_count == stored->count;
    for (size_t part = 0; is_same && part < stored->count; part++) {
        const boundary_mesh *own = &meshed->meshes[part];
        const boundary_mesh *other = &stored->meshes[part];
        is_same = own->element_count == other->element_count;
        for (size_t k = 0; is_same && k < own->element_count; k++) {
            is_same = own->elements[k].segment == other->elements[k].segment &&
                      own->elements[k].from == other->elements[k].from &&
                      own->elements[k].to == other->elements[k].to;
        }
    }
    return is_same;
}

/* The stored mesh holds, even if this version would mesh the model otherwise. */
static ecbem_status get_model(ecbem_solver *solver, restoration *work, message *why)
{
    stored_meshes stored;
    TRY(get_meshes(work, &stored, why));
    if (has_meshes(solver->meshed, &stored)) {
        work->meshed = solver->meshed;
    } else {
        const ecbem_status status = model_create(&solver->given, &stored, &work->meshed, why);
        TRY(status == ECBEM_ERROR_MODEL ? ECBEM_ERROR_FORMAT : status);
    }
    if (word_get(&work->file) != fingerprint_of_profiles(work->meshed)) {
        return FAIL(
            why, ECBEM_ERROR_FORMAT,
            "it belongs to another model, whose varying conditions or initial damage differ");
    }
    return ECBEM_OK;
}

static bool is_sound(const dof_map *dofs, const snapshot *step, const history *earlier)
{
    const double time = step->quantities[ECBEM_TIME];
    bool is_valid = earlier->count == 0
                        ? time == 0
                        : time > history_at(earlier, earlier->count - 1)->quantities[ECBEM_TIME];
    for (size_t k = 0; k < snapshot_value_count(dofs); k++) {
        is_valid = is_valid && isfinite(step->values[k]);
    }
    for (size_t k = 0; k < dofs->damage_count; k++) {
        is_valid = is_valid && step->state.integrity[k] >= 0 && step->state.integrity[k] <= 1;
    }
    for (size_t k = 0; k < dof_count(dofs); k++) {
        is_valid = is_valid && step->branches[k] <= BRANCH_BACKWARD;
    }
    return is_valid;
}

static ecbem_status get_steps(restoration *work, size_t count, message *why)
{
    const dof_map *dofs = &work->meshed->dofs;
    snapshot *step;
    TRY(snapshot_create(dofs, &work->scratch, &step, why));
    for (size_t index = 0; index < count; index++) {
        word_get_numbers(&work->file, snapshot_value_count(dofs), step->values);
        word_get_bytes(&work->file, dof_count(dofs), step->branches);
        if (!is_sound(dofs, step, &work->steps)) {
            return malformed(why);
        }
        snapshot *kept;
        TRY(history_open(&work->steps, why));
        TRY(history_draft(&work->steps, dofs, index, step, &kept, why));
        history_commit(&work->steps);
    }
    return ECBEM_OK;
}

static ecbem_status get_history(const description *given, restoration *work, message *why)
{
    const size_t values = snapshot_value_count(&work->meshed->dofs);
    size_t count;
    TRY(word_get(&work->file) == values ? get_count(&work->file, values, &count, why)
                                        : malformed(why));
    TRY(model_require_room(work->meshed, count, why));
    const uint64_t first_changed = word_get(&work->file);
    work->steps.backtracks = (size_t)word_get(&work->file);
    TRY(get_steps(work, count, why));
    work->steps.first_changed = (size_t)first_changed;
    for (size_t load = 0; load < given->load_count; load++) {
        if (word_get(&work->file) != 0 && !history_follows_load(&work->steps, given, load)) {
            return FAIL(why, ECBEM_ERROR_FORMAT,
                        "it belongs to another model, whose load histories differ");
        }
    }
    return work->file.overran || work->file.remaining > 0 || first_changed >= count ? malformed(why)
                                                                                    : ECBEM_OK;
}

static ecbem_status adopt(ecbem_solver *solver, restoration *work, message *why)
{
    if (work->meshed != solver->meshed || solver->work == NULL) {
        assembled_model *fresh;
        TRY(assembled_model_create(work->meshed, &fresh, why));
        assembled_model_destroy(solver->work);
        solver->work = fresh;
    }
    contact_forget(&solver->work->contact);
    arena_free(&solver->cache.pool);
    solver->cache = (reading_cache){0};
    model *const former_model = solver->meshed;
    const history former_steps = solver->steps;
    solver->meshed = work->meshed;
    solver->steps = work->steps;
    work->meshed = former_model;
    work->steps = former_steps;
    return ECBEM_OK;
}

static ecbem_status read_checkpoint(ecbem_solver *solver, restoration *work, message *why)
{
    TRY(check_header(&work->file, &solver->given, why));
    TRY(get_model(solver, work, why));
    TRY(get_history(&solver->given, work, why));
    return adopt(solver, work, why);
}

static ecbem_status restore(ecbem_solver *solver, const char *path)
{
    restoration work = {.file.stream = fopen(path, "rbe")};
    if (work.file.stream == NULL) {
        return file_failure(&solver->why, "read", path);
    }
    message cause;
    ecbem_status status = read_checkpoint(solver, &work, &cause);
    if (status != ECBEM_OK) {
        status = ferror(work.file.stream)
                     ? file_failure(&solver->why, "read", path)
                     : FAIL(&solver->why, status, "cannot restore '%s': %s", path, cause.text);
    }
    (void)fclose(work.file.stream);
    arena_free(&work.scratch);
    arena_free(&work.steps.pool);
    model_destroy(work.meshed == solver->meshed ? NULL : work.meshed);
    return status;
}

ecbem_status ecbem_solver_restore(ecbem_solver *solver, const char *path)
{
    TRY(solver_require_idle(solver));
    REQUIRE_POINTER(&solver->why, path);
    RETURN_IN_DEFAULT_ARITHMETIC(restore(solver, path));
}
