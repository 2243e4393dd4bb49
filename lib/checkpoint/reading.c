/* The meshes and the steps, which every format has. */
#include "checkpoint/reading.h"

enum {
    WORDS_PER_ELEMENT = 3
};

ecbem_status checkpoint_get_count(word_file *file, size_t words, size_t *count, message *why)
{
    const uint64_t stated = word_get(file);
    *count = (size_t)stated;
    return stated == 0 || stated > file->remaining / words ? checkpoint_malformed(why) : ECBEM_OK;
}

ecbem_status checkpoint_check_settings(const checkpoint_reader *in, uint64_t follow, message *why)
{
    if (follow != in->given->follow ||
        (in->tolerance != 0 && in->tolerance != in->given->tolerance)) {
        return FAIL(why, ECBEM_ERROR_FORMAT,
                    "it belongs to another model, whose tolerance or way of following differs");
    }
    return ECBEM_OK;
}

static ecbem_status get_elements(checkpoint_reader *in, stored_meshes *stored, message *why)
{
    TRY(checkpoint_get_count(&in->file, 1 + WORDS_PER_ELEMENT, &stored->count, why));
    TRY_ALLOCATE(why, &in->scratch, stored->meshes, stored->count);
    for (boundary_mesh *mesh = stored->meshes; mesh < stored->meshes + stored->count; mesh++) {
        TRY(checkpoint_get_count(&in->file, WORDS_PER_ELEMENT, &mesh->element_count, why));
        TRY_ALLOCATE(why, &in->scratch, mesh->elements, mesh->element_count);
        for (element *piece = mesh->elements; piece < mesh->elements + mesh->element_count;
             piece++) {
            piece->segment = (size_t)word_get(&in->file);
            word_get_numbers(&in->file, 1, &piece->from);
            word_get_numbers(&in->file, 1, &piece->to);
            piece->is_uncut = in->version > 2 && word_get(&in->file) != 0;
            if (!(piece->to - piece->from > 1e-12)) {
                return checkpoint_malformed(why);
            }
        }
    }
    return ECBEM_OK;
}

static size_t stored_value_count(const checkpoint_reader *in, const dof_map *dofs)
{
    return in->version == 1   ? snapshot_basic_count(dofs)
           : in->version == 2 ? snapshot_nodal_count(dofs)
                              : snapshot_value_count(dofs);
}

ecbem_status checkpoint_get_mesh(checkpoint_reader *in, solution *run, message *why)
{
    stored_meshes stored;
    const uint64_t flags = in->version == 1 ? SAMPLED_AT_NODES : word_get(&in->file);
    const bool is_at_nodes = (flags & SAMPLED_AT_NODES) != 0;
    const mesh_plan plan = {.stored = &stored,
                            .sampling = is_at_nodes ? SAMPLED_AT_NODES : SAMPLED_BY_ELEMENTS,
                            .is_fixed = in->is_fixed,
                            .keeps_stiffness = in->version < 3 || (flags & KEEPS_STIFFNESS) != 0};
    TRY(get_elements(in, &stored, why));
    model *meshed;
    const ecbem_status status = model_create(in->given, plan, &meshed, why);
    TRY(status == ECBEM_ERROR_MODEL ? ECBEM_ERROR_FORMAT : status);
    TRY(solution_add_mesh(run, meshed, why));
    if (word_get(&in->file) != fingerprint_of_profiles(meshed)) {
        return FAIL(
            why, ECBEM_ERROR_FORMAT,
            "it belongs to another model, whose varying conditions or initial damage differ");
    }
    return word_get(&in->file) == stored_value_count(in, &meshed->dofs) ? ECBEM_OK
                                                                        : checkpoint_malformed(why);
}

static bool has_sound_notes(const snapshot *step, const history *earlier)
{
    const double *notes = step->notes;
    if (earlier->count == 0) {
        return time_of(step) == 0 && notes[NOTE_KIND] == STEP_ASKED && notes[NOTE_LAST_STEP] == 0 &&
               notes[NOTE_IS_ON_PATH] == 0;
    }
    const double before = time_of(history_at(earlier, earlier->count - 1));
    return time_of(step) > (notes[NOTE_IS_ON_PATH] > 0 ? 0 : before) && notes[NOTE_LAST_STEP] >= 0;
}

