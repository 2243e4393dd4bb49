/* Values along an interface. */
#include "core/host.h"
#include "energy/rotations/separations.h"
#include "results/recovery.h"
#include "results/resampling.h"

static const interface *bond_of(const model *meshed, size_t number)
{
    return &meshed->dofs.interfaces[number];
}

ecbem_status ecbem_solver_get_interface_size(ecbem_solver *solver, const char *name, size_t *count)
{
    size_t number;
    TRY(find_interface(solver, name, &number));
    REQUIRE_POINTER(&solver->why, count);
    *count = bond_of(solver->solved.meshed, number)->points.count;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_step_interface_size(ecbem_solver *solver, size_t step,
                                                  const char *name, size_t *count)
{
    const snapshot *found;
    size_t number;
    TRY(solver_find_step(solver, step, &found));
    TRY(find_interface(solver, name, &number));
    REQUIRE_POINTER(&solver->why, count);
    *count = bond_of(found->meshed, number)->points.count;
    return ECBEM_OK;
}

static ecbem_status read_debonded_length(const interface *bond, const snapshot *step,
                                         double *length)
{
    *length = 0;
    for (size_t index = 0; adhesive_is_present(&bond->glue) && index < bond->points.count;
         index++) {
        const law_state at = interface_state_at(bond, &step->state, index);
        *length += bond->points.at[index].weight -
                   (at.integrity == 0 ? 0 : at.bonded * interface_glued_length(bond, index));
        *length += bond->points.are_nodes ? step->fronts.lead[bond->first_damage + index] : 0;
    }
    /* A tip that rests at the start of an interface acts a little short of it. */
    *length = fmax(*length, 0);
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_debonded_length(ecbem_solver *solver, size_t step, const char *name,
                                              double *length)
{
    const snapshot *found;
    size_t number;
    TRY(solver_find_step(solver, step, &found));
    TRY(find_interface(solver, name, &number));
    REQUIRE_POINTER(&solver->why, length);
    RETURN_IN_DEFAULT_ARITHMETIC(
        read_debonded_length(bond_of(found->meshed, number), found, length));
}

/* Rigid dofs that repeat each other, as at a corner or a junction, share their force at will. */
static bool has_own_force(const snapshot *step, const interface *bond, size_t index,
                          size_t component)
{
    const size_t i = interface_point_dof(bond, index) + component;
    const law_state at = interface_state_at(bond, &step->state, index);
    const bool is_rigid =
        (bond->glue.is_rigid && at.integrity > 0) ||
        (component == 0 ? at.opening <= 0
                        : bond->glue.friction > 0 && step->branches[i] == BRANCH_HELD);
    return bond->glue.law->bond != BOND_PERFECT && !(is_rigid && step->meshed->dofs.redundant[i]);
}

/* By the force of its dof if it has one, and otherwise by that of the boundary elements. */
static ecbem_status read_traction(ecbem_solver *solver, const snapshot *step, const interface *bond,
                                  size_t index, size_t component, double *value)
{
    const integration_point *at = &bond->points.at[index];
    const size_t i = interface_point_dof(bond, index) + component;
    if (bond->points.are_nodes && has_own_force(step, bond, index, component)) {
        *value = step->state.f[i] / at->weight;
        return ECBEM_OK;
    }
    const face_element *piece = &bond->surface.elements[at->element];
    const boundary_mesh *mesh = &step->meshed->meshes[piece->part];
    const boundary_state *state;
    TRY(recover_boundary(solver, step, piece->part, &state));
    double shapes[MAX_NODES];
    basis_values(mesh->order, piece->on_second ? 1 - at->t : at->t, shapes);
    const point tangent =
        step->pose.angles == NULL
            ? at->tangent
            : separation_tangent(&step->meshed->dofs, step->pose, &bond->surface.nodes[index]);
    const point direction = component == 0 ? point_outward(tangent) : point_scale(-1, tangent);
    *value = 0;
    for (size_t k = 0; k <= mesh->order; k++) {
        const double *traction = state->tractions + traction_index(mesh, piece->element, k, 0);
        *value += (piece->on_second ? -shapes[k] : shapes[k]) *
                  point_dot(direction, (point){traction[0], traction[1]});
    }
    return ECBEM_OK;
}

static double value_of(const interface *bond, const integration_point *where, law_state at,
                       ecbem_interface_field field)
{
    const adhesive *glue = &bond->glue;
    switch (field) {
    case ECBEM_INTERFACE_X:
        return where->position.x;
    case ECBEM_INTERFACE_Y:
        return where->position.y;
    case ECBEM_INTERFACE_DISTANCE:
        return where->distance;
    case ECBEM_INTERFACE_WEIGHT:
        return where->weight;
    case ECBEM_INTERFACE_OPENING:
        return at.opening;
    case ECBEM_INTERFACE_SLIDING:
        return at.sliding;
    case ECBEM_INTERFACE_DAMAGE:
        return 1 - at.integrity * at.bonded;
    case ECBEM_INTERFACE_PLASTIC_SLIP:
        return at.slip;
    case ECBEM_INTERFACE_MIXITY_ENERGY:
        return adhesive_mixity(glue, ECBEM_MIXITY_ENERGY, at.opening, at.sliding - at.slip);
    case ECBEM_INTERFACE_MIXITY_DISPLACEMENT:
        return adhesive_mixity(glue, ECBEM_MIXITY_DISPLACEMENT, at.opening, at.sliding);
    default:
        return adhesive_mixity(glue, ECBEM_MIXITY_TRACTION, at.opening, at.sliding - at.slip);
    }
}

static ecbem_status read_on_own_mesh(ecbem_solver *solver, const snapshot *step,
                                     const interface *bond, ecbem_interface_field field,
                                     double *values)
{
    for (size_t index = 0; index < bond->points.count; index++) {
        if (field == ECBEM_INTERFACE_NORMAL_TRACTION || field == ECBEM_INTERFACE_SHEAR_TRACTION) {
            TRY(read_traction(solver, step, bond, index, field == ECBEM_INTERFACE_SHEAR_TRACTION,
                              &values[index]));
        } else if (field == ECBEM_INTERFACE_ADHESIVE_NORMAL_TRACTION ||
                   field == ECBEM_INTERFACE_ADHESIVE_SHEAR_TRACTION) {
            values[index] = interface_adhesive_traction(
                bond, &step->state, index, field == ECBEM_INTERFACE_ADHESIVE_SHEAR_TRACTION);
        } else {
            values[index] = value_of(bond, &bond->points.at[index],
                                     interface_state_at(bond, &step->state, index), field);
        }
        if (field >= ECBEM_INTERFACE_NORMAL_TRACTION &&
            field <= ECBEM_INTERFACE_ADHESIVE_SHEAR_TRACTION) {
            values[index] /= bond->relative_width;
        }
    }
    return ECBEM_OK;
}

static ecbem_status read_means(ecbem_solver *solver, const snapshot *step, size_t number,
                               ecbem_interface_field field, double *values, arena *scratch)
{
    const interface *own = bond_of(step->meshed, number);
    double *known;
    TRY_ALLOCATE(&solver->why, scratch, known, own->points.count);
    TRY(read_on_own_mesh(solver, step, own, field, known));
    return resample_means(own, known, bond_of(solver->solved.meshed, number), values, scratch,
                          &solver->why);
}

/* A geometric field needs no step. */
static ecbem_status read_on_present_mesh(ecbem_solver *solver, const snapshot *step, size_t number,
                                         ecbem_interface_field field, double *values)
{
    const interface *bond = bond_of(solver->solved.meshed, number);
    if (step == NULL || field <= ECBEM_INTERFACE_WEIGHT) {
        for (size_t index = 0; index < bond->points.count; index++) {
            values[index] = value_of(bond, &bond->points.at[index], (law_state){0}, field);
        }
        return ECBEM_OK;
    }
    if (step->meshed == solver->solved.meshed) {
        return read_on_own_mesh(solver, step, bond, field, values);
    }
    if (field == ECBEM_INTERFACE_OPENING || field == ECBEM_INTERFACE_SLIDING) {
        resample_separation(bond_of(step->meshed, number), &step->state,
                            field == ECBEM_INTERFACE_SLIDING, bond, values);
        return ECBEM_OK;
    }
    arena scratch = {0};
    const ecbem_status status = read_means(solver, step, number, field, values, &scratch);
    arena_free(&scratch);
    return status;
}

static ecbem_status check_request(ecbem_solver *solver, const char *name,
                                  ecbem_interface_field field, const double *values, size_t *number)
{
    TRY(find_interface(solver, name, number));
    REQUIRE_POINTER(&solver->why, values);
    return require_enumerator(&solver->why, "field", (int)field, ECBEM_INTERFACE_MIXITY_TRACTION);
}

ecbem_status ecbem_solver_get_interface_field(ecbem_solver *solver, size_t step, const char *name,
                                              ecbem_interface_field field, size_t capacity,
                                              double *values)
{
    const snapshot *found = NULL;
    size_t number;
    TRY(check_request(solver, name, field, values, &number));
    TRY(require_capacity(solver, capacity, bond_of(solver->solved.meshed, number)->points.count));
    TRY(step == 0 && field <= ECBEM_INTERFACE_WEIGHT ? ECBEM_OK
                                                     : solver_find_step(solver, step, &found));
    RETURN_IN_DEFAULT_ARITHMETIC(read_on_present_mesh(solver, found, number, field, values));
}

ecbem_status ecbem_solver_get_step_interface_field(ecbem_solver *solver, size_t step,
                                                   const char *name, ecbem_interface_field field,
                                                   size_t capacity, double *values)
{
    const snapshot *found;
    size_t number;
    TRY(solver_find_step(solver, step, &found));
    TRY(check_request(solver, name, field, values, &number));
    const interface *bond = bond_of(found->meshed, number);
    TRY(require_capacity(solver, capacity, bond->points.count));
    RETURN_IN_DEFAULT_ARITHMETIC(read_on_own_mesh(solver, found, bond, field, values));
}

static ecbem_status read_law_state(const interface *bond, const snapshot *step, size_t index,
                                   double *values)
{
    for (size_t node = 0; node < bond->points.count; node++) {
        values[node] = user_value_at_node(bond, &step->state, node, RECORD_STATE + index);
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_law_state(ecbem_solver *solver, size_t step, const char *name,
                                        size_t index, size_t capacity, double *values)
{
    const snapshot *found;
    size_t number;
    TRY(solver_find_step(solver, step, &found));
    TRY(find_interface(solver, name, &number));
    REQUIRE_POINTER(&solver->why, values);
    const interface *bond = bond_of(found->meshed, number);
    const size_t count = user_record_size(bond) - RECORD_STATE;
    if (index >= count) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                    "there is no state number %zu; the law of interface '%s' has %zu", index, name,
                    count);
    }
    TRY(require_capacity(solver, capacity, bond->points.count));
    RETURN_IN_DEFAULT_ARITHMETIC(read_law_state(bond, found, index, values));
}
