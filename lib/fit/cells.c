#include "fit/cells.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_NUMBER = 80
};

#define MINUS_SIGN "\xE2\x88\x92"
#define NARROW_SPACE "\xE2\x80\xAF"

/* A number up to its exponent, as runs of digits with one mark between each two. */
typedef struct number_form {
    size_t mark_count;
    char first_mark;
    char last_mark;
    bool starts_as_group; /* with one to three digits, of which the first is not 0 */
    bool is_grouped;      /* every run between two marks has three digits */
    size_t last_run;
    bool has_exponent;
} number_form;

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static const char *skip_digits(const char *next, const char *end)
{
    while (next < end && is_digit(*next)) {
        next++;
    }
    return next;
}

static bool starts_with(const char *next, const char *end, const char *word)
{
    return end - next >= 3 && memcmp(next, word, 3) == 0;
}

static const char *skip_sign(const char *next, const char *end)
{
    return next +
           (starts_with(next, end, MINUS_SIGN) ? 3 : next < end && (*next == '-' || *next == '+'));
}

static bool is_decimal_mark(char mark)
{
    return mark == '.' || mark == ',';
}

/* Returns what follows the runs. A space stands for any mark that can only group. */
static const char *read_runs(const char *next, const char *end, number_form *form)
{
    const char *run = next;
    next = skip_digits(run, end);
    *form = (number_form){.starts_as_group = next > run && next - run <= 3 && *run != '0',
                          .is_grouped = true};
    while (next < end && (strchr(".,' ", *next) != NULL || starts_with(next, end, NARROW_SPACE))) {
        form->is_grouped &=
            form->mark_count == 0 || (form->last_run == 3 && form->last_mark == form->first_mark);
        form->last_mark = (char)(is_decimal_mark(*next) ? *next : ' ');
        if (form->mark_count++ == 0) {
            form->first_mark = form->last_mark;
        }
        run = next + (starts_with(next, end, NARROW_SPACE) ? 3 : 1);
        next = skip_digits(run, end);
        form->last_run = (size_t)(next - run);
    }
    return next;
}

static bool read_form(table_cell cell, number_form *form)
{
    const char *end = cell.start + cell.length;
    const char *first = skip_sign(cell.start, end);
    const char *next = read_runs(first, end, form);
    const bool has_digits = next > first && (is_digit(*first) || form->last_run > 0);
    if (next < end && strchr("eEdD", *next) != NULL) {
        const char *digits = skip_sign(next + 1, end);
        form->has_exponent = true;
        next = skip_digits(digits, end) > digits ? skip_digits(digits, end) : next;
    }
    const bool ends_as_group =
        form->last_mark == ' ' || (form->mark_count > 1 && form->last_mark == form->first_mark);
    const bool has_groups = ends_as_group || form->mark_count > 1;
    return has_digits && next == end && cell.length < LONGEST_NUMBER &&
           (!has_groups || (form->starts_as_group && form->is_grouped)) &&
           (!ends_as_group || (form->last_run == 3 && form->last_mark == form->first_mark));
}

mark_evidence cell_evidence(table_cell number)
{
    number_form form;
    if (!read_form(number, &form) || !is_decimal_mark(form.last_mark)) {
        return (mark_evidence){0};
    }
    if (form.mark_count > 1 && form.last_mark == form.first_mark) {
        return (mark_evidence){.decimal = form.last_mark == '.' ? ',' : '.'};
    }
    const bool may_group =
        form.mark_count == 1 && form.starts_as_group && form.last_run == 3 && !form.has_exponent;
    return may_group ? (mark_evidence){.doubtful = form.last_mark}
                     : (mark_evidence){.decimal = form.last_mark};
}

double cell_value(table_cell number, char decimal)
{
    char plain[LONGEST_NUMBER];
    size_t length = 0;
    const char *end = number.start + number.length;
    for (const char *next = number.start; next < end && length + 1 < sizeof plain; next++) {
        if (is_digit(*next) || *next == '-') {
            plain[length++] = *next;
        } else if (*next == decimal) {
            plain[length++] = '.';
        } else if (starts_with(next, end, MINUS_SIGN)) {
            plain[length++] = '-';
        } else if (strchr("eEdD", *next) != NULL) {
            plain[length++] = 'e';
        }
    }
    plain[length] = '\0';
    return strtod(plain, NULL);
}

static bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

static table_cell trimmed(const char *start, const char *end)
{
    while (start < end && (is_blank(*start) || *start == '"')) {
        start++;
    }
    while (end > start && (is_blank(end[-1]) || end[-1] == '"')) {
        end--;
    }
    return (table_cell){start, (size_t)(end - start)};
}

static const char *find_cell_end(const char *next, const char *end, char separator)
{
    for (bool is_quoted = false; next < end; next++) {
        is_quoted ^= *next == '"';
        if (!is_quoted && (separator == ' ' ? is_blank(*next) : *next == separator)) {
            break;
        }
    }
    return next;
}

bool cell_is_missing(table_cell cell)
{
    const char *end = cell.start + cell.length;
    const char *word = skip_sign(cell.start, end);
    if (end - word == 3 && (strncasecmp(word, "nan", 3) == 0 || strncasecmp(word, "inf", 3) == 0 ||
                            strncasecmp(word, "n/a", 3) == 0)) {
        return true;
    }
    /* Spreadsheets spell their errors in the user's language. */
    const size_t capitals = cell.length > 2 && *cell.start == '#'
                                ? strspn(cell.start + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0")
                                : 0;
    return capitals > 1 && ((capitals + 2 == cell.length && strchr("!?", end[-1]) != NULL) ||
                            (capitals + 1 == cell.length && capitals < 4 && cell.start[1] == 'N'));
}

/* A comment starts a line, or follows a number. */
static table_cell without_comment(table_cell cell, bool is_first, bool *has_comment)
{
    const char *mark = memchr(cell.start, '#', cell.length);
    const table_cell before = trimmed(cell.start, mark != NULL ? mark : cell.start);
    number_form form;
    *has_comment = mark != NULL && !cell_is_missing(cell) &&
                   (before.length == 0 ? is_first : read_form(before, &form));
    return *has_comment ? before : cell;
}

const char *row_split(const char *start, char separator, table_row *row)
{
    const char *end = start + strcspn(start, "\n");
    row->count = 0;
    row->numbers = 0;
    bool has_comment = false;
    for (const char *next = start; next < end && !has_comment && row->count < MOST_CELLS; next++) {
        const char *stop = find_cell_end(next, end, separator);
        if (separator != ' ' || stop > next) {
            number_form form;
            const bool may_open = row->count == 0 || (separator == ' ' && row->numbers != 0);
            const table_cell cell = without_comment(trimmed(next, stop), may_open, &has_comment);
            /* Before a blank, a comma parts two columns. */
            const bool is_number = read_form(cell, &form) && (separator != ' ' || stop[-1] != ',');
            row->cells[row->count] = cell;
            row->numbers |= (uint64_t)is_number << row->count;
            row->count += !has_comment || cell.length > 0;
        }
        next = stop;
    }
    return *end == '\0' ? end : end + 1;
}
