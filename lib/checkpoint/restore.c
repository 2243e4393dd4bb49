/* Reads a checkpoint. The solver changes only once all of it has been accepted. */
#include "checkpoint/reading.h"
#include "core/atomic_file.h"
#include "core/host.h"

#include <string.h>
#include <sys/stat.h>

static ecbem_status check_header(checkpoint_reader *in, message *why)
{
    word_file *file = &in->file;
    if (!word_rewind(file) || word_get(file) != CHECKPOINT_MAGIC) {
        return FAIL(why, ECBEM_ERROR_FORMAT, "it is not a checkpoint of libecbem");
    }
    const uint64_t version = in->version = word_get(file);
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
        if (word_get(file) != fingerprint_of(in->given, which)) {
            return FAIL(why, ECBEM_ERROR_FORMAT, "it belongs to another model, whose %s differ",
                        aspect_name(which));
        }
    }
    return ECBEM_OK;
}

/* Only steps that keep their boundary solutions can do without the operators of their mesh. */
static ecbem_status get_meshes(checkpoint_reader *in, solution *run, message *why)
{
    size_t count;
    TRY(checkpoint_get_count(&in->file, 1, &count, why));
    const uint64_t present = word_get(&in->file);
    TRY(checkpoint_get_mesh(in, run, why));
    if (present >= count || run->meshed->is_fixed != in->is_fixed ||
        (count > 1 && !model_may_be_replaced(run->meshed))) {
        return checkpoint_malformed(why);
    }
    while (run->mesh_count < count) {
        TRY(checkpoint_get_mesh(in, run, why));
    }
    run->meshed = run->meshes[present];
    return ECBEM_OK;
}

static ecbem_status get_warning(checkpoint_reader *in, solution *run, message *why)
{
    const uint64_t kind = word_get(&in->file);
    const uint64_t row = word_get(&in->file);
    const uint64_t length = word_get(&in->file);
    char *text;
    if (kind >= WARNING_KINDS || run->raised[kind] != NULL ||
        length / sizeof length > in->file.remaining) {
        return checkpoint_malformed(why);
    }
    TRY_ALLOCATE(why, &in->scratch, text, (size_t)length + 1);
    word_get_bytes(&in->file, (size_t)length, (uint8_t *)text);
    TRY(length > 0 && strlen(text) == length ? solution_warn(run, (warning_kind)kind, text, why)
                                             : checkpoint_malformed(why));
    run->raised_in[kind] = (size_t)row;
    return ECBEM_OK;
}

/* The present mesh is among those counted, and is counted again when it is assembled. */
static void get_counts(word_file *file, solution_cost *cost)
{
    cost->meshes = larger((size_t)word_get(file), 1) - 1;
    cost->iterations = (size_t)word_get(file);
    cost->rejected_steps = (size_t)word_get(file);
    cost->factorisations = (size_t)word_get(file);
}

static ecbem_status get_solution(checkpoint_reader *in, solution *run, uint64_t *flags,
                                 message *why)
{
    word_get_numbers(&in->file, 1, &in->tolerance);
    TRY(checkpoint_check_settings(in, word_get(&in->file), why));
    *flags = word_get(&in->file);
    in->is_fixed = in->tolerance == 0 || (*flags & KEEPS_MESH) != 0;
    TRY(get_meshes(in, run, why));
    TRY(checkpoint_get_history(in, run, why));
    if (in->tolerance == 0) {
        checkpoint_note_errors(run, UNKNOWN_ERROR);
    }
    get_counts(&in->file, &run->cost);
    for (uint64_t left = word_get(&in->file); left > 0; left--) {
        TRY(get_warning(in, run, why));
    }
    return ECBEM_OK;
}

/* Leaves the solver's former solution in `run`. The seconds are those of this solver. */
static void adopt(ecbem_solver *solver, solution *run, uint64_t flags)
{
    const solution former = solver->solved;
    const solution_cost spent = solution_total_cost(&former);
    memcpy(run->cost.seconds, spent.seconds, sizeof run->cost.seconds);
    solver->solved = *run;
    *run = former;
    solver_forget_readings(solver);
    solver->shows_every_step = (flags & SHOWS_EVERY_STEP) != 0;
}

static ecbem_status read_checkpoint(ecbem_solver *solver, checkpoint_reader *in, solution *run,
                                    message *why)
{
    uint64_t flags;
    TRY(check_header(in, why));
    const bool is_earlier = in->version < CHECKPOINT_VERSION;
    TRY((is_earlier ? checkpoint_get_earlier : get_solution)(in, run, &flags, why));
    if (in->file.overran || in->file.remaining > 0) {
        return checkpoint_malformed(why);
    }
    TRY(solution_assemble(run, run->meshed, why));
    TRY(is_earlier ? checkpoint_complete_earlier(in, run, why) : ECBEM_OK);
    adopt(solver, run, flags);
    return ECBEM_OK;
}

static ecbem_status restore_from(ecbem_solver *solver, checkpoint_reader *in, message *cause)
{
    solution run = {0};
    const ecbem_status status = read_checkpoint(solver, in, &run, cause);
    arena_free(&in->scratch);
    solution_destroy(&run);
    return status;
}

static ecbem_status restore(ecbem_solver *solver, const char *path)
{
    checkpoint_reader in = {.file.stream = fopen(path, "rbe"), .given = &solver->given};
    if (in.file.stream == NULL) {
        return file_failure(&solver->why, "read", path);
    }
    struct stat file;
    in.file.size = fstat(fileno(in.file.stream), &file) == 0 ? (size_t)file.st_size : 0;
    message cause;
    ecbem_status status = restore_from(solver, &in, &cause);
    if (status != ECBEM_OK) {
        status = ferror(in.file.stream)
                     ? file_failure(&solver->why, "read", path)
                     : FAIL(&solver->why, status, "cannot restore '%s': %s", path, cause.text);
    }
    (void)fclose(in.file.stream);
    return status;
}

static ecbem_status restore_bytes(ecbem_solver *solver, size_t size, const void *bytes)
{
    checkpoint_reader in = {.file = {.source = bytes, .size = size}, .given = &solver->given};
    message cause;
    const ecbem_status status = restore_from(solver, &in, &cause);
    return status == ECBEM_OK
               ? status
               : FAIL(&solver->why, status, "cannot restore the checkpoint: %s", cause.text);
}

ecbem_status ecbem_solver_restore_bytes(ecbem_solver *solver, size_t size, const void *bytes)
{
    TRY(solver_require_idle(solver));
    REQUIRE_POINTER(&solver->why, bytes);
    RETURN_IN_DEFAULT_ARITHMETIC(restore_bytes(solver, size, bytes));
}

ecbem_status ecbem_solver_restore(ecbem_solver *solver, const char *path)
{
    TRY(solver_require_idle(solver));
    REQUIRE_POINTER(&solver->why, path);
    RETURN_IN_DEFAULT_ARITHMETIC(restore(solver, path));
}