static bool has_sound_damage(const interface *bond, const interface_state *state)
{
    bool is_valid = true;
    for (size_t k = 0; k < bond->damage.count; k++) {
        const double integrity = state->integrity[bond->first_damage + k];
        const double bonded = state->bonded[bond->first_damage + k];
        is_valid = is_valid && integrity >= 0 && integrity <= 1 && bonded <= 1 &&
                   (integrity > 0 ? bonded > 0 : bonded >= 0) &&
                   (bond->initial_integrity[k] > 0 || integrity == 0) &&
                   (interface_has_fronts(bond) || bonded == 1);
    }
    for (size_t k = 0; k < bond->gauss.count; k++) {
        const double integrity = state->point_integrity[bond->first_point + k];
        is_valid = is_valid && integrity >= 0 && integrity <= 1;
    }
    return is_valid;
}

static bool is_sound(const snapshot *step, const history *earlier)
{
    const dof_map *dofs = &step->meshed->dofs;
    bool is_valid = has_sound_notes(step, earlier);
    for (size_t k = 0; k < dofs->interface_count; k++) {
        is_valid = is_valid && has_sound_damage(&dofs->interfaces[k], &step->state);
    }
    for (size_t k = 0; k < dof_count(dofs); k++) {
        is_valid = is_valid && step->branches[k] <= BRANCH_BACKWARD;
    }
    return is_valid;
}

static ecbem_status get_finite(word_file *file, size_t count, double *numbers, message *why)
{
    bool is_valid = true;
    word_get_numbers(file, count, numbers);
    for (size_t k = 0; k < count; k++) {
        is_valid = is_valid && isfinite(numbers[k]);
    }
    return is_valid && !file->overran ? ECBEM_OK : checkpoint_malformed(why);
}

static ecbem_status get_kept_results(word_file *file, snapshot *step, message *why)
{
    const dof_map *dofs = &step->meshed->dofs;
    TRY(get_finite(file, 3, step->cell_stress, why));
    for (size_t part = 0; step->boundaries != NULL && part < dofs->part_count; part++) {
        const boundary_problem *problem = &dofs->problems[part];
        boundary_state *own = &step->boundaries[part];
        double volume[4];
        TRY(get_finite(file, boundary_unknown_count(problem), own->displacements, why));
        TRY(get_finite(file, boundary_traction_count(problem), own->tractions, why));
        TRY(get_finite(file, 4, volume, why));
        own->volume = (volume_load){volume[0], volume[1], {volume[2], volume[3]}};
    }
    return ECBEM_OK;
}

static ecbem_status open_step(checkpoint_reader *in, history *steps, const model *meshed,
                              snapshot **draft, message *why)
{
    snapshot *blank;
    TRY(snapshot_create(meshed, &in->scratch, &blank, why));
    TRY(history_open(steps, why));
    TRY(history_draft(steps, steps->count, blank, draft, why));
    arena_release(&in->scratch, blank);
    return ECBEM_OK;
}

static ecbem_status get_step(checkpoint_reader *in, solution *run, message *why)
{
    const uint64_t number = in->version > 2 ? word_get(&in->file) : 0;
    snapshot *step;
    if (number >= run->mesh_count) {
        return checkpoint_malformed(why);
    }
    const dof_map *dofs = &run->meshes[number]->dofs;
    TRY(open_step(in, &run->steps, run->meshes[number], &step, why));
    TRY(get_finite(&in->file, stored_value_count(in, dofs), step->values, why));
    word_get_bytes(&in->file, dof_count(dofs), step->branches);
    TRY(in->version > 2 ? get_kept_results(&in->file, step, why) : ECBEM_OK);
    if (!is_sound(step, &run->steps)) {
        return checkpoint_malformed(why);
    }
    history_commit(&run->steps);
    return ECBEM_OK;
}

ecbem_status checkpoint_get_history(checkpoint_reader *in, solution *run, message *why)
{
    size_t count;
    TRY(checkpoint_get_count(&in->file, QUANTITY_COUNT, &count, why));
    TRY(model_require_room(run->meshed, count, why));
    const uint64_t first_changed = word_get(&in->file);
    run->steps.backtracks = (size_t)word_get(&in->file);
    for (size_t index = 0; index < count; index++) {
        TRY(get_step(in, run, why));
    }
    run->steps.first_changed = (size_t)first_changed;
    for (size_t load = 0; load < in->given->load_count; load++) {
        /* A host that holds a load may go back to before it did. */
        if (word_get(&in->file) != 0 && in->given->histories[load].kind != LOAD_HELD &&
            !history_follows_load(&run->steps, in->given, load)) {
            return FAIL(why, ECBEM_ERROR_FORMAT,
                        "it belongs to another model, whose load histories differ");
        }
    }
    return first_changed >= run->steps.row_count ? checkpoint_malformed(why) : ECBEM_OK;
}

void checkpoint_note_errors(const solution *run, double error)
{
    for (size_t index = 0; run->level > 0 && index < run->steps.count; index++) {
        history_at(&run->steps, index)->notes[NOTE_ERROR] = error;
    }
}
