/* A model that is checked, meshed and mapped, but not yet assembled. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "geometry/segment_index.h"
#include "mesh/needs.h"
#include "model/description.h"
#include "model/floating.h"
#include "model/paths/crack_paths.h"
#include "model/rigid_body_modes.h"

/* A part is one connected piece of a body. */
typedef struct model {
    arena pool;
    const description *given;
    body *bodies;             /* as given, but for the width of the model */
    interface_entry *entries; /* as given, and then those of periodic sides, cuts and tips */
    name_table crack_names;
    double cell_area;
    size_t *owners; /* the body of each part */
    shape *shapes;
    boundary_mesh *meshes;
    pairing *pairings;
    size_t **interface_on;   /* for each segment of each part, or NONE */
    segment_address **twins; /* likewise: the segment that lies on it */
    segment_index *indices;  /* for each part */
    profile_sampling sampling;
    dof_map dofs;
    crack_paths paths;
    rigid_body_modes modes;
    floating drift;
    size_t warning_count;
    const char **warnings;
    bool is_fixed;        /* no other mesh will follow */
    bool keeps_stiffness; /* of every law that softens, however high */
    bool is_sparse;
    /* The highest power of a release rate in a result: a half for a force, and Paris' exponent for
     * a life. */
    double rate_power;
    bool lacks_sparse; /* it would gain by that back end, which cannot be loaded */
    size_t memory;     /* in bytes */
} model;

/* Elements to use in place of the automatic mesh. Each mesh has only what mesh_complete() needs. */
typedef struct stored_meshes {
    size_t count;
    boundary_mesh *meshes;
} stored_meshes;

/* How a model gets its mesh. Zeros give the first. */
typedef struct mesh_plan {
    const stored_meshes *stored;
    profile_sampling sampling;
    const mesh_needs *needs; /* of an earlier solution, and of the features */
    bool is_fixed;           /* in spite of a tolerance */
    bool keeps_stiffness;    /* as earlier releases did */
} mesh_plan;

ecbem_status model_create(const description *given, mesh_plan plan, model **made, message *why);
void model_destroy(model *meshed);
/* Refuses a history of `count` steps that would not fit in memory. */
ecbem_status model_require_room(const model *meshed, size_t count, message *why);

static inline const body *model_body(const model *meshed, size_t part)
{
    return &meshed->bodies[meshed->owners[part]];
}

static inline const material *model_solid(const model *meshed, size_t part)
{
    return body_solid(model_body(meshed, part), &meshed->shapes[part]);
}

/* Whether the elements of a segment are the user's, or belong to a mesh that stays. */
bool model_segment_is_given(const model *meshed, segment_address where);

/* Whether its steps may outlive its operators, and so must keep their boundary solutions. */
static inline bool model_may_be_replaced(const model *meshed)
{
    return !meshed->is_fixed && meshed->given->scheme == ECBEM_SCHEME_LOCAL;
}

#endif
