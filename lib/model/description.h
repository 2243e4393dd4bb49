/* A model as the host describes it. */
#ifndef MODEL_DESCRIPTION_H
#define MODEL_DESCRIPTION_H

#include "bem/m_operator.h"
#include "interface/interface_set.h"
#include "model/dof_map.h"

enum {
    MOST_PERIODS = 3,
    MOST_FREE_LOADS = 4 /* the mean strains, and that out of the plane */
};

typedef enum load_kind {
    LOAD_TIME,
    LOAD_TABLE,
    LOAD_SINE,
    LOAD_HELD,
    LOAD_ONE, /* its amplitude is always 1 */
    LOAD_FREE /* its amplitude is whatever does no work */
} load_kind;

/* The load that parts bare faces by the gap which is drawn between them. */
#define GAP_LOAD "(gaps)"

typedef struct load_history {
    load_kind kind;
    double value; /* the frequency, or the amplitude that is held */
    size_t pair_count;
    double *pairs;
    bool is_steady; /* in fatigue */
} load_history;

typedef struct bounded_profile {
    ecbem_profile profile;
    ecbem_profile_range range;
} bounded_profile;

typedef struct linked_load {
    const char *name;
    size_t edge_count;
    const char **edges;
    double *factors;
    double displacement;
    size_t load;
} linked_load;

typedef struct description {
    arena pool;
    size_t body_count;
    body *bodies;
    size_t interface_count;
    interface_entry *interfaces;
    user_binding *user_laws; /* for each of those */
    name_table body_names;   /* numbered as the bodies */
    name_table interface_names;
    size_t linked_count;
    linked_load *linked;
    size_t load_count;
    name_table loads; /* numbered as the histories */
    load_history *histories;
    size_t bounded_count;
    bounded_profile *bounded;
    size_t period_count;
    const char *periodic[MOST_PERIODS][2];
    size_t strain_count;
    mean_strain *strains;
    double cycling_from; /* or 0 */
    double load_ratio;
    double width;
    double tolerance; /* 0 keeps the first mesh, and takes no inner steps */
    ecbem_follow follow;
    ecbem_rotations rotations;
    ecbem_back_end back_end;
    ecbem_scheme scheme;
    ecbem_minimiser minimiser;
    ecbem_damage_minimiser damage_minimiser;
    assembly_options assembly;
    size_t memory_limit;
} description;

/* The paper's discretisation adapts nothing. */
static inline bool description_adapts(const description *given)
{
    return given->tolerance > 0 && given->body_count > 0 &&
           given->bodies[0].settings.discretisation != ECBEM_DISCRETISATION_PAPER;
}

static inline bool description_turns(const description *given)
{
    return given->rotations == ECBEM_ROTATIONS_LARGE;
}

/* The index of a load, or NONE. NULL names the default load. */
size_t load_index(const description *given, const char *name);
ecbem_status load_find(const description *given, const char *name, size_t *index, message *why);
/* Finds the load, or adds it. */
ecbem_status load_register(description *given, const char *name, size_t *index, message *why);
/* Likewise, one whose amplitude is not the host's to set. */
ecbem_status load_register_own(description *given, const char *name, load_kind kind, size_t *index,
                               message *why);

/* In fatigue. The solver's own loads are not. */
static inline bool load_is_cycled(const load_history *course)
{
    return !course->is_steady && course->kind < LOAD_ONE;
}

/* The loads stand still during fatigue. */
double load_amplitude(const description *given, const load_history *course, double time);

/* The cycles of fatigue up to a time. */
static inline double description_cycles(const description *given, double time)
{
    return given->cycling_from > 0 && time > given->cycling_from ? time - given->cycling_from : 0;
}

#endif
