/* A model that is assembled and condensed, with the room that a step works in. */
#ifndef ENERGY_ASSEMBLED_MODEL_H
#define ENERGY_ASSEMBLED_MODEL_H

#include "contact/contact_problem.h"
#include "energy/functionals.h"
#include "model/model.h"

typedef struct assembled_model {
    arena pool;
    const description *given;
    const dof_map *dofs;
    assembly_record record;
    m_operator *operators;
    condensed bodies;
    functionals energy;
    contact_problem contact;
    step_path path;
    snapshot *unloaded; /* what step 0 follows */
    snapshot *trial;
    /* One for each unknown of damage. */
    double *driving; /* energy per area over toughness */
    double *ceiling; /* of the integrity, in this step */
    double *cost;
    double *proposal;
} assembled_model;

ecbem_status assembled_model_create(const model *meshed, assembled_model **made, message *why);
void assembled_model_destroy(assembled_model *work);

#endif
