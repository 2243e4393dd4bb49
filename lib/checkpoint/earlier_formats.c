/* Formats 1 and 2, which have one mesh, and damage at the nodes only. No stored number changes. */
#include "checkpoint/reading.h"
#include "interface/cohesive_element.h"
#include "stepping/growth.h"

#include <string.h>

static void skip_words(word_file *file, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        (void)word_get(file);
    }
}

/* No estimate is stored. The last pass of a run aimed at the level that the solution has now, and
 * met the tolerance. One that was interrupted may have aimed higher. */
static double error_of_pass(const checkpoint_reader *in, double level, const solution *run)
{
    return in->tolerance * fmax(1, level / run->level);
}

static ecbem_status get_pass(checkpoint_reader *in, solution *run, message *why)
{
    double level = 0;
    if (in->version == 2) {
        word_get_numbers(&in->file, 1, &level);
        skip_words(&in->file, 1);
    }
    if (in->tolerance > 0 && description_adapts(in->given)
            ? !(level > 1e-4 * in->tolerance && level < 1)
            : level != 0) {
        return checkpoint_malformed(why);
    }
    TRY(checkpoint_get_mesh(in, run, why));
    TRY(checkpoint_get_history(in, run, why));
    checkpoint_note_errors(run, level > 0 ? error_of_pass(in, level, run) : UNKNOWN_ERROR);
    return ECBEM_OK;
}

static ecbem_status skip_pass(checkpoint_reader *in, message *why)
{
    solution dropped = {0};
    const ecbem_status status = get_pass(in, &dropped, why);
    solution_destroy(&dropped);
    return status;
}

ecbem_status checkpoint_get_earlier(checkpoint_reader *in, solution *run, uint64_t *flags,
                                    message *why)
{
    uint64_t follow = ECBEM_FOLLOW_TIME;
    uint64_t accepted_steps = 0;
    *flags = 0;
    if (in->version == 2) {
        word_get_numbers(&in->file, 1, &in->tolerance);
        skip_words(&in->file, 2);
        follow = word_get(&in->file);
        *flags = word_get(&in->file);
        accepted_steps = word_get(&in->file);
    }
    TRY(checkpoint_check_settings(in, follow, why));
    in->is_fixed = in->tolerance == 0 || (*flags & KEEPS_MESH) != 0;
    TRY(get_pass(in, run, why));
    TRY((*flags & HAS_COARSE_PASS) != 0 ? skip_pass(in, why) : ECBEM_OK);
    return accepted_steps > run->steps.count ? checkpoint_malformed(why) : ECBEM_OK;
}

/* Gauss points have no bonded share. A node that a sharp tip had begun to release is broken for
 * them, since damage must not heal. `room` has one number for each unknown of damage. */
static void fill_gauss_points(snapshot *step, double *room)
{
    const dof_map *dofs = &step->meshed->dofs;
    interface_state state = step->state;
    state.integrity = room;
    for (size_t i = 0; i < dofs->damage_count; i++) {
        room[i] = step->state.bonded[i] < 1 ? 0 : step->state.integrity[i];
    }
    for (size_t index = 0; index < dofs->interface_count; index++) {
        cohesive_points_from_nodes(&dofs->interfaces[index], &state);
    }
}

/* Format 1 has no release rates. Each step is solved again at its damage, and keeps only those. */
static ecbem_status add_release_rates(checkpoint_reader *in, solution *run, message *why)
{
    assembled_model *work = run->work;
    const size_t bytes = work->dofs->damage_count * sizeof(double);
    snapshot *copy;
    TRY(snapshot_create(run->meshed, &in->scratch, &copy, why));
    for (size_t index = 0; work->paths->count > 0 && index < run->steps.count; index++) {
        const snapshot *step = history_at(&run->steps, index);
        snapshot_copy(step, copy);
        const ecbem_status status = growth_solve_frozen(work, step, copy, why);
        TRY(status == ECBEM_ERROR_MEMORY || status == ECBEM_CANCELLED ? status : ECBEM_OK);
        for (size_t mode = 0; status == ECBEM_OK && mode < 2; mode++) {
            memcpy(step->fronts.rates[mode], copy->fronts.rates[mode], bytes);
        }
    }
    contact_forget(&work->contact);
    return ECBEM_OK;
}

ecbem_status checkpoint_complete_earlier(checkpoint_reader *in, solution *run, message *why)
{
    double *room;
    TRY_ALLOCATE(why, &in->scratch, room, run->meshed->dofs.damage_count);
    for (size_t index = 0; index < run->steps.count; index++) {
        fill_gauss_points(history_at(&run->steps, index), room);
        assembled_model_keep_results(run->work, history_at(&run->steps, index));
    }
    return in->version == 1 ? add_release_rates(in, run, why) : ECBEM_OK;
}
