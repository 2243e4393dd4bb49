/* Everything that is kept of one step. Energies are per unit width. */
#ifndef MODEL_SNAPSHOT_H
#define MODEL_SNAPSHOT_H

#include "bem/m_operator.h"
#include "model/model.h"
#include "model/pose.h"

enum {
    QUANTITY_COUNT = ECBEM_DAMAGE_RESIDUAL + 1
};

/* One of each for every unknown of damage. The first four are 0 but at a tip. */
typedef struct front_record {
    double *rates[2]; /* of energy release, in modes I and II */
    double *lead;     /* how far the tip is ahead of the length that the nodes have released */
    double *travel;   /* of the tip, in this step */
    /* Where a tip stood or passed in this step: the relative error of its rate, and ln(G /
     * toughness) with the sign of its heading along the interface. */
    double *rate_error;
    double *margin;
} front_record;

/* Checkpoints store these values. */
typedef enum step_kind {
    STEP_ASKED = 0,  /* at a time that the host asked for */
    STEP_HIDDEN = 1, /* on the way there */
    STEP_SHOWN = 2   /* likewise, but the host sees it */
} step_kind;

/* What the control of steps notes on each. A length is a time, or on a path an energy. */
typedef enum step_note {
    NOTE_KIND,       /* a step_kind */
    NOTE_IS_JUMP,    /* 1 if the state jumped in it */
    NOTE_IS_ON_PATH, /* 1 if its dissipation steered it */
    NOTE_NEXT_STEP,  /* the length to try next; or -1 if a crack has paused, and goes on at once */
    NOTE_LAST_STEP,  /* its own length, if the next step may extrapolate from it; or 0 */
    NOTE_EVENT,      /* a later time by which a trial met an onset or a jump; or 0 */
    NOTE_ERROR,      /* the largest estimated error of any step so far */
    NOTE_LENIENCE,   /* the error over its goal that finer meshes did not mend; or 0 */
    NOTE_COUNT
} step_note;

/* The arrays lie end to end in `values`, starting with [x; f; a]. */
typedef struct snapshot {
    const model *meshed;
    interface_state state;
    double *amplitudes;
    double *gradient; /* of the potential energy by the amplitudes, at fixed jumps */
    double *quantities;
    front_record fronts;
    double
        *released_slip; /* for each unknown of slip: that of the share which a tip has released */
    double *notes;
    pose pose;
    uint8_t *branches;
    /* If the mesh may be replaced, or under large rotations: the solution on each part, and the
     * mean stress of a cell. They are not copied. Otherwise the first is NULL. */
    boundary_state *boundaries;
    double cell_stress[3];
    double values[];
} snapshot;

/* The length of [x; f; a]. */
size_t snapshot_readout_size(const dof_map *dofs);
/* The values up to the quantities, which are all that a checkpoint of format 1 has. */
size_t snapshot_basic_count(const dof_map *dofs);
/* Those of format 2, which end with NOTE_EVENT. */
size_t snapshot_nodal_count(const dof_map *dofs);
size_t snapshot_value_count(const dof_map *dofs);
size_t snapshot_bytes(const model *meshed);

/* One block of the arena, filled with zeros, but wholly bonded. */
ecbem_status snapshot_create(const model *meshed, arena *pool, snapshot **made, message *why);
/* Between steps of one mesh. */
void snapshot_copy(const snapshot *from, snapshot *to);

/* The energy in the bodies and their springs. */
static inline double stored_energy(const snapshot *step)
{
    const double *values = step->quantities;
    return values[ECBEM_ENERGY_BULK] + values[ECBEM_ENERGY_ADHESIVE_NORMAL] +
           values[ECBEM_ENERGY_ADHESIVE_TANGENTIAL];
}

static inline bool snapshot_has_paused(const snapshot *step)
{
    return step->notes[NOTE_NEXT_STEP] < 0;
}

static inline double time_of(const snapshot *step)
{
    return step->quantities[ECBEM_TIME];
}

#endif
