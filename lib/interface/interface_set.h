/* The interface set behind its handle. */
#ifndef INTERFACE_INTERFACE_SET_H
#define INTERFACE_INTERFACE_SET_H

#include "geometry/name_table.h"
#include "laws/law.h"

typedef struct interface_entry {
    const char *name;
    const char *first;
    const char *second; /* NULL for the rigid base */
    const law *law;
    bool is_set[PARAMETER_COUNT];
    double values[PARAMETER_COUNT];
    ecbem_profile damage_profile;
    void *damage_context;
    ecbem_space damage_space;
    ecbem_space slip_space;
    traction_table tables[2];
    ecbem_compression compression;
    bool allows_gap;
    double width; /* or 0 */
} interface_entry;

struct ecbem_interfaces {
    arena pool;
    message why;
    size_t count;
    interface_entry *entries;
    name_table names; /* numbered as the entries */
};

ecbem_status interface_entry_find(ecbem_interfaces *interfaces, const char *name,
                                  interface_entry **entry);
/* Copies the entries, with their names, into `pool`. */
ecbem_status interface_entries_copy(const ecbem_interfaces *from, arena *pool,
                                    interface_entry **entries, message *why);
/* Checks the constants and spaces together, and fills in the defaults. */
ecbem_status interface_entry_resolve(const interface_entry *entry, adhesive *glue, message *why);

#endif
