/* The subdomain behind its handle. */
#ifndef BEM_SUBDOMAIN_H
#define BEM_SUBDOMAIN_H

#include "bem/kernels/material.h"
#include "geometry/shape.h"

#include <ecbem/subdomain.h>

/* The default load has the name "". */
typedef struct condition {
    const char *edge;
    ecbem_condition kind;
    double value;
    ecbem_profile profile; /* unless NULL, it multiplies the value */
    void *context;
    const char *load;
    point centre; /* of a moment, once the body is meshed */
} condition;

static inline bool condition_is_pin(ecbem_condition kind)
{
    return kind == ECBEM_CONDITION_MEAN_UX || kind == ECBEM_CONDITION_MEAN_UY ||
           kind == ECBEM_CONDITION_MEAN_RZ;
}

/* A force or a moment on the whole edge. */
static inline bool condition_is_total(ecbem_condition kind)
{
    return kind >= ECBEM_CONDITION_FX && kind <= ECBEM_CONDITION_MZ;
}

typedef struct heating {
    double rise;
    const char *load;
} heating;

typedef struct body_force {
    point force; /* per volume */
    const char *load;
} body_force;

/* The load whose amplitude is the strain out of the plane. */
#define STRETCH_LOAD "(strain out of the plane)"

typedef struct body {
    const char *name;
    size_t piece_count;
    shape *pieces;
    mesh_settings settings;
    size_t solid_count; /* 1, or one for each ply */
    material *solids;
    size_t condition_count;
    condition *conditions;
    size_t heating_count;
    heating *heatings;
    size_t force_count;
    body_force *forces;
    bool stretches;        /* in generalised plane strain */
    bool turns;            /* in a model with large rotations */
    double yield_strength; /* or 0 */
    double width;          /* or 0 for that of the model */
    double relative_width; /* by which its stiffness and its loads are multiplied already */
} body;

static inline const material *body_solid(const body *owner, const shape *part)
{
    return &owner->solids[part->ply];
}

/* As a case file spells it. */
const char *condition_name(ecbem_condition kind);
/* Names those of `kinds`, a set of bits 1 << kind, that no edge can have together; or NULL. */
const char *condition_conflict(unsigned kinds);

/* Of the edges with that name, per unit width: the length, and the integral of r - origin and of
 * its square. */
typedef struct edge_moments {
    double length;
    point first;
    double second;
} edge_moments;

edge_moments subdomain_edge_moments(const ecbem_subdomain *subdomain, const char *edge,
                                    point origin);

/* Copies what `subdomain` describes into `pool`. Refuses one without a material. */
ecbem_status subdomain_extract(const ecbem_subdomain *subdomain, arena *pool, body *copy,
                               message *why);

#endif
