/* Distinct names, numbered in the order of their arrival and found by bisection. */
#ifndef GEOMETRY_NAME_TABLE_H
#define GEOMETRY_NAME_TABLE_H

#include "linear/dense.h"

/* Zero-initialise it. */
typedef struct name_table {
    size_t count;
    const char **names;
    size_t *alphabetical;
} name_table;

/* Its number, or NONE. */
size_t name_table_find(const name_table *table, const char *name);
/* Adds a copy of `name` unless it is there, and points `stored` to the table's own. */
ecbem_status name_table_add(name_table *table, const char *name, arena *pool, const char **stored,
                            message *why);
/* Forgets all but the first `count`. */
void name_table_truncate(name_table *table, size_t count);
/* For messages: "'a', 'b'", or "none". */
message name_table_list(const name_table *table);

#endif
