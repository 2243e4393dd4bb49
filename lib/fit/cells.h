/* The cells of one line of a table, and the numbers in them as any country writes them. */
#ifndef FIT_CELLS_H
#define FIT_CELLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MOST_CELLS = 64 /* later ones are ignored */
};

/* Without its quotes, and the spaces around it. */
typedef struct table_cell {
    const char *start;
    size_t length;
} table_cell;

typedef struct table_row {
    size_t count;
    table_cell cells[MOST_CELLS];
    uint64_t numbers; /* a bit for each cell that holds one */
} table_row;

/* Splits the line at `start`, up to any comment, and returns the next. A `separator` of ' ' stands
 * for any run of blanks. */
const char *row_split(const char *start, char separator, table_row *row);

static inline bool row_has_number(const table_row *row, size_t column)
{
    return (row->numbers >> column & 1) != 0;
}

/* Whether it stands for a number that is missing, as NaN and #DIV/0! do. */
bool cell_is_missing(table_cell cell);

/* What a number shows of the decimal mark: that is '.' or ',' if it is certain, or else 0. */
typedef struct mark_evidence {
    char decimal;
    char doubtful; /* a mark that may just as well group thousands, as in 1,250 */
} mark_evidence;

mark_evidence cell_evidence(table_cell number);
/* In the C locale. */
double cell_value(table_cell number, char decimal);

#endif
