#include "stepping/checks/plausibility.h"

#include "model/review.h"
#include "stepping/checks/overlap.h"

#include <string.h>

/* The relative error that earns a warning. Linear theory takes the cosine of a rotation r for 1,
 * and so errs in lever arms by r^2 / 2. It pairs faces as they are drawn, and so errs in the share
 * of their length by which they slide. */
static const double NOTABLE_ERROR = 0.05;
/* Of the largest value so far: a rising load is looked at whenever it has grown by a quarter. */
static const double NOTABLE_CHANGE = 0.2;
/* A force below this share of modulus times displacement is the rounding of a rigid motion. */
static const double FORCE_ROUNDING = 1e-9;

typedef struct plausibility {
    double *seen;           /* [x; f; a] of the last step that was looked at */
    double *peak_amplitude; /* of each load */
    double peak_jump;
    double *input;
    boundary_state *boundaries; /* of each part */
    touching_faces touching;
    bool warned_of_rotation;
    bool warned_of_sliding;
    bool warned_of_overlap;
} plausibility;

static ecbem_status create(model *meshed, const assembled_model *work, message *why)
{
    const dof_map *dofs = work->dofs;
    arena *pool = &meshed->pool;
    plausibility *watch;
    TRY_ALLOCATE(why, pool, watch, 1);
    TRY_ALLOCATE(why, pool, watch->seen, snapshot_readout_size(dofs));
    TRY_ALLOCATE(why, pool, watch->peak_amplitude, dofs->load_count);
    TRY_ALLOCATE(why, pool, watch->boundaries, dofs->part_count);
    for (size_t part = 0; part < dofs->part_count; part++) {
        boundary_state *state = &watch->boundaries[part];
        TRY_GROW(why, pool, watch->input, m_operator_input_size(&work->operators[part]) + 1);
        TRY_ALLOCATE(why, pool, state->displacements,
                     boundary_unknown_count(&dofs->problems[part]));
        TRY_ALLOCATE(why, pool, state->tractions, boundary_traction_count(&dofs->problems[part]));
    }
    TRY(touching_faces_find(meshed, pool, &watch->touching, why));
    meshed->plausibility = watch;
    return ECBEM_OK;
}

/* Displacements are linear in the jumps and the amplitudes, so those tell of a change. */
static bool has_changed(plausibility *watch, const dof_map *dofs, const snapshot *step)
{
    const size_t size = dof_count(dofs);
    bool changed = false;
    watch->peak_jump = fmax(watch->peak_jump, dense_largest(size, step->state.x));
    for (size_t i = 0; i < size; i++) {
        changed |= fabs(step->state.x[i] - watch->seen[i]) > NOTABLE_CHANGE * watch->peak_jump;
    }
    for (size_t load = 0; load < dofs->load_count; load++) {
        double *peak = &watch->peak_amplitude[load];
        *peak = fmax(*peak, fabs(step->amplitudes[load]));
        changed |=
            fabs(step->amplitudes[load] - watch->seen[2 * size + load]) > NOTABLE_CHANGE * *peak;
    }
    return changed;
}

static bool carries_load(const boundary_problem *problem, const boundary_state *state)
{
    const boundary_mesh *mesh = problem->mesh;
    double force = 0;
    for (size_t index = 0; index < mesh->element_count; index++) {
        for (size_t local = 0; local <= mesh->order; local++) {
            const double *traction = state->tractions + traction_index(mesh, index, local, 0);
            force += mesh_weight(mesh, index, local) * hypot(traction[0], traction[1]);
        }
    }
    return force > FORCE_ROUNDING * material_modulus_along(problem->solid, (point){1, 0}) *
                       dense_largest(boundary_unknown_count(problem), state->displacements);
}

typedef struct finding {
    double size;
    const char *name;
    point where;
} finding;

/* Over chords as long as the body is thick, since the slope at a crack tip or a corner grows
 * without end as the mesh is refined. */
static void find_rotation(const boundary_mesh *mesh, const double *displacements, finding *largest)
{
    const double thickness = shape_mean_thickness(mesh->outline);
    size_t from = 0;
    for (size_t index = 0; index < mesh->element_count; index++) {
        if (index > 0 && mesh->elements[index].loop != mesh->elements[index - 1].loop) {
            from = mesh_node(mesh, index, 0);
        }
        for (size_t local = 1; local <= mesh->order; local++) {
            const size_t to = mesh_node(mesh, index, local);
            const point chord = point_subtract(mesh->nodes[to], mesh->nodes[from]);
            if (point_norm(chord) < thickness) {
                continue;
            }
            const point change = {displacements[2 * to] - displacements[2 * from],
                                  displacements[2 * to + 1] - displacements[2 * from + 1]};
            const double rotation = fabs(point_cross(chord, change)) / point_dot(chord, chord);
            if (rotation > largest->size) {
                *largest = (finding){rotation, mesh->outline->body, mesh->nodes[to]};
            }
            from = to;
        }
    }
}

