#include "guest/transcript.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double *transcript_extend(transcript *notes, number_kind kind, size_t count)
{
    if (count > TRANSCRIPT_ROOM - notes->count) {
        abort();
    }
    memset(notes->kinds + notes->count, (int)kind, count);
    notes->count += count;
    return notes->values + notes->count - count;
}

static ecbem_status add_bond(transcript *notes, const char *name, ecbem_solver *solver, size_t step)
{
    static const ecbem_interface_field FIELDS[] = {ECBEM_INTERFACE_OPENING, ECBEM_INTERFACE_SLIDING,
                                                   ECBEM_INTERFACE_PLASTIC_SLIP,
                                                   ECBEM_INTERFACE_DAMAGE};
    size_t count;
    PERSIST(ecbem_solver_get_interface_size(solver, name, &count));
    for (size_t k = 0; k < COUNT_OF(FIELDS); k++) {
        double *values = transcript_extend(
            notes, FIELDS[k] == ECBEM_INTERFACE_DAMAGE ? KIND_PURE : KIND_DISPLACEMENT, count);
        PERSIST(ecbem_solver_get_interface_field(solver, step, name, FIELDS[k], count, values));
    }
    return ECBEM_OK;
}

static ecbem_status add_body(transcript *notes, const body_plan *body, ecbem_solver *solver,
                             size_t step)
{
    for (size_t k = 0; k < body->condition_count; k++) {
        double *force = transcript_extend(notes, KIND_FORCE, 2);
        double *displacement = transcript_extend(notes, KIND_DISPLACEMENT, 2);
        const char *edge = body->conditions[k].edge;
        PERSIST(ecbem_solver_get_edge_force(solver, step, edge, force));
        PERSIST(ecbem_solver_get_edge_displacement(solver, step, edge, displacement));
    }
    return ECBEM_OK;
}

ecbem_status transcript_add_history(transcript *notes, const specimen *plan, ecbem_solver *solver)
{
    size_t steps;
    PERSIST(ecbem_solver_get_statistic(solver, ECBEM_STATISTIC_STORED_STEPS, &steps));
    for (size_t step = 0; step < steps; step++) {
        for (ecbem_quantity which = ECBEM_TIME; which <= ECBEM_ENERGY_LOST; which++) {
            double *value =
                transcript_extend(notes, which == ECBEM_TIME ? KIND_PURE : KIND_ENERGY, 1);
            PERSIST(ecbem_solver_get_quantity(solver, step, which, value));
        }
        for (size_t index = 0; index < plan->bond_count; index++) {
            PASS_UP(add_bond(notes, plan->bonds[index].name, solver, step));
        }
        for (size_t index = 0; index < plan->body_count; index++) {
            PASS_UP(add_body(notes, &plan->bodies[index], solver, step));
        }
    }
    return ECBEM_OK;
}

static ecbem_status run(transcript *notes, specimen *plan, ecbem_solver **solver)
{
    PASS_UP(specimen_build(plan, solver));
    PERSIST(ecbem_solver_run(*solver, 1, plan->steps, NULL, NULL));
    return transcript_add_history(notes, plan, *solver);
}

ecbem_status transcript_add_run(transcript *notes, specimen *plan)
{
    ecbem_solver *solver = NULL;
    const ecbem_status status = run(notes, plan, &solver);
    ecbem_solver_destroy(solver);
    return status;
}

double transcript_difference(const transcript *one, const transcript *other)
{
    double largest[KIND_COUNT] = {0};
    double error[KIND_COUNT] = {0};
    if (one->count != other->count || one->count == 0) {
        return INFINITY;
    }
    for (size_t i = 0; i < one->count; i++) {
        const double difference = fabs(one->values[i] - other->values[i]);
        const uint8_t kind = one->kinds[i];
        largest[kind] = fmax(largest[kind], fabs(one->values[i]));
        error[kind] = fmax(error[kind], isnan(difference) ? INFINITY : difference);
    }
    /* After total debonding, every force may be rounding. */
    if (largest[KIND_DISPLACEMENT] > 0) {
        largest[KIND_FORCE] =
            fmax(largest[KIND_FORCE], largest[KIND_ENERGY] / largest[KIND_DISPLACEMENT]);
    }
    double worst = 0;
    for (size_t kind = 0; kind < KIND_COUNT; kind++) {
        worst = error[kind] == 0 ? worst : fmax(worst, error[kind] / largest[kind]);
    }
    return worst;
}
