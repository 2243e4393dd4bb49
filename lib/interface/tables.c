#include "interface/tables.h"

#include <math.h>

/* Points of one line through the origin stray from it by so much when they are rounded to three
 * digits. The law keeps the least secant that it has reached. */
static const double SECANT_ROUNDING = 0.01;

static ecbem_status check_row(const double *pair, bool is_first, bool is_last, double least_secant,
                              message *why)
{
    TRY(require_all_finite(why, "a jump or a traction", 2, pair));
    if (is_first && (pair[0] <= 0 || pair[1] <= 0)) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "the first point is (%g, %g), and gives no stiffness; both numbers must be "
                    "above 0, since the origin is left out",
                    pair[0], pair[1]);
    }
    if (!is_first && pair[0] <= pair[-2]) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "the jumps must be rising, but %g follows %g",
                    pair[0], pair[-2]);
    }
    if (is_last ? pair[1] != 0 : pair[1] <= 0) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "the traction at the jump %g is %g; it must be 0 at the last point, where the "
                    "adhesive breaks, and above 0 before it",
                    pair[0], pair[1]);
    }
    if (!is_first && pair[1] / pair[0] > (1 + SECANT_ROUNDING) * least_secant) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "traction over jump rises from %g to %g at the jump %g, which damage cannot do",
                    least_secant, pair[1] / pair[0], pair[0]);
    }
    return ECBEM_OK;
}

ecbem_status table_check(traction_table table, size_t *row, message *why)
{
    *row = 0;
    if (table.count < 2 || table.count > MOST_TABLE_ROWS) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "it has %zu points; it needs from 2 to %d",
                    table.count, MOST_TABLE_ROWS);
    }
    for (double least_secant = INFINITY; *row < table.count; ++*row) {
        const double *pair = table.pairs + 2 * *row;
        TRY(check_row(pair, *row == 0, *row + 1 == table.count, least_secant, why));
        least_secant = fmin(least_secant, pair[1] / pair[0]);
    }
    return ECBEM_OK;
}

ecbem_status tables_check(const interface_entry *entry, const traction_table tables[2],
                          message *why)
{
    if (entry->law->read_tables == NULL) {
        return FAIL(
            why, ECBEM_ERROR_MODEL,
            "interface '%s': the %s law has no tables; leave them out or choose the tabulated law",
            entry->name, entry->law->name);
    }
    for (size_t mode = 0; mode < 2; mode++) {
        size_t row;
        if (table_check(tables[mode], &row, why) != ECBEM_OK) {
            return FAIL(why, ECBEM_ERROR_ARGUMENT, "interface '%s', table of %s: %s", entry->name,
                        mode == 0 ? "opening" : "sliding", why->text);
        }
    }
    return ECBEM_OK;
}
