/* Reads a checkpoint. The solver changes only once all of it has been accepted. */
#include "core/atomic_file.h"
#include "core/host.h"
#include "io/checkpoint/checkpoint.h"
#include "stepping/adapt/adaptation.h"
#include "stepping/growth.h"

#include <string.h>

enum {
    WORDS_PER_ELEMENT = 3
};

typedef struct restoration {
    word_file file;
    arena scratch;
    const description *given;
    uint64_t version;
    double tolerance;
    uint64_t flags;
    verdict verdict;
    pass passes[2]; /* the current one, and the coarse */
} restoration;

static ecbem_status malformed(message *why)
{
    return FAIL(why, ECBEM_ERROR_FORMAT, "its contents do not fit together");
}

static ecbem_status check_header(restoration *work, message *why)
{
    word_file *file = &work->file;
    if (!word_rewind(file) || word_get(file) != CHECKPOINT_MAGIC) {
        return FAIL(why, ECBEM_ERROR_FORMAT, "it is not a checkpoint of libecbem");
    }
    const uint64_t version = work->version = word_get(file);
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
        if (word_get(file) != fingerprint_of(work->given, which)) {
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

static ecbem_status get_settings(restoration *work, message *why)
{
    const description *given = work->given;
    ecbem_follow follow = ECBEM_FOLLOW_TIME;
    work->verdict = (verdict){.estimate = NAN, .earlier_estimate = NAN};
    if (work->version > 1) {
        double earlier;
        word_get_numbers(&work->file, 1, &work->tolerance);
        word_get_numbers(&work->file, 1, &earlier);
        work->verdict.earlier_estimate = earlier >= 0 ? earlier : NAN;
        word_get_numbers(&work->file, 1, &earlier);
        work->verdict.earlier_shortfall = earlier > 0 ? earlier : 0;
        follow = word_get(&work->file) == ECBEM_FOLLOW_PATH ? ECBEM_FOLLOW_PATH : ECBEM_FOLLOW_TIME;
        work->flags = word_get(&work->file);
        work->verdict.judged_steps = (size_t)word_get(&work->file);
    }
    if (follow != given->follow || (work->tolerance != 0 && work->tolerance != given->tolerance)) {
        return FAIL(why, ECBEM_ERROR_FORMAT,
                    "it belongs to another model, whose tolerance or way of following differs");
    }
    return ECBEM_OK;
}

/* The stored mesh holds, even if this version would mesh the model otherwise. */
static ecbem_status get_model(restoration *work, pass *run, message *why)
{
    stored_meshes stored;
    mesh_plan plan = {.stored = &stored, .sampling = SAMPLED_AT_NODES};
    if (work->version > 1) {
        word_get_numbers(&work->file, 1, &run->level);
        run->attempt = (size_t)word_get(&work->file);
        plan.sampling =
            word_get(&work->file) == SAMPLED_AT_NODES ? SAMPLED_AT_NODES : SAMPLED_BY_ELEMENTS;
    }
    if (work->tolerance > 0 && description_adapts(work->given)
            ? !(run->level > 1e-4 * work->tolerance && run->level < 1)
            : run->level != 0) {
        return malformed(why);
    }
    TRY(get_meshes(work, &stored, why));
    const ecbem_status status = model_create(work->given, plan, &run->meshed, why);
    TRY(status == ECBEM_ERROR_MODEL ? ECBEM_ERROR_FORMAT : status);
    if (word_get(&work->file) != fingerprint_of_profiles(run->meshed)) {
        return FAIL(
            why, ECBEM_ERROR_FORMAT,
            "it belongs to another model, whose varying conditions or initial damage differ");
    }
    return ECBEM_OK;
}

static bool has_sound_notes(const snapshot *step, const history *earlier)
{
    const double *notes = step->notes;
    const double time = step->quantities[ECBEM_TIME];
    if (earlier->count == 0) {
        return time == 0 && notes[NOTE_KIND] == STEP_ASKED && notes[NOTE_LAST_STEP] == 0 &&
               notes[NOTE_IS_ON_PATH] == 0;
    }
    const double before = history_at(earlier, earlier->count - 1)->quantities[ECBEM_TIME];
    return time > (notes[NOTE_IS_ON_PATH] > 0 ? 0 : before) && notes[NOTE_LAST_STEP] >= 0;
}

static bool is_sound(const dof_map *dofs, const snapshot *step, const history *earlier)
{
    bool is_valid = has_sound_notes(step, earlier);
    for (size_t k = 0; k < snapshot_value_count(dofs); k++) {
        is_valid = is_valid && isfinite(step->values[k]);
    }
    for (size_t k = 0; k < dofs->damage_count; k++) {
        const double integrity = step->state.integrity[k];
        const double bonded = step->state.bonded[k];
        is_valid = is_valid && integrity >= 0 && integrity <= 1 && bonded <= 1 &&
                   (integrity > 0 ? bonded > 0 : bonded >= 0);
    }
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t k = 0; k < bond->damage.count; k++) {
            is_valid =
                is_valid &&
                (bond->initial_integrity[k] > 0 ||
                 step->state.integrity[bond->first_damage + k] == 0) &&
                (interface_has_fronts(bond) || step->state.bonded[bond->first_damage + k] == 1);
        }
    }
    for (size_t k = 0; k < dof_count(dofs); k++) {
        is_valid = is_valid && step->branches[k] <= BRANCH_BACKWARD;
    }
    return is_valid;
}

