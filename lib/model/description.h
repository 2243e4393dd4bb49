/* A model as the host describes it. */
#ifndef MODEL_DESCRIPTION_H
#define MODEL_DESCRIPTION_H

#include "bem/m_operator.h"
#include "interface/interface_set.h"

typedef enum load_kind {
    LOAD_TIME,
    LOAD_TABLE,
    LOAD_SINE,
    LOAD_HELD
} load_kind;

typedef struct load_history {
    load_kind kind;
    double value; /* the frequency, or the amplitude that is held */
    size_t pair_count;
    double *pairs;
} load_history;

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
    name_table body_names; /* numbered as the bodies */
    name_table interface_names;
    size_t linked_count;
    linked_load *linked;
    size_t load_count;
    const char **load_names;
    load_history *histories;
    double width;
    double tolerance; /* 0 keeps the first mesh, and takes no inner steps */
    ecbem_follow follow;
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

/* The index of a load, or NONE. NULL names the default load. */
size_t load_index(const description *given, const char *name);
ecbem_status load_find(const description *given, const char *name, size_t *index, message *why);
/* Finds the load, or adds it. */
ecbem_status load_register(description *given, const char *name, size_t *index, message *why);
double load_amplitude(const load_history *course, double time);

#endif
