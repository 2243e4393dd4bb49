/* The rigid motions that the prescribed displacements leave to each part. */
#ifndef MODEL_RIGID_BODY_MODES_H
#define MODEL_RIGID_BODY_MODES_H

#include "linear/free_modes.h"
#include "model/dof_map.h"

typedef struct rigid_body_modes {
    mode_groups groups; /* one for each part */
    matrix *at_ports;   /* for each part, a column for each of its modes */
    sparse_rows rows;   /* how far each moves each dof */
} rigid_body_modes;

typedef enum motion_kinds {
    ALL_MOTIONS,
    TRANSLATIONS_ONLY
} motion_kinds;

ecbem_status rigid_body_modes_find(const dof_map *dofs, motion_kinds kinds, arena *pool,
                                   rigid_body_modes *modes, message *why);
/* Counts the motions that move no `restrained` dof, and finds a part that moves in one, or NONE. */
ecbem_status rigid_body_modes_find_loose(const rigid_body_modes *modes, const bool *restrained,
                                         arena *pool, size_t *count, size_t *part, message *why);

#endif
