#include "fit/headings.h"

#include "core/lists.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_HEADING = 200
};

/* How well a column suits what is wanted. */
enum {
    CONTRADICTED = -1,
    UNLABELLED,
    SUITS_BY_UNIT,
    SUITS_BY_NAME
};

static const known_unit UNITS[] = {
    {"s", DIMENSION_TIME, 1},
    {"sec", DIMENSION_TIME, 1},
    {"ms", DIMENSION_TIME, 1e-3},
    {"min", DIMENSION_TIME, 60},
    {"m", DIMENSION_LENGTH, 1},
    {"cm", DIMENSION_LENGTH, 1e-2},
    {"mm", DIMENSION_LENGTH, 1e-3},
    {"µm", DIMENSION_LENGTH, 1e-6}, /* the micro sign */
    {"μm", DIMENSION_LENGTH, 1e-6}, /* the Greek letter */
    {"um", DIMENSION_LENGTH, 1e-6},
    {"nm", DIMENSION_LENGTH, 1e-9},
    {"in", DIMENSION_LENGTH, 0.0254},
    {"inch", DIMENSION_LENGTH, 0.0254},
    {"N", DIMENSION_FORCE, 1},
    {"mN", DIMENSION_FORCE, 1e-3},
    {"cN", DIMENSION_FORCE, 1e-2},
    {"daN", DIMENSION_FORCE, 10},
    {"kN", DIMENSION_FORCE, 1e3},
    {"MN", DIMENSION_FORCE, 1e6},
    {"kgf", DIMENSION_FORCE, 9.80665},
    {"lbf", DIMENSION_FORCE, 4.4482216152605},
    {"lb", DIMENSION_FORCE, 4.4482216152605},
    {"kip", DIMENSION_FORCE, 4448.2216152605},
};

/* The first that matches holds, so a "load point displacement" is a length. */
static const struct word {
    const char *text;
    dimension of;
} WORDS_IN_NAMES[] = {
    {"time", DIMENSION_TIME},         {"zeit", DIMENSION_TIME},
    {"displ", DIMENSION_LENGTH},      {"stroke", DIMENSION_LENGTH},
    {"extension", DIMENSION_LENGTH},  {"elongation", DIMENSION_LENGTH},
    {"deflection", DIMENSION_LENGTH}, {"opening", DIMENSION_LENGTH},
    {"travel", DIMENSION_LENGTH},     {"position", DIMENSION_LENGTH},
    {"crosshead", DIMENSION_LENGTH},  {"weg", DIMENSION_LENGTH},
    {"force", DIMENSION_FORCE},       {"load", DIMENSION_FORCE},
    {"kraft", DIMENSION_FORCE},
};

const known_unit *unit_find(const char *label)
{
    for (size_t k = 0; k < COUNT(UNITS); k++) {
        /* Only the letter case tells mN from MN, nm from Nm, and a lone letter from a symbol. */
        const bool needs_case =
            strlen(label) == 1 || strcasecmp(label, "mN") == 0 || strcasecmp(label, "nm") == 0;
        if ((needs_case ? strcmp : strcasecmp)(UNITS[k].label, label) == 0) {
            return &UNITS[k];
        }
    }
    return NULL;
}

dimension dimension_of_column(const char *name)
{
    static const struct word ENDINGS[] = {
        {".ux", DIMENSION_LENGTH}, {".uy", DIMENSION_LENGTH}, {".displacement", DIMENSION_LENGTH},
        {".fx", DIMENSION_FORCE},  {".fy", DIMENSION_FORCE},  {".force", DIMENSION_FORCE},
    };
    const char *ending = strrchr(name, '.');
    for (size_t k = 0; ending != NULL && k < COUNT(ENDINGS); k++) {
        if (strcmp(ending, ENDINGS[k].text) == 0) {
            return ENDINGS[k].of;
        }
    }
    return strcmp(name, "time") == 0 ? DIMENSION_TIME : DIMENSION_UNKNOWN;
}

