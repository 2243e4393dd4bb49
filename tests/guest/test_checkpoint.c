/* Saving and restoring:  test_checkpoint [COUNT [FIRST_SEED]], for so many random models.
 * The expected history is that of the same run without an interruption. */
#include "check.h"
#include "guest/transcript.h"
#include "guest/words.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const double AGREEMENT = 1e-8;
/* Under large rotations a restored run begins with a fresh tangent, and so takes other iterates. */
static const double AGREEMENT_OF_TURNS = 1e-3;
static const char SAVED[] = "saved.checkpoint";
static const char ALTERED[] = "altered.checkpoint";

static uint64_t seed_count = 20;
static uint64_t first_seed = 1;
static transcript expected;
static transcript found;
static words file;

static size_t statistic(ecbem_solver *solver, ecbem_statistic which)
{
    size_t value;
    assert_ok(ecbem_solver_get_statistic(solver, which, &value));
    return value;
}

static void transcribe(transcript *notes, const specimen *plan, ecbem_solver *solver)
{
    notes->count = 0;
    assert_ok(transcript_add_history(notes, plan, solver));
}

static bool is_before(ecbem_solver *solver, size_t step, size_t first_changed, void *context)
{
    (void)solver;
    (void)first_changed;
    return step < *(size_t *)context;
}

static ecbem_solver *run_to(specimen *plan, size_t step)
{
    ecbem_solver *solver;
    assert_ok(specimen_build(plan, &solver));
    assert_int_equal(step == 0 ? ecbem_solver_start(solver)
                               : ecbem_solver_run(solver, 1, plan->steps, is_before, &step),
                     step == 0 ? ECBEM_OK : ECBEM_CANCELLED);
    return solver;
}

static void save_at(specimen *plan, size_t step)
{
    ecbem_solver *solver = run_to(plan, step);
    assert_ok(ecbem_solver_save(solver, SAVED));
    ecbem_solver_destroy(solver);
}

static double error_of_resuming(specimen *plan, ecbem_solver *solver)
{
    assert_ok(ecbem_solver_restore(solver, SAVED));
    assert_ok(ecbem_solver_run(solver, 1, plan->steps, NULL, NULL));
    transcribe(&found, plan, solver);
    return transcript_difference(&expected, &found);
}

/* Returns the backtracks of the run. */
static size_t resume_at_every_step(specimen plan)
{
    ecbem_solver *whole = run_to(&plan, plan.steps);
    transcribe(&expected, &plan, whole);
    const size_t backtracks = statistic(whole, ECBEM_STATISTIC_BACKTRACKS);
    for (size_t step = 0; step <= plan.steps; step++) {
        save_at(&plan, step);
        ecbem_solver *fresh;
        assert_ok(specimen_build(&plan, &fresh));
        assert_near(error_of_resuming(&plan, fresh), 0, AGREEMENT);
        assert_int_equal(statistic(fresh, ECBEM_STATISTIC_BACKTRACKS), backtracks);
        ecbem_solver_destroy(fresh);
        assert_near(error_of_resuming(&plan, whole), 0, AGREEMENT);
    }
    ecbem_solver_destroy(whole);
    return backtracks;
}

static void every_law_resumes_at_every_step(void **state)
{
    (void)state;
    for (ecbem_law law = ECBEM_LAW_CONTACT; law <= ECBEM_LAW_BILINEAR; law++) {
        specimen plan = specimen_strip(law, ECBEM_SCHEME_LOCAL);
        if (law == ECBEM_LAW_BRITTLE || law == ECBEM_LAW_BILINEAR) {
            plan.bonds[0].parameters[ECBEM_FRICTION] = 0.3;
            plan.bonds[0].parameters[ECBEM_FRACTURE_ENERGY_2] = 0.5;
        }
        plan.turn_count = 4;
        memcpy(plan.turns, (double[]){0, 0, 0.4, 0.8, 0.7, -0.5, 1, 1}, 8 * sizeof(double));
        resume_at_every_step(plan);
    }
}

static void backtracking_reaches_behind_the_checkpoint(void **state)
{
    (void)state;
    for (ecbem_law law = ECBEM_LAW_BRITTLE; law <= ECBEM_LAW_BILINEAR; law++) {
        resume_at_every_step(specimen_strip(law, ECBEM_SCHEME_ENERGETIC));
        assert_true(resume_at_every_step(specimen_paper(law)) > 0);
    }
}

static ecbem_solver *build_adaptive(specimen *plan)
{
    ecbem_solver *solver;
    assert_ok(specimen_build(plan, &solver));
    assert_ok(ecbem_solver_set_tolerance(solver, 0.005));
    return solver;
}

