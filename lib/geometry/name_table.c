#include "geometry/name_table.h"

#include <string.h>

enum {
    LONGEST_LIST = 200
};

/* How many names sort before `name`. */
static size_t place_of(const name_table *table, const char *name)
{
    size_t low = 0;
    size_t high = table->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (strcmp(table->names[table->alphabetical[middle]], name) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t name_table_find(const name_table *table, const char *name)
{
    const size_t place = place_of(table, name);
    if (place == table->count || strcmp(table->names[table->alphabetical[place]], name) != 0) {
        return NONE;
    }
    return table->alphabetical[place];
}

ecbem_status name_table_add(name_table *table, const char *name, arena *pool, const char **stored,
                            message *why)
{
    size_t number = name_table_find(table, name);
    if (number == NONE) {
        number = table->count;
        TRY_GROW(why, pool, table->names, number + 1);
        TRY_GROW(why, pool, table->alphabetical, number + 1);
        TRY_COPY_TEXT(why, pool, table->names[number], name);
        const size_t place = place_of(table, name);
        size_t *slot = &table->alphabetical[place];
        memmove(slot + 1, slot, (number - place) * sizeof *slot);
        *slot = table->count++;
    }
    *stored = table->names[number];
    return ECBEM_OK;
}

void name_table_truncate(name_table *table, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        if (table->alphabetical[i] < count) {
            table->alphabetical[kept++] = table->alphabetical[i];
        }
    }
    table->count = kept;
}

message name_table_list(const name_table *table)
{
    message list = {"none"};
    for (size_t i = 0; i < table->count; i++) {
        const char *name = table->names[table->alphabetical[i]];
        if (i == 0) {
            message_set(&list, "'%s'", name);
        } else if (strlen(list.text) < LONGEST_LIST) {
            message_set(&list, "%s, '%s'", list.text, name);
        } else {
            message_set(&list, "%s and %zu more", list.text, table->count - i);
            break;
        }
    }
    return list;
}
