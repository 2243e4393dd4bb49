#include "stepping/checks/plausibility.h"

#include "fracture/tip.h"
#include "fracture/zone_size.h"
#include "stepping/adapt/crack_transfer.h"
#include "stepping/checks/law_error.h"
#include "stepping/checks/overlap.h"
#include "stepping/checks/stress_limits.h"

#include <string.h>

/* The relative error that earns a warning. Linear theory takes the cosine of a rotation r for 1,
 * and so errs in lever arms by r^2 / 2. It pairs faces as they are drawn, and so errs in the share
 * of their length by which they slide. */
static const double NOTABLE_ERROR = 0.05;
/* Of the largest value so far: a rising load is looked at whenever it has grown by a quarter. */
static const double NOTABLE_CHANGE = 0.2;
/* A force below this share of modulus times displacement is the rounding of a rigid motion. */
static const double FORCE_ROUNDING = 1e-9;
/* Of the thickness of the bodies beside a corner. */
static const double SMALL_FLAW = 0.05;

typedef struct mesh_watch {
    double *seen;           /* [x; f; a] of the last step that was looked at */
    double *peak_amplitude; /* of each load */
    double peak_jump;

    boundary_state *boundaries; /* of each part */
    touching_faces touching;

} mesh_watch;

static ecbem_status create(assembled_model *work, message *why)
{
    const dof_map *dofs = work->dofs;
    arena *pool = &work->pool;
    mesh_watch *watch;
    TRY_ALLOCATE(why, pool, watch, 1);
    TRY_ALLOCATE(why, pool, watch->seen, snapshot_readout_size(dofs));
    TRY_ALLOCATE(why, pool, watch->peak_amplitude, dofs->load_count);
    TRY_ALLOCATE(why, pool, watch->boundaries, dofs->part_count);
    for (size_t part = 0; part < dofs->part_count; part++) {
        boundary_state *state = &watch->boundaries[part];

        TRY_ALLOCATE(why, pool, state->displacements,
                     boundary_unknown_count(&dofs->problems[part]));
        TRY_ALLOCATE(why, pool, state->tractions, boundary_traction_count(&dofs->problems[part]));
    }
    TRY(touching_faces_find(work->meshed, pool, &watch->touching, why));
    work->watch = watch;
    return ECBEM_OK;
}

/* Displacements are linear in the jumps and the amplitudes, so those tell of a change. */
static bool has_changed(mesh_watch *watch, const dof_map *dofs, const snapshot *step)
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

static bool warn_of_rotation(const boundary_state *boundaries, const dof_map *dofs, double time,
                             message *warning)
{
    finding largest = {0};
    for (size_t part = 0; part < dofs->part_count; part++) {
        const boundary_state *state = &boundaries[part];
        if (carries_load(&dofs->problems[part], state)) {
            find_rotation(dofs->problems[part].mesh, state->displacements, &largest);
        }
    }
    if (largest.size * largest.size / 2 <= NOTABLE_ERROR) {
        return false;
    }
    message_set(warning,
                "body '%s' has turned by %.2g rad near (%g, %g) at time %g; beyond %.2g rad, the "
                "theory of small displacements errs in lever arms by over %g%%; set 'rotations: "
                "large', or check the loads and supports",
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
                "faces stay paired as they are drawn, so over %g%% of them bear in the wrong "
                "place; end the run before that time, or draw the bodies as they lie after sliding",
                largest.name, 100 * largest.size, largest.where.x, largest.where.y,
                step->quantities[ECBEM_TIME], 100 * NOTABLE_ERROR);
    return true;
}

static bool warn_of_long_elements(const snapshot *step, message *warning)
{
    const crack_paths *paths = &step->meshed->paths;
    for (size_t index = 0; index < paths->count; index += 2) {
        const path_element *piece = &paths->elements[index];
        if (piece->is_given && piece->bond->gauss.count > 0 &&
            zone_has_damage(paths, index, &step->state) && path_is_too_long_to_soften(piece)) {
            message_set(warning,
                        "interface '%s' has elements of length %.3g, too long for its cohesive "
                        "zone, so %s; %s",
                        piece->bond->name, piece->length,
                        piece->bond->is_cohesive
                            ? "the forces may be too high"
                            : "its cracks are taken to be sharp, and its strength is ignored",
                        description_adapts(step->meshed->given)
                            ? "leave out the sizes or counts of elements that are given"
                            : "set a tolerance, or a smaller size");
            return true;
        }
    }
    return false;
}