static void an_adaptive_run_resumes_at_every_step(void **state)
{
    (void)state;
    for (ecbem_law law = ECBEM_LAW_BRITTLE; law <= ECBEM_LAW_BILINEAR; law++) {
        specimen plan = specimen_automatic(law);
        plan.steps = 4;
        ecbem_solver *whole = build_adaptive(&plan);
        assert_ok(ecbem_solver_run(whole, 1, plan.steps, NULL, NULL));
        assert_true(statistic(whole, ECBEM_STATISTIC_MESHES) > 1);
        transcribe(&expected, &plan, whole);
        for (size_t stop = 1; stop <= plan.steps; stop++) {
            ecbem_solver *solver = build_adaptive(&plan);
            assert_int_equal(ecbem_solver_run(solver, 1, plan.steps, is_before, &stop),
                             ECBEM_CANCELLED);
            assert_ok(ecbem_solver_save(solver, SAVED));
            ecbem_solver_destroy(solver);
            solver = build_adaptive(&plan);
            assert_near(error_of_resuming(&plan, solver), 0, AGREEMENT);
            ecbem_solver_destroy(solver);
        }
        ecbem_solver_destroy(whole);
    }
}

static void a_run_without_a_tolerance_goes_on_with_its_mesh(void **state)
{
    (void)state;
    specimen plan = specimen_automatic(ECBEM_LAW_BRITTLE);
    save_at(&plan, 2);
    for (size_t end = 4; end <= plan.steps; end += 4) {
        ecbem_solver *solver = build_adaptive(&plan);
        assert_ok(ecbem_solver_restore(solver, SAVED));
        assert_ok(ecbem_solver_run(solver, (double)end / (double)plan.steps, end, NULL, NULL));
        assert_int_equal(statistic(solver, ECBEM_STATISTIC_MESHES), 1);
        assert_ok(ecbem_solver_save(solver, SAVED));
        ecbem_solver_destroy(solver);
    }
}

/* The grip lifts the strip by its length, so it rotates far. */
static void warnings_are_kept_and_not_repeated(void **state)
{
    (void)state;
    specimen plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
    plan.bodies[0].conditions[1].value = 20;
    ecbem_solver *saved = run_to(&plan, plan.steps);
    ecbem_solver *heir;
    const size_t count = statistic(saved, ECBEM_STATISTIC_WARNINGS);
    assert_true(count > 0);
    assert_ok(ecbem_solver_save(saved, SAVED));
    assert_ok(specimen_build(&plan, &heir));
    assert_ok(ecbem_solver_restore(heir, SAVED));
    assert_ok(ecbem_solver_step(heir, 0.5));
    assert_int_equal(statistic(heir, ECBEM_STATISTIC_WARNINGS), count);
    for (size_t index = 0; index < count; index++) {
        const char *texts[2];
        assert_ok(ecbem_solver_get_warning(saved, index, &texts[0]));
        assert_ok(ecbem_solver_get_warning(heir, index, &texts[1]));
        assert_string_equal(texts[0], texts[1]);
    }
    ecbem_solver_destroy(heir);
    ecbem_solver_destroy(saved);
}

/* Runs that lose equilibrium have no end to compare. */
static void resume_random_models(specimen (*draw)(uint64_t))
{
    size_t compared = 0;
    size_t failures = 0;
    for (uint64_t seed = first_seed; seed < first_seed + seed_count; seed++) {
        specimen plan = draw(seed);
        plan.steps = 2 + plan.steps % 20;
        expected.count = 0;
        if (transcript_add_run(&expected, &plan) == ECBEM_OK) {
            ecbem_solver *fresh;
            /* Fatigue may end a run early. */
            save_at(&plan, seed % (plan.cycling_from > 0 ? plan.steps / 2 + 1 : plan.steps));
            assert_ok(specimen_build(&plan, &fresh));
            const double error = error_of_resuming(&plan, fresh);
            ecbem_solver_destroy(fresh);
            compared++;
            if (!(error <=
                  (plan.rotations == ECBEM_ROTATIONS_LARGE ? AGREEMENT_OF_TURNS : AGREEMENT))) {
                print_error("seed %ju: the histories differ by %.3g\n", (uintmax_t)seed, error);
                failures++;
            }
        }
    }
    assert_int_equal(failures, 0);
    assert_true(2 * compared > seed_count);
}

/* A body that only rests on the base may never be strained, and leave only rounding to compare. */
static specimen draw_held_joint(uint64_t seed)
{
    specimen plan = specimen_random_joints(seed);
    if (plan.bonds->second == NULL && plan.bonds->law == ECBEM_LAW_CONTACT) {
        plan.rotations = ECBEM_ROTATIONS_SMALL;
    }
    return plan;
}

static void random_models_resume(void **state)
{
    (void)state;
    resume_random_models(specimen_random);
    resume_random_models(specimen_random_features);
    resume_random_models(draw_held_joint);
}