/* The last word of a cell, as in "Force (kN)", "F/kN" or "kN", but not in "N/mm". */
static const known_unit *read_unit(table_cell cell, bool *is_bare)
{
    char text[LONGEST_HEADING];
    (void)snprintf(text, sizeof text, "%.*s", (int)cell.length, cell.start);
    /* Japanese and Chinese software writes brackets of full width. */
    for (char *at; (at = strstr(text, "（")) != NULL || (at = strstr(text, "）")) != NULL;) {
        memset(at, ' ', strlen("（"));
    }
    const char *words[2] = {"", ""}; /* the last, and the one before it */
    char *rest = text;
    for (const char *word; (word = strsep(&rest, " _/()[]")) != NULL;) {
        if (*word != '\0') {
            words[1] = words[0];
            words[0] = word;
        }
    }
    *is_bare = strlen(words[0]) == cell.length;
    const known_unit *before = unit_find(words[1]);
    /* "s in mm" and "s/mm" give a displacement, by its German symbol. */
    const bool is_compound =
        before != NULL && before->of != DIMENSION_TIME && strcmp(words[1], "in") != 0;
    return is_compound ? NULL : unit_find(words[0]);
}

static dimension read_name(table_cell cell)
{
    for (size_t k = 0; k < COUNT(WORDS_IN_NAMES); k++) {
        const size_t length = strlen(WORDS_IN_NAMES[k].text);
        for (size_t at = 0; at + length <= cell.length; at++) {
            if (strncasecmp(cell.start + at, WORDS_IN_NAMES[k].text, length) == 0) {
                return WORDS_IN_NAMES[k].of;
            }
        }
    }
    return DIMENSION_UNKNOWN;
}

void headings_read(const table_row *row, heading headings[MOST_CELLS])
{
    const known_unit *units[MOST_CELLS];
    bool is_bare[MOST_CELLS];
    size_t unit_count = 0;
    for (size_t k = 0; k < row->count; k++) {
        units[k] = read_unit(row->cells[k], &is_bare[k]);
        unit_count += units[k] != NULL;
    }
    for (size_t k = 0; k < row->count; k++) {
        heading *own = &headings[k];
        const dimension named = read_name(row->cells[k]);
        /* Alone in its line, "N" or "s" is more likely a symbol. */
        if (units[k] != NULL && (!is_bare[k] || unit_count > 1 || units[k]->of == own->named)) {
            own->unit = units[k];
        }
        if (named != DIMENSION_UNKNOWN || own->name.length == 0) {
            own->name = row->cells[k];
            own->named = named;
        }
    }
}

static int suitability(const heading *own, dimension wanted)
{
    const dimension stated = own->unit != NULL ? own->unit->of : own->named;
    if (wanted == DIMENSION_UNKNOWN || stated == DIMENSION_UNKNOWN) {
        return stated == DIMENSION_TIME ? CONTRADICTED : UNLABELLED;
    }
    return stated != wanted ? CONTRADICTED : own->named == wanted ? SUITS_BY_NAME : SUITS_BY_UNIT;
}

typedef struct best_column {
    int suits;
    size_t column;
    size_t count; /* of those that suit as well */
} best_column;

static best_column find_best(const heading *headings, uint64_t numbers, dimension wanted)
{
    best_column best = {CONTRADICTED, 0, 0};
    for (size_t k = 0; k < MOST_CELLS; k++) {
        const int suits =
            (numbers >> k & 1) != 0 ? suitability(&headings[k], wanted) : CONTRADICTED;
        if (suits > best.suits) {
            best = (best_column){suits, k, 0};
        }
        best.count += suits == best.suits && suits != CONTRADICTED;
    }
    return best;
}

column_choice headings_choose(const heading headings[MOST_CELLS], uint64_t numbers,
                              const dimension wanted[2], size_t columns[2])
{
    best_column best[2];
    bool are_possible = true;
    bool are_outdone = false;
    for (size_t k = 0; k < 2; k++) {
        const int suits = suitability(&headings[columns[k]], wanted[k]);
        best[k] = find_best(headings, numbers, wanted[k]);
        are_possible = are_possible && suits != CONTRADICTED;
        are_outdone = are_outdone || (suits == UNLABELLED && best[k].suits == SUITS_BY_NAME);
    }
    if (are_possible && !are_outdone) {
        return CHOICE_CLEAR;
    }
    const size_t first = best[1].suits > best[0].suits;
    best[1 - first] =
        find_best(headings, numbers & ~((uint64_t)1 << best[first].column), wanted[1 - first]);
    columns[0] = best[0].column;
    columns[1] = best[1].column;
    return best[0].count != 1 || best[1].count != 1 ? CHOICE_AMBIGUOUS
           : are_possible                           ? CHOICE_DOUBTFUL
                                                    : CHOICE_CLEAR;
}
