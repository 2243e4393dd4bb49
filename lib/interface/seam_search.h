/* Finds the stretches on which the faces of a pairing meet, before any segment is split. */
#ifndef INTERFACE_SEAM_SEARCH_H
#define INTERFACE_SEAM_SEARCH_H

#include "geometry/layout.h"
#include "geometry/name_table.h"
#include "geometry/proximity.h"
#include "interface/pairing.h"

typedef struct found_seam {
    seam sides;
    const pairing *owner;
    common_stretch stretch;
    double tolerance;
    double slack; /* on the master, beyond that */
    point start;  /* of its first side, once that is split */
    bool listed;
} found_seam;

/* The shapes that answer to a name, in rising order. */
typedef struct bearers {
    index_list *of; /* for each name of the table */
    name_table names;
} bearers;

typedef struct matcher {
    message *why;
    arena scratch;
    layout model;
    bearers bodies;
    bearers edges;
    size_t seam_count;
    found_seam *seams; /* pairing by pairing */
    shape *split;
    size_t **seam_on; /* for each split segment, or NONE */
} matcher;

/* Fills the names of a matcher that has its layout. */
ecbem_status seam_search_begin(matcher *work);

/* Checks the names of a pairing, and adds its seams. */
ecbem_status seam_search_run(matcher *work, pairing *pairs);

index_list bearers_of(const bearers *all, const char *name);

/* By its own name, or by that of its body. */
bool segment_answers_to(const shape *shapes, segment_address where, const char *name);

#endif