static void assert_refused(ecbem_solver *solver, const char *path, ecbem_status status,
                           const char *cause)
{
    assert_int_equal(ecbem_solver_restore(solver, path), status);
    assert_mentions(ecbem_solver_message(solver), path);
    assert_mentions(ecbem_solver_message(solver), cause);
}

static void assert_altered_refused(ecbem_solver *solver, const char *cause)
{
    assert_true(words_write(&file, ALTERED));
    assert_refused(solver, ALTERED, ECBEM_ERROR_FORMAT, cause);
    assert_true(words_read(&file, SAVED));
}

/* A solver at step 5 that has refused files must end as if it had seen none. */
static void assert_undisturbed(specimen *plan, ecbem_solver *solver)
{
    assert_int_equal(statistic(solver, ECBEM_STATISTIC_STORED_STEPS), 6);
    assert_ok(ecbem_solver_run(solver, 1, plan->steps, NULL, NULL));
    transcribe(&found, plan, solver);
    ecbem_solver_destroy(solver);
    expected.count = 0;
    assert_ok(transcript_add_run(&expected, plan));
    assert_near(transcript_difference(&expected, &found), 0, 0);
}

static void damaged_files_are_refused(void **state)
{
    (void)state;
    specimen plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
    save_at(&plan, 1);
    ecbem_solver *solver = run_to(&plan, 5);
    assert_true(words_read(&file, SAVED));
    const size_t bytes = file.bytes;
    for (size_t k = 0; k < bytes; k += 7) {
        ((uint8_t *)file.at)[k] ^= (uint8_t)(1U << k % 5);
        assert_altered_refused(solver, k < 8 ? "not a checkpoint" : "damaged");
        file.bytes = k;
        assert_altered_refused(solver, k < 16 ? "not a checkpoint" : "cut short");
    }
    file.bytes += 8;
    assert_altered_refused(solver, "damaged");
    file.bytes += 8;
    words_seal(&file);
    assert_altered_refused(solver, "do not fit");
    static const size_t COUNTS[] = {WORD_MESH_COUNT, WORD_PRESENT_MESH, WORD_PART_COUNT + 1};
    for (size_t k = 0; k < 2 * COUNT_OF(COUNTS); k++) {
        file.at[COUNTS[k / 2]] = k % 2 == 0 ? UINT64_MAX : htole64(bytes / 16);
        words_seal(&file);
        assert_altered_refused(solver, "do not fit");
    }
    file.at[WORD_VERSION] = htole64(4);
    words_seal(&file);
    assert_altered_refused(solver, "it has format 4");
    assert_refused(solver, "absent.checkpoint", ECBEM_ERROR_IO, "No such file");
    assert_refused(solver, ".", ECBEM_ERROR_IO, "directory");
    assert_undisturbed(&plan, solver);
}

/* Changes one thing, and returns what the refusal must name, or NULL after the last. */
static const char *alter(specimen *plan, size_t which)
{
    switch (which) {
    case 0:
        plan->bodies[0].strokes[3].from[1] = 1.000001;
        return "outlines";
    case 1:
        plan->bodies[0].strokes[0].elements++;
        return "mesh settings";
    case 2:
        plan->bodies[0].young *= 1.00001;
        return "materials";
    case 3:
        plan->plane = ECBEM_PLANE_STRESS;
        return "materials";
    case 4:
        plan->bodies[0].conditions[1].value = 0.2;
        return "conditions";
    case 5:
        plan->bonds[0].parameters[ECBEM_FRACTURE_ENERGY] *= 1.00001;
        return "adhesives";
    case 6:
        plan->scheme = ECBEM_SCHEME_ENERGETIC;
        return "scheme";
    case 7:
        plan->bonds[0].flaw_wavenumber *= 2;
        return "initial damage";
    case 8:
        plan->turn_count = 2;
        memcpy(plan->turns, (double[]){0, 0, 1, 0.9}, 4 * sizeof(double));
        return "load histories";
    default:
        return NULL;
    }
}

static void checkpoints_of_other_models_are_refused(void **state)
{
    (void)state;
    specimen plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
    plan.bonds[0].flaw_wavenumber = 0.4;
    ecbem_solver *solver = run_to(&plan, 5);
    ecbem_solver *fresh;
    assert_ok(specimen_build(&plan, &fresh));
    for (size_t which = 0;; which++) {
        specimen other = plan;
        const char *cause = alter(&other, which);
        if (cause == NULL) {
            break;
        }
        save_at(&other, 2);
        assert_refused(solver, SAVED, ECBEM_ERROR_FORMAT, cause);
        assert_refused(fresh, SAVED, ECBEM_ERROR_FORMAT, cause);
    }
    assert_undisturbed(&plan, solver);
    assert_int_equal(statistic(fresh, ECBEM_STATISTIC_ELEMENTS), 0);
    assert_ok(ecbem_solver_set_width(fresh, 2));
    ecbem_solver_destroy(fresh);
}

