#include "solver/engine.h"

#include "core/host.h"

#include <string.h>

/* No body of a small-strain model travels many times the size of the model. */
static double reach_of(const wiring *wires)
{
    double size = 0;
    for (size_t part = 0; part < wires->part_count; part++) {
        size = fmax(size, wires->problems[part].radius);
    }
    return 10 * size;
}

static ecbem_status make_room(engine *work, message *why)
{
    const wiring *wires = work->wires;
    TRY_ALLOCATE(why, &work->pool, work->path.mode_ratio, wires->damage_count);
    TRY_ALLOCATE(why, &work->pool, work->path.breaking_slip, wires->slip_count);
    TRY_ALLOCATE(why, &work->pool, work->driving, wires->damage_count);
    TRY_ALLOCATE(why, &work->pool, work->ceiling, wires->damage_count);
    TRY_ALLOCATE(why, &work->pool, work->cost, wires->damage_count);
    TRY_ALLOCATE(why, &work->pool, work->proposal, wires->damage_count);
    TRY(snapshot_create(wires, &work->pool, &work->trial, why));
    TRY(snapshot_create(wires, &work->pool, &work->unloaded, why));
    for (const joint *bond = wires->joints; bond < wires->joints + wires->joint_count; bond++) {
        memcpy(work->unloaded->state.integrity + bond->first_damage, bond->initial_integrity,
               bond->damage.count * sizeof(double));
    }
    for (size_t i = wires->first_link; i < wiring_channel_count(wires); i++) {
        work->net.channels[i] = i < wires->first_support
                                    ? (channel){.kind = CHANNEL_SPRING, .stiffness = INFINITY}
                                    : (channel){.kind = CHANNEL_ANCHOR};
    }
    return ECBEM_OK;
}

static ecbem_status build(engine *work, const rigid_modes *modes, message *why)
{
    const wiring *wires = work->wires;
    TRY_ALLOCATE(why, &work->pool, work->operators, wires->part_count);
    TRY(m_operators_build(wires->part_count, wires->problems, work->given->assembly, &work->pool,
                          work->operators, &work->record, why));
    const double start = host_seconds();
    TRY(condensed_build(wires, modes, work->operators, &work->pool, &work->bodies, why));
    TRY(network_create(&work->bodies.system, wires->redundant, modes->count, &modes->rows,
                       reach_of(wires), &work->pool, &work->net, why));
    TRY(functionals_build(&work->bodies, work->net.table.entries, &work->pool, &work->energy, why));
    work->record.condensation_seconds += host_seconds() - start;
    return make_room(work, why);
}

ecbem_status engine_create(const model *meshed, engine **made, message *why)
{
    arena pool = {0};
    engine *work;
    TRY_ALLOCATE(why, &pool, work, 1);
    *work = (engine){.pool = pool, .given = meshed->given, .wires = &meshed->wires};
    const ecbem_status status = build(work, &meshed->modes, why);
    if (status != ECBEM_OK) {
        engine_destroy(work);
        return status;
    }
    *made = work;
    return ECBEM_OK;
}

void engine_destroy(engine *work)
{
    if (work != NULL) {
        arena pool = work->pool;
        arena_free(&pool);
    }
}
