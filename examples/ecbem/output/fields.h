/* Values along an interface or along the boundary of a body, read through one set of calls. */
#ifndef OUTPUT_FIELDS_H
#define OUTPUT_FIELDS_H

#include "output/results.h"

typedef struct track {
    const char *name;
    size_t points;
} track;

/* All interfaces, or all boundaries. */
typedef struct tracks {
    const results *found;
    bool of_bodies;
    const char *kind;
    size_t field_count;
    const char *const *fields; /* follows ecbem_interface_field or ecbem_boundary_field */
    size_t count;
    track *items;
    size_t points; /* on all of them */
    double *room;  /* for every field of the longest */
} tracks;

tracks interface_tracks(const results *found);
tracks boundary_tracks(const results *found);

/* The values last until that field is read again. */
const double *read_field(const tracks *all, const track *each, size_t step, size_t field);

#endif
