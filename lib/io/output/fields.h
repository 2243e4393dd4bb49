/* Values along an interface or along the boundary of a body, read through one set of calls. */
#ifndef IO_OUTPUT_FIELDS_H
#define IO_OUTPUT_FIELDS_H

#include "io/output/results.h"

typedef struct field_curve {
    const char *name;
    size_t points;
} field_curve;

/* All interfaces, or all boundaries. */
typedef struct field_curves {
    const results *found;
    bool of_bodies;
    const char *kind;
    size_t field_count;
    const char *const *fields; /* follows ecbem_interface_field or ecbem_boundary_field */
    size_t count;
    field_curve *items;
    size_t points; /* on all of them */
    double *room;  /* for every field of the longest */
} field_curves;

field_curves interface_curves(const results *found);
field_curves boundary_curves(const results *found);

/* The values last until that field is read again. */
const double *read_field(const field_curves *all, const field_curve *each, size_t step,
                         size_t field);

#endif
