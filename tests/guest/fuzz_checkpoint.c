/* Whatever the bytes, a solver refuses them with a cause and stays as it was, or takes them and can
 * be read and stepped. The checksum is mended first, so that mutations get past it.
 *
 * Each model is offered every input, and at most one has its fingerprint. With SEEDS naming a
 * folder, the target first writes a valid checkpoint of each model there. */
#define _GNU_SOURCE

#include "guest/transcript.h"
#include "guest/words.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    MODELS = 4
};

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static specimen plans[MODELS];
static ecbem_solver *solvers[MODELS];
static char path[32];

static void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

static void plan_models(void)
{
    plans[0] = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
    plans[0].bonds[0].parameters[ECBEM_FRICTION] = 0.25;
    plans[1] = specimen_strip(ECBEM_LAW_BILINEAR, ECBEM_SCHEME_LOCAL);
    plans[2] = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_ENERGETIC);
    plans[3] = specimen_paper(ECBEM_LAW_PLASTIC_SLIP);
    plans[3].bonds[0].parameters[ECBEM_GRADIENT_FACTOR] = 0.05;
    for (size_t k = 0; k < MODELS; k++) {
        plans[k].order = 1;
        plans[k].bodies[0].strokes[0].elements = 3;
        plans[k].bodies[0].strokes[3].elements = 2;
    }
}

static void set_up(void)
{
    const char *folder = getenv("SEEDS");
    const int scratch = memfd_create("checkpoint", 0);
    require(scratch >= 0);
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", scratch);
    plan_models();
    for (size_t k = 0; k < MODELS; k++) {
        require(specimen_build(&plans[k], &solvers[k]) == ECBEM_OK);
        require(ecbem_solver_set_memory_limit(solvers[k], 1 << 26) == ECBEM_OK);
        require(ecbem_solver_step(solvers[k], 0.75) == ECBEM_OK);
        if (folder != NULL) {
            char seed[256];
            (void)snprintf(seed, sizeof seed, "%s/model-%zu", folder, k);
            require(ecbem_solver_save(solvers[k], seed) == ECBEM_OK);
        }
    }
}

static size_t stored_steps(ecbem_solver *solver)
{
    size_t count = 0;
    require(ecbem_solver_get_statistic(solver, ECBEM_STATISTIC_STORED_STEPS, &count) == ECBEM_OK);
    return count;
}

static void offer(const specimen *plan, ecbem_solver *solver)
{
    static transcript notes;
    const size_t steps_before = stored_steps(solver);
    ecbem_status status = ecbem_solver_restore(solver, path);
    if (status != ECBEM_OK) {
        require(status == ECBEM_ERROR_FORMAT || status == ECBEM_ERROR_LIMIT);
        require(strstr(ecbem_solver_message(solver), "cannot restore") != NULL);
        require(stored_steps(solver) == steps_before);
        return;
    }
    const size_t steps = stored_steps(solver);
    status = ecbem_solver_step(solver, 0.25);
    require(status == ECBEM_OK || status == ECBEM_NO_EQUILIBRIUM ||
            status == ECBEM_NO_CONVERGENCE || status == ECBEM_ERROR_ARGUMENT);
    require(stored_steps(solver) == steps + (status == ECBEM_OK));
    notes.count = 0;
    require(transcript_add_history(&notes, plan, solver) == ECBEM_OK);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static words file;
    if (solvers[0] == NULL) {
        set_up();
    }
    file.bytes = size < sizeof file.at ? size : sizeof file.at;
    memcpy(file.at, bytes, file.bytes);
    words_seal(&file);
    require(words_write(&file, path));
    for (size_t k = 0; k < MODELS; k++) {
        offer(&plans[k], solvers[k]);
    }
    return 0;
}