static bool warn_of_rotation(const plausibility *watch, const dof_map *dofs, double time,
                             message *warning)
{
    finding largest = {0};
    for (size_t part = 0; part < dofs->part_count; part++) {
        const boundary_state *state = &watch->boundaries[part];
        if (carries_load(&dofs->problems[part], state)) {
            find_rotation(dofs->problems[part].mesh, state->displacements, &largest);
        }
    }
    if (largest.size * largest.size / 2 <= NOTABLE_ERROR) {
        return false;
    }
    message_set(warning,
                "body '%s' has turned by %.2g rad near (%g, %g) at time %g; beyond %.2g rad, the "
                "theory of small displacements errs in lever arms by over %g%%",
                largest.name, largest.size, largest.where.x, largest.where.y, time,
                sqrt(2 * NOTABLE_ERROR), 100 * NOTABLE_ERROR);
    return true;
}

/* Over the length of the interface. Faces that pass no force may slide as they will. */
static void find_sliding(const dof_map *dofs, const interface *bond, const snapshot *step,
                         finding *largest)
{
    double length = 0;
    for (size_t index = 0; index < bond->points.count; index++) {
        length += bond->points.at[index].weight;
    }
    for (size_t i = bond->first_dof; i < interface_slider_dof(bond, 0); i += 2) {
        const size_t pair = (i - bond->first_dof) / 2;
        const bool is_node = pair < bond->surface.node_count;
        const size_t index = is_node ? pair : pair - bond->surface.node_count;
        const double sliding = fabs(
            is_node ? step->state.x[i + 1] : interface_state_at(bond, &step->state, index).sliding);
        const double force = hypot(step->state.f[i], step->state.f[i + 1]);
        if (force > FORCE_ROUNDING * dofs->scales[i] * dofs->scales[i] * sliding &&
            sliding / length > largest->size) {
            *largest = (finding){sliding / length, bond->name,
                                 is_node ? bond->surface.nodes[index].position
                                         : bond->points.at[index].position};
        }
    }
}

static bool warn_of_sliding(const dof_map *dofs, const snapshot *step, message *warning)
{
    finding largest = {0};
    for (size_t index = 0; index < dofs->interface_count; index++) {
        find_sliding(dofs, &dofs->interfaces[index], step, &largest);
    }
    if (largest.size <= NOTABLE_ERROR) {
        return false;
    }
    message_set(warning,
                "interface '%s' has slid by %.3g%% of its length near (%g, %g) at time %g; its "
                "faces stay paired as they are drawn, so over %g%% of them bear in the wrong place",
                largest.name, 100 * largest.size, largest.where.x, largest.where.y,
                step->quantities[ECBEM_TIME], 100 * NOTABLE_ERROR);
    return true;
}

static ecbem_status review(model *meshed, const snapshot *step, message *why)
{
    plausibility *watch = meshed->plausibility;
    const double time = step->quantities[ECBEM_TIME];
    message warning;
    if (!watch->warned_of_rotation && warn_of_rotation(watch, &meshed->dofs, time, &warning)) {
        TRY(review_warn(meshed, &warning, why));
        watch->warned_of_rotation = true;
    }
    if (!watch->warned_of_sliding && warn_of_sliding(&meshed->dofs, step, &warning)) {
        TRY(review_warn(meshed, &warning, why));
        watch->warned_of_sliding = true;
    }
    if (!watch->warned_of_overlap &&
        touching_faces_warn(&watch->touching, meshed, watch->boundaries, time, &warning)) {
        TRY(review_warn(meshed, &warning, why));
        watch->warned_of_overlap = true;
    }
    return ECBEM_OK;
}

ecbem_status plausibility_review(model *meshed, const assembled_model *work, const snapshot *step,
                                 bool is_last, message *why)
{
    const dof_map *dofs = work->dofs;
    TRY(meshed->plausibility == NULL ? create(meshed, work, why) : ECBEM_OK);
    plausibility *watch = meshed->plausibility;
    if (!has_changed(watch, dofs, step) && !is_last) {
        return ECBEM_OK;
    }
    for (size_t part = 0; part < dofs->part_count; part++) {
        condensed_input(&work->bodies, part, &step->state, step->amplitudes, watch->input);
        m_operator_recover(&work->operators[part], watch->input, &watch->boundaries[part]);
    }
    TRY(review(meshed, step, why));
    memcpy(watch->seen, step->values, snapshot_readout_size(dofs) * sizeof *watch->seen);
    return ECBEM_OK;
}
