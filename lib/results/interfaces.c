/* Values along an interface. */
#include "core/host.h"
#include "results/recovery.h"

#include <string.h>

ecbem_status ecbem_solver_get_interface_size(ecbem_solver *solver, const char *name, size_t *count)
{
    const interface *bond;
    TRY(find_interface(solver, name, &bond));
    REQUIRE_POINTER(&solver->why, count);
    *count = bond->points.count;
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
    const interface *bond;
    TRY(solver_find_step(solver, step, &found));
    TRY(find_interface(solver, name, &bond));
    REQUIRE_POINTER(&solver->why, length);
    RETURN_IN_DEFAULT_ARITHMETIC(read_debonded_length(bond, found, length));
}

/* At a node of its own, the force of a dof is the nodal force of the boundary elements. */
static ecbem_status read_traction(ecbem_solver *solver, size_t step, const interface *bond,
                                  size_t index, size_t component, double *value)
{
    const integration_point *at = &bond->points.at[index];
    const size_t i = interface_point_dof(bond, index) + component;
    if (bond->points.are_nodes && !solver->current.meshed->dofs.redundant[i] &&
        bond->glue.law->bond != BOND_PERFECT) {
        *value = history_row(&solver->current.steps, step)->state.f[i] / at->weight;
        return ECBEM_OK;
    }
    const face_element *piece = &bond->surface.elements[at->element];
    const boundary_mesh *mesh = &solver->current.meshed->meshes[piece->part];
    const boundary_state *state;
    TRY(recover_boundary(solver, step, piece->part, &state));
    double shapes[MAX_NODES];
    basis_values(mesh->order, piece->on_second ? 1 - at->t : at->t, shapes);
    const point direction =
        component == 0 ? point_outward(at->tangent) : point_scale(-1, at->tangent);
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
    case ECBEM_INTERFACE_ADHESIVE_NORMAL_TRACTION:
        return at.integrity * at.shares[0] * glue->normal_stiffness * at.opening;
    case ECBEM_INTERFACE_ADHESIVE_SHEAR_TRACTION:
        return at.integrity * at.shares[1] * glue->tangential_stiffness * (at.sliding - at.slip);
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

static ecbem_status read_field(ecbem_solver *solver, size_t step, const interface *bond,
                               ecbem_interface_field field, double *values)
{
    const snapshot *found = NULL;
    if (field > ECBEM_INTERFACE_WEIGHT || step > 0) {
        TRY(solver_find_step(solver, step, &found));
    }
    for (size_t index = 0; index < bond->points.count; index++) {
        if (field == ECBEM_INTERFACE_NORMAL_TRACTION || field == ECBEM_INTERFACE_SHEAR_TRACTION) {
            TRY(read_traction(solver, step, bond, index, field == ECBEM_INTERFACE_SHEAR_TRACTION,
                              &values[index]));
        } else {
            const law_state at =
                found == NULL ? (law_state){0} : interface_state_at(bond, &found->state, index);
            values[index] = value_of(bond, &bond->points.at[index], at, field);
        }
        if (field >= ECBEM_INTERFACE_NORMAL_TRACTION &&
            field <= ECBEM_INTERFACE_ADHESIVE_SHEAR_TRACTION) {
            values[index] /= bond->relative_width;
        }
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_interface_field(ecbem_solver *solver, size_t step, const char *name,
                                              ecbem_interface_field field, size_t capacity,
                                              double *values)
{
    const interface *bond;
    TRY(find_interface(solver, name, &bond));
    REQUIRE_POINTER(&solver->why, values);
    TRY(require_enumerator(&solver->why, "field", (int)field, ECBEM_INTERFACE_MIXITY_TRACTION));
    TRY(require_capacity(solver, capacity, bond->points.count));
    RETURN_IN_DEFAULT_ARITHMETIC(read_field(solver, step, bond, field, values));
}
