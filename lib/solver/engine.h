/* A model that is assembled and condensed, with the room that a step works in. */
#ifndef SOLVER_ENGINE_H
#define SOLVER_ENGINE_H

#include "energy/functionals.h"
#include "solver/model.h"

typedef struct engine {
    arena pool;
    const description *given;
    const wiring *wires;
    assembly_record record;
    m_operator *operators;
    condensed bodies;
    functionals energy;
    network net;
    step_path path;
    snapshot *unloaded; /* what step 0 follows */
    snapshot *trial;
    /* One for each unknown of damage. */
    double *driving; /* energy per area over toughness */
    double *ceiling; /* of the integrity, in this step */
    double *cost;
    double *proposal;
} engine;

ecbem_status engine_create(const model *meshed, engine **made, message *why);
void engine_destroy(engine *work);

#endif
