/* The Gauss points of an interface whose law is the host's, and the calls to that law. */
#ifndef INTERFACE_USER_POINTS_H
#define INTERFACE_USER_POINTS_H

#include "interface/interface.h"

/* What a step keeps of each point, per area. */
typedef enum record_column {
    RECORD_TRACTION = 0,  /* two */
    RECORD_STIFFNESS = 2, /* two springs that are at least as stiff as its tangent */
    RECORD_STORED = 4,
    RECORD_FALL =
        5, /* of the traction along the separation, over the sound stiffness; -1 if it rises */
    RECORD_STATE = 6 /* the host's numbers */
} record_column;

static inline size_t user_record_size(const interface *bond)
{
    return RECORD_STATE + (size_t)bond->glue.constants[ECBEM_STATE_COUNT];
}

/* Of Gauss point `index` of the interface. */
static inline double *user_record(const interface *bond, const interface_state *state, size_t index)
{
    return state->records + bond->first_record + index * user_record_size(bond);
}

static inline point user_traction(const double *record)
{
    return (point){record[RECORD_TRACTION], record[RECORD_TRACTION + 1]};
}

/* One column at the place t of element `index`, from its four nearest points. NAN if their damage
 * differs. */
double user_value_by_cubic(const interface *bond, const interface_state *state, size_t index,
                           double t, size_t column);
/* At a node: that, or else on the straight line through the two nearest points that hold. */
double user_value_at_node(const interface *bond, const interface_state *state, size_t node,
                          size_t column);

/* The share by which the separation of a point may grow until its traction has fallen to 0, at the
 * present slope. INFINITY if that does not fall. */
double user_reach_to_break(const interface *bond, const interface_state *state, size_t index,
                           point separation);

/* Room for the calls of one model. */
typedef struct user_room {
    double *arrays;
    size_t *indices;
    double (*tangents)[2][2]; /* of the last call, at the cohesive points of all interfaces */
} user_room;

ecbem_status user_room_create(size_t count, const interface *bonds, arena *pool, user_room *room,
                              message *why);

typedef struct user_step {
    const interface_state *before;
    const double *holding; /* for each cohesive point: 0 if it stays broken */
    double time;
    double time_step;
} user_step;

/* Sets the integrity and the record of each point of `now`, from its separations. */
ecbem_status user_points_update(const interface *bond, user_step step, const user_room *room,
                                const interface_state *now, message *why);

#endif