/* As if an earlier release had meshed the same model otherwise. */
static void the_stored_mesh_holds(void **state)
{
    (void)state;
    specimen coarse = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
    specimen automatic = coarse;
    for (size_t k = 0; k < automatic.bodies[0].stroke_count; k++) {
        automatic.bodies[0].strokes[k].elements = 0;
    }
    ecbem_solver *solver = run_to(&automatic, 1);
    transcribe(&found, &automatic, solver);
    assert_ok(ecbem_solver_save(solver, SAVED));
    assert_true(words_read(&file, SAVED));
    const uint64_t settings = file.at[WORD_MESH_SETTINGS];
    save_at(&coarse, 3);
    assert_true(words_read(&file, SAVED));
    file.at[WORD_MESH_SETTINGS] = settings;
    words_seal(&file);
    assert_true(words_write(&file, SAVED));
    expected.count = 0;
    assert_ok(transcript_add_run(&expected, &coarse));
    assert_true(statistic(solver, ECBEM_STATISTIC_ELEMENTS) > 13);
    assert_near(error_of_resuming(&automatic, solver), 0, AGREEMENT);
    assert_int_equal(statistic(solver, ECBEM_STATISTIC_ELEMENTS), 13);
    ecbem_solver_destroy(solver);
}

static void assert_earlier_file_whole(ecbem_solver *solver, const char *path, const char *cause)
{
    char draft[64];
    (void)snprintf(draft, sizeof draft, "%s.part", path);
    assert_mentions(ecbem_solver_message(solver), path);
    assert_mentions(ecbem_solver_message(solver), cause);
    assert_int_not_equal(access(draft, F_OK), 0);
    assert_ok(ecbem_solver_restore(solver, path));
    assert_int_equal(statistic(solver, ECBEM_STATISTIC_STORED_STEPS), 2);
    ecbem_solver_destroy(solver);
}

/* A limit on the size of files stands in for the disk. */
static void a_full_disk_leaves_the_earlier_file(void **state)
{
    (void)state;
    specimen plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
    save_at(&plan, 1);
    ecbem_solver *solver = run_to(&plan, plan.steps);
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){5000, usual.rlim_max}), 0);
    const ecbem_status status = ecbem_solver_save(solver, SAVED);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_int_equal(status, ECBEM_ERROR_IO);
    assert_earlier_file_whole(solver, SAVED, "too large");
}

static void an_unwritable_folder_leaves_the_earlier_file(void **state)
{
    (void)state;
    static const char PATH[] = "locked/saved.checkpoint";
    specimen plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
    ecbem_solver *solver = run_to(&plan, 1);
    assert_true(mkdir("locked", 0755) == 0 || chmod("locked", 0755) == 0);
    assert_ok(ecbem_solver_save(solver, PATH));
    assert_ok(ecbem_solver_step(solver, 0.5));
    assert_int_equal(ecbem_solver_save(solver, "absent/saved.checkpoint"), ECBEM_ERROR_IO);
    assert_int_equal(ecbem_solver_save(solver, "locked"), ECBEM_ERROR_IO);
    /* Permissions do not bind root, so it steps down for the one call. */
    const uid_t user = geteuid();
    assert_int_equal(chmod("locked", 0555), 0);
    const bool is_bound = user != 0 || seteuid(65534) == 0;
    const ecbem_status status = ecbem_solver_save(solver, PATH);
    assert_int_equal(seteuid(user), 0);
    assert_int_equal(chmod("locked", 0755), 0);
    if (!is_bound) {
        ecbem_solver_destroy(solver);
        skip();
        return;
    }
    assert_int_equal(status, ECBEM_ERROR_IO);
    assert_earlier_file_whole(solver, PATH, "Permission denied");
}

int main(int argc, char **argv)
{
    seed_count = argc > 1 ? strtoull(argv[1], NULL, 10) : seed_count;
    first_seed = argc > 2 ? strtoull(argv[2], NULL, 10) : first_seed;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_law_resumes_at_every_step),
        cmocka_unit_test(backtracking_reaches_behind_the_checkpoint),
        cmocka_unit_test(an_adaptive_run_resumes_at_every_step),
        cmocka_unit_test(a_run_without_a_tolerance_goes_on_with_its_mesh),
        cmocka_unit_test(warnings_are_kept_and_not_repeated),
        cmocka_unit_test(random_models_resume),
        cmocka_unit_test(damaged_files_are_refused),
        cmocka_unit_test(checkpoints_of_other_models_are_refused),
        cmocka_unit_test(the_stored_mesh_holds),
        cmocka_unit_test(a_full_disk_leaves_the_earlier_file),
        cmocka_unit_test(an_unwritable_folder_leaves_the_earlier_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
