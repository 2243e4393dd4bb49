/* The laws of a tableau that differ from its base. */
#ifndef LINEAR_BACK_ENDS_LOW_RANK_UPDATE_H
#define LINEAR_BACK_ENDS_LOW_RANK_UPDATE_H

#include "linear/back_ends/tableau.h"

/* The rotation from the base line of a pair to its wanted line. The sine is positive if it
 * stiffens. */
static inline turned_line pending_turn(const tableau *table, size_t index)
{
    const turned_line from = table->base[index];
    const turned_line to = table->wanted[index];
    if (to.cosine == from.cosine && to.sine == from.sine) {
        return (turned_line){1, 0, to.z - from.z};
    }
    const double cosine = to.cosine * from.cosine + to.sine * from.sine;
    return (turned_line){cosine, to.sine * from.cosine - to.cosine * from.sine,
                         to.z - cosine * from.z};
}

static inline bool pending_differs(const tableau *table, size_t index)
{
    const turned_line base = table->base[index];
    const turned_line wanted = table->wanted[index];
    return base.sine != wanted.sine || base.cosine != wanted.cosine || base.z != wanted.z ||
           table->solver.lines[index].coupling != 0;
}

/* Its column of the panel is then still to be fetched. */
ecbem_status pending_admit(tableau *table, size_t index, message *why);
/* The columns from the slot `first` on. */
ecbem_status pending_fetch(tableau *table, size_t first, message *why);
void pending_dismiss_unchanged(tableau *table);
/* M = cosine + sine T for the first `count` pending, in the room for the factor. */
matrix pending_system(const tableau *table, size_t count);
ecbem_status pending_factorise(tableau *table, matrix system, message *why);

#endif
