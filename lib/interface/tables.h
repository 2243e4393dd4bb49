/* The checks on the tables of a law. */
#ifndef INTERFACE_TABLES_H
#define INTERFACE_TABLES_H

#include "interface/interface_set.h"

enum {
    MOST_TABLE_ROWS = 1000
};

/* `row` gets the one at fault. */
ecbem_status table_check(traction_table table, size_t *row, message *why);

ecbem_status tables_check(const interface_entry *entry, const traction_table tables[2],
                          message *why);

#endif
