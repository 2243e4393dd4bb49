/* What the names and units above a table say of its columns. */
#ifndef FIT_HEADINGS_H
#define FIT_HEADINGS_H

#include "fit/cells.h"

typedef enum dimension {
    DIMENSION_UNKNOWN,
    DIMENSION_TIME,
    DIMENSION_LENGTH,
    DIMENSION_FORCE
} dimension;

typedef struct known_unit {
    const char *label;
    dimension of;
    double size; /* in seconds, metres or newtons */
} known_unit;

typedef struct heading {
    table_cell name;
    dimension named;
    const known_unit *unit; /* or NULL */
} heading;

/* NULL if it is not known. */
const known_unit *unit_find(const char *label);
/* Of a column of history.csv. */
dimension dimension_of_column(const char *name);

/* Adds one line of headings to what the lines above it have said. */
void headings_read(const table_row *row, heading headings[MOST_CELLS]);

typedef enum column_choice {
    CHOICE_CLEAR,
    CHOICE_DOUBTFUL, /* the first two columns could have been meant too */
    CHOICE_AMBIGUOUS
} column_choice;

/* Among the columns that have a bit in `numbers`. `columns` come as the first two. */
column_choice headings_choose(const heading headings[MOST_CELLS], uint64_t numbers,
                              const dimension wanted[2], size_t columns[2]);

#endif