static ecbem_status get_steps(restoration *work, pass *run, size_t values, size_t count,
                              message *why)
{
    const dof_map *dofs = &run->meshed->dofs;
    snapshot *step;
    TRY(snapshot_create(dofs, &work->scratch, &step, why));
    for (size_t index = 0; index < count; index++) {
        word_get_numbers(&work->file, values, step->values);
        word_get_bytes(&work->file, dof_count(dofs), step->branches);
        if (!is_sound(dofs, step, &run->steps)) {
            return malformed(why);
        }
        snapshot *kept;
        TRY(history_open(&run->steps, why));
        TRY(history_draft(&run->steps, dofs, index, step, &kept, why));
        history_commit(&run->steps);
    }
    return ECBEM_OK;
}

static ecbem_status get_pass(restoration *work, pass *run, message *why)
{
    TRY(get_model(work, run, why));
    const dof_map *dofs = &run->meshed->dofs;
    const size_t values =
        work->version == 1 ? snapshot_basic_count(dofs) : snapshot_value_count(dofs);
    size_t count;
    TRY(word_get(&work->file) == values ? get_count(&work->file, values, &count, why)
                                        : malformed(why));
    TRY(model_require_room(run->meshed, count, why));
    const uint64_t first_changed = word_get(&work->file);
    run->steps.backtracks = (size_t)word_get(&work->file);
    TRY(get_steps(work, run, values, count, why));
    run->steps.first_changed = (size_t)first_changed;
    for (size_t load = 0; load < dofs->load_count; load++) {
        if (word_get(&work->file) != 0 && !history_follows_load(&run->steps, work->given, load)) {
            return FAIL(why, ECBEM_ERROR_FORMAT,
                        "it belongs to another model, whose load histories differ");
        }
    }
    return first_changed >= run->steps.row_count ? malformed(why) : ECBEM_OK;
}

/* Format 1 has no release rates. Each step is solved again at its damage, and keeps only those. */
static ecbem_status add_release_rates(restoration *work, pass *run, message *why)
{
    assembled_model *assembled = run->work;
    const size_t bytes = assembled->dofs->damage_count * sizeof(double);
    snapshot *copy;
    TRY(snapshot_create(assembled->dofs, &work->scratch, &copy, why));
    for (size_t index = 0; assembled->paths->count > 0 && index < run->steps.count; index++) {
        const snapshot *step = history_at(&run->steps, index);
        snapshot_copy(assembled->dofs, step, copy);
        const ecbem_status status = growth_solve_frozen(assembled, step, copy, why);
        TRY(status == ECBEM_ERROR_MEMORY || status == ECBEM_CANCELLED ? status : ECBEM_OK);
        for (size_t mode = 0; status == ECBEM_OK && mode < 2; mode++) {
            memcpy(step->fronts.rates[mode], copy->fronts.rates[mode], bytes);
        }
    }
    contact_forget(&assembled->contact);
    return ECBEM_OK;
}

/* A run that was not adapted goes on with its own mesh, and with steps to the tolerance. */
static void adopt(ecbem_solver *solver, restoration *work)
{
    const pass former[2] = {solver->current, solver->coarse};
    const bool was_fixed = work->tolerance == 0 && description_adapts(&solver->given);
    solver->current = work->passes[0];
    solver->coarse = work->passes[1];
    work->passes[0] = former[0];
    work->passes[1] = former[1];
    pass_destroy(&solver->halved);
    solver_forget_readings(solver);
    solver->verdict = work->verdict;
    solver->shows_every_step = (work->flags & SHOWS_EVERY_STEP) != 0;
    solver->keeps_mesh = was_fixed || (work->flags & KEEPS_MESH) != 0;
    solver->current.level =
        was_fixed ? adaptation_final_level(&solver->given) : solver->current.level;
}

static ecbem_status read_checkpoint(ecbem_solver *solver, restoration *work, message *why)
{
    pass *current = &work->passes[0];
    TRY(check_header(work, why));
    TRY(get_settings(work, why));
    TRY(get_pass(work, current, why));
    TRY((work->flags & HAS_COARSE_PASS) != 0 ? get_pass(work, &work->passes[1], why) : ECBEM_OK);
    if (work->file.overran || work->file.remaining > 0 ||
        work->verdict.judged_steps > current->steps.count) {
        return malformed(why);
    }
    TRY(pass_assemble(current, why));
    TRY(work->version == 1 ? add_release_rates(work, current, why) : ECBEM_OK);
    adopt(solver, work);
    return ECBEM_OK;
}

static ecbem_status restore(ecbem_solver *solver, const char *path)
{
    restoration work = {.file.stream = fopen(path, "rbe"), .given = &solver->given};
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
    pass_destroy(&work.passes[0]);
    pass_destroy(&work.passes[1]);
    return status;
}

ecbem_status ecbem_solver_restore(ecbem_solver *solver, const char *path)
{
    TRY(solver_require_idle(solver));
    REQUIRE_POINTER(&solver->why, path);
    RETURN_IN_DEFAULT_ARITHMETIC(restore(solver, path));
}