/* Of a flaw at the start of a path. From a uniform traction to that of a crack, its rate is about
 * 2 F^2 / (E a), for the force F that its length a carries. */
static double drive_of_flaw(const snapshot *step, size_t index, double length)
{
    const crack_paths *paths = &step->meshed->paths;
    const path_element *first = &paths->elements[index];
    double forces[2] = {0, 0};
    for (double left = length; index != NONE && left > 0; index = paths->elements[index].next) {
        const path_element *piece = &paths->elements[index];
        for (size_t k = 0; k <= paths->order && left > 0; left -= piece->weights[k++]) {
            const double share =
                fmin(piece->weights[k], left) / piece->bond->surface.nodes[piece->nodes[k]].weight;
            const double *own = step->state.f + interface_node_dof(piece->bond, piece->nodes[k]);
            forces[0] += share * own[0];
            forces[1] += share * own[1];
        }
    }
    const double opening = pow(fmax(forces[0], 0), 2) * first->around.surface[0] / length;
    const double sliding = pow(forces[1], 2) * first->around.surface[1] / length;
    return opening / first->bond->glue.fracture_energy +
           sliding / first->bond->glue.fracture_energy_2;
}

static bool warn_of_wedge(const snapshot *step, message *warning)
{
    const crack_paths *paths = &step->meshed->paths;
    for (size_t index = 0; index < paths->count; index++) {
        const path_element *piece = &paths->elements[index];
        if (!piece->starts_at_wedge) {
            continue;
        }
        double length = 0;
        double thickness = 0;
        for (size_t k = index; k != NONE && length <= SMALL_FLAW * thickness;
             k = paths->elements[k].next) {
            length += paths->elements[k].length;
            thickness = fmax(thickness, paths->elements[k].around.thickness);
        }
        if (drive_of_flaw(step, index, SMALL_FLAW * thickness) > 1) {
            const point where = piece->bond->surface.nodes[piece->nodes[0]].position;
            message_set(warning,
                        "interface '%s' is bonded perfectly up to the corner at (%g, %g), where no "
                        "crack can start without a flaw; one of %.2g would have grown by time "
                        "%.2g, so give it initial damage, or a law with a strength",
                        piece->bond->name, where.x, where.y, SMALL_FLAW * thickness, time_of(step));
            return true;
        }
    }
    return false;
}

/* Whether a tip of `before` has taken under a quarter of what the snap to `step` dissipated. */
static bool was_left_behind(const snapshot *before, crack_tip tip, const snapshot *step)
{
    const crack_paths *paths = &step->meshed->paths;
    const path_element *old = &before->meshed->paths.elements[tip.element];
    const double start = tip_distance(&before->meshed->paths, tip);
    const double dissipated = step->quantities[ECBEM_ENERGY_DISSIPATED_DAMAGE] -
                              before->quantities[ECBEM_ENERGY_DISSIPATED_DAMAGE];
    for (crack_tip own = {0, 0}; tip_find(paths, &step->state, &own); own = tip_following(own)) {
        const path_element *piece = &paths->elements[own.element];
        const double travel = tip_sense(tip) * (tip_distance(paths, own) - start);
        if (strcmp(piece->bond->name, old->bond->name) == 0 && tip_sense(own) == tip_sense(tip) &&
            travel > -piece->length && 4 * travel * old->bond->glue.fracture_energy < dissipated) {
            return true;
        }
    }
    return false;
}

/* Mirror images are driven alike, and rounding then decides which of them runs. */
static bool warn_of_ambiguous_snap(const snapshot *before, const snapshot *step, message *warning)
{
    const crack_paths *paths = &before->meshed->paths;
    const double tolerance = step->meshed->given->tolerance;
    const double foremost = tip_foremost_drives(paths, before).of[0];
    size_t equals = 0;
    size_t losers = 0;
    for (crack_tip tip = {0, 0}; tip_find(paths, &before->state, &tip); tip = tip_following(tip)) {
        if (!paths->elements[tip.element].bond->glue.is_solid &&
            tip_drive(paths, before, tip) > (1 - tolerance) * foremost) {
            equals++;
            losers += was_left_behind(before, tip, step);
        }
    }
    if (equals < 2 || losers == 0) {
        return false;
    }
    message_set(warning,
                "the snap at time %g could go several ways, since two cracks are driven equally; "
                "the estimate of the error holds for the way that it took, so make one crack "
                "slightly longer to choose the way",
                time_of(step));
    return true;
}

static ecbem_status review_bodies(solution *run, const snapshot *step, message *why)
{
    mesh_watch *watch = run->work->watch;
    const dof_map *dofs = run->work->dofs;
    const boundary_state *boundaries =
        step->boundaries != NULL ? step->boundaries : watch->boundaries;
    for (size_t part = 0; step->boundaries == NULL && part < dofs->part_count; part++) {
        assembled_model_recover(run->work, step, part, &watch->boundaries[part]);
    }
    message warning;
    if (run->raised[WARNING_ROTATION] == NULL && run->work->turned == NULL &&
        warn_of_rotation(boundaries, dofs, time_of(step), &warning)) {
        TRY(solution_warn(run, WARNING_ROTATION, warning.text, why));
    }
    if (run->raised[WARNING_SLIDING] == NULL && warn_of_sliding(dofs, step, &warning)) {
        TRY(solution_warn(run, WARNING_SLIDING, warning.text, why));
    }
    if (run->raised[WARNING_OVERLAP] == NULL &&
        touching_faces_warn(&watch->touching, step, boundaries, &warning)) {
        TRY(solution_warn(run, WARNING_OVERLAP, warning.text, why));
    }
    TRY(stress_limits_review_strain(run, why));
    memcpy(watch->seen, step->values, snapshot_readout_size(dofs) * sizeof *watch->seen);
    return ECBEM_OK;
}

ecbem_status plausibility_review(solution *run, bool is_last, message *why)
{
    const snapshot *step = solution_last(run);
    message warning;
    if (run->raised[WARNING_LONG_ELEMENTS] == NULL && warn_of_long_elements(step, &warning)) {
        TRY(solution_warn(run, WARNING_LONG_ELEMENTS, warning.text, why));
    }
    if (run->raised[WARNING_STEEP_LAW] == NULL && law_error_warn_of_slope(step, &warning)) {
        TRY(solution_warn(run, WARNING_STEEP_LAW, warning.text, why));
    }
    if (run->raised[WARNING_WEDGE] == NULL && warn_of_wedge(step, &warning)) {
        TRY(solution_warn(run, WARNING_WEDGE, warning.text, why));
    }
    if (step->meshed->lacks_sparse) {
        TRY(solution_warn(run, WARNING_NO_SPARSE,
                          "CHOLMOD cannot be loaded, so this large model takes far more time and "
                          "memory than it needs; install SuiteSparse, or add its folder to "
                          "LD_LIBRARY_PATH",
                          why));
    }
    if (step->notes[NOTE_IS_JUMP] > 0 &&
        description_cycles(step->meshed->given, time_of(step)) == 0 &&
        warn_of_ambiguous_snap(history_at(&run->steps, run->steps.count - 2), step, &warning)) {
        TRY(solution_warn(run, WARNING_AMBIGUOUS_SNAP, warning.text, why));
    }
    TRY(stress_limits_review_yield(run, why));
    TRY(run->work->watch == NULL ? create(run->work, why) : ECBEM_OK);
    return has_changed(run->work->watch, run->work->dofs, step) || is_last
               ? review_bodies(run, step, why)
               : ECBEM_OK;
}
