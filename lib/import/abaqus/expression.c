/* *PARAMETER: the arithmetic of Python 2, in which whole numbers divide to a whole number. A value
 * that cannot be worked out is a fault only where the mesh uses it. */
#include "import/abaqus/deck.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NESTING = 64,
    NAME_ROOM = 128,
    NUMBER_ROOM = 32
};

typedef struct evaluation {
    const deck *in;
    const char *next;
    size_t depth;
    const char *fault;
} evaluation;

static const struct function {
    const char *name;
    double (*apply)(double);
} FUNCTIONS[] = {{"abs", fabs}, {"acos", acos}, {"asin", asin},   {"atan", atan}, {"cos", cos},
                 {"exp", exp},  {"log", log},   {"log10", log10}, {"sin", sin},   {"sqrt", sqrt},
                 {"tan", tan},  {"int", trunc}, {"round", round}, {"float", NULL}};

static deck_value sum(evaluation *work);
static deck_value signed_power(evaluation *work);

static deck_value fail(evaluation *work, const char *fault)
{
    work->fault = work->fault == NULL ? fault : work->fault;
    work->next = "";
    return (deck_value){0};
}

static bool accept(evaluation *work, const char *sign)
{
    work->next += strspn(work->next, " \t");
    const bool is_there = strncmp(work->next, sign, strlen(sign)) == 0;
    work->next += is_there ? strlen(sign) : 0;
    return is_there;
}

static bool read_name(const char **next, char name[NAME_ROOM])
{
    size_t length = 0;
    while (length + 1 < NAME_ROOM && (isalnum((unsigned char)**next) || **next == '_')) {
        name[length++] = *(*next)++;
    }
    name[length] = '\0';
    return length > 0;
}

static deck_value raise_to(deck_value base, deck_value exponent)
{
    return (deck_value){.number = pow(base.number, exponent.number),
                        .is_integer =
                            base.is_integer && exponent.is_integer && exponent.number >= 0};
}

static deck_value closed(evaluation *work, deck_value value)
{
    return accept(work, ")") ? value : fail(work, "a bracket of its formula is not closed");
}

static deck_value call(evaluation *work, const char *name)
{
    const deck_value argument = sum(work);
    if (strcmp(name, "pow") == 0 && accept(work, ",")) {
        return closed(work, raise_to(argument, sum(work)));
    }
    for (const struct function *each = FUNCTIONS;
         each < FUNCTIONS + sizeof FUNCTIONS / sizeof *FUNCTIONS; each++) {
        if (strcmp(name, each->name) == 0) {
            return closed(work,
                          (deck_value){.number = each->apply == NULL ? argument.number
                                                                     : each->apply(argument.number),
                                       .is_integer = each->apply == trunc ||
                                                     (each->apply == fabs && argument.is_integer)});
        }
    }
    return fail(work, "its formula calls a function that is not known here");
}

static deck_value atom(evaluation *work)
{
    char name[NAME_ROOM];
    if (accept(work, "(")) {
        return closed(work, sum(work));
    }
    if (isdigit((unsigned char)*work->next) || *work->next == '.') {
        char *end;
        const double number = strtod(work->next, &end);
        const bool is_integer = strspn(work->next, "0123456789") == (size_t)(end - work->next);
        work->next = end;
        return (deck_value){.number = number, .is_integer = is_integer};
    }
    if (!read_name(&work->next, name)) {
        return fail(work, "its formula is not plain arithmetic");
    }
    if (accept(work, "(")) {
        return call(work, name);
    }
    const size_t index = name_table_find(&work->in->parameter_names, name);
    if (index == NONE) {
        return strcmp(name, "pi") == 0 ? (deck_value){.number = M_PI}
                                       : fail(work, "its formula uses a name that is not defined");
    }
    const deck_value known = work->in->parameters[index];
    return known.fault == NULL ? known : fail(work, known.fault);
}

static deck_value power(evaluation *work)
{
    const deck_value base = atom(work);
    return accept(work, "**") ? raise_to(base, signed_power(work)) : base;
}

static deck_value signed_power(evaluation *work)
{
    if (++work->depth > MOST_NESTING) {
        return fail(work, "its formula is nested too deeply");
    }
    const bool is_negative = accept(work, "-");
    deck_value value = is_negative || accept(work, "+") ? signed_power(work) : power(work);
    value.number *= is_negative ? -1 : 1;
    work->depth--;
    return value;
}

static deck_value product(evaluation *work)
{
    deck_value value = signed_power(work);
    for (;;) {
        const bool floors = accept(work, "//");
        const bool divides = floors || accept(work, "/");
        if (!divides && !accept(work, "*")) {
            return value;
        }
        const deck_value other = signed_power(work);
        value.is_integer = value.is_integer && other.is_integer;
        value.number = divides ? value.number / other.number : value.number * other.number;
        value.number = floors || value.is_integer ? floor(value.number) : value.number;
    }
}

static deck_value sum(evaluation *work)
{
    deck_value value = product(work);
    for (;;) {
        const bool subtracts = accept(work, "-");
        if (!subtracts && !accept(work, "+")) {
            return value;
        }
        const deck_value other = product(work);
        value.is_integer = value.is_integer && other.is_integer;
        value.number += subtracts ? -other.number : other.number;
    }
}

static ecbem_status evaluate(deck *in, const char *formula, deck_value *value)
{
    evaluation work = {in, formula, 0, NULL};
    if (accept(&work, "'") || accept(&work, "\"")) {
        const size_t length = strcspn(work.next, "'\"");
        char *text;
        TRY_ALLOCATE(in->why, in->pool, text, length + 1);
        *value = (deck_value){.number = NAN, .text = memcpy(text, work.next, length)};
        return ECBEM_OK;
    }
    *value = sum(&work);
    if (work.next[strspn(work.next, " \t")] != '\0') {
        (void)fail(&work, "its formula is not plain arithmetic");
    }
    char digits[NUMBER_ROOM];
    (void)snprintf(digits, sizeof digits, "%.17g", value->number);
    TRY_COPY_TEXT(in->why, in->pool, value->text, digits);
    value->fault = work.fault != NULL || isfinite(value->number)
                       ? work.fault
                       : "its formula gives no finite number";
    return ECBEM_OK;
}

/* The first of `marks` that is not within quotes, or the end. */
static char *find_unquoted(char *next, const char *marks)
{
    for (char quote = 0; *next != '\0' && (quote != 0 || strchr(marks, *next) == NULL); next++) {
        if (*next == '"' || *next == '\'') {
            quote = (char)(quote == 0 ? *next : quote == *next ? 0 : quote);
        }
    }
    return next;
}

static ecbem_status keep_text(deck *in, message words, char **text)
{
    if (strlen(words.text) + 1 == sizeof words.text) {
        return DECK_FAIL(in, ECBEM_ERROR_LIMIT, "the statement is too long; divide it");
    }
    TRY_ALLOCATE(in->why, in->pool, *text, strlen(words.text) + 1);
    memcpy(*text, words.text, strlen(words.text));
    return ECBEM_OK;
}

static bool changes_nothing(const char *word)
{
    return strcmp(word, "import") == 0 || strcmp(word, "from") == 0 || strcmp(word, "print") == 0;
}

/* "a = b", or "a *= b" for "a = a * (b)". */
static ecbem_status define(deck *in, char *statement)
{
    char name[NAME_ROOM];
    deck_value value;
    const char *stored;
    const char *sign = statement;
    const bool has_name = read_name(&sign, name);
    if (*statement == '\0' || changes_nothing(name)) {
        return ECBEM_OK;
    }
    sign += strspn(sign, " \t");
    const int length = (int)strspn(sign, "+-*/");
    char *formula = find_unquoted(statement, "=");
    if (!has_name || formula != sign + length || *formula == '\0' ||
        *find_unquoted(++formula, "=") != '\0') {
        return DECK_FAIL(in, ECBEM_ERROR_FORMAT,
                         "'%.60s' is not understood; under *PARAMETER, write name = formula",
                         statement);
    }
    if (in->parameter_names.count == DECK_MOST_NAMES) {
        return DECK_FAIL(in, ECBEM_ERROR_LIMIT, "the parameters pass the limit of %d",
                         DECK_MOST_NAMES);
    }
    if (length > 0) {
        message whole;
        message_set(&whole, "%s %.*s (%s)", name, length, sign, formula);
        TRY(keep_text(in, whole, &formula));
    }
    TRY(evaluate(in, formula, &value));
    TRY_GROW(in->why, in->pool, in->parameters, in->parameter_names.count + 1);
    TRY(name_table_add(&in->parameter_names, name, in->pool, &stored, in->why));
    in->parameters[name_table_find(&in->parameter_names, name)] = value;
    return ECBEM_OK;
}

/* Without its comment, and joined to the next if it ends in a backslash. NULL after the last. */
static ecbem_status read_statements(deck *in, char **line)
{
    *line = NULL;
    for (bool goes_on = true; goes_on;) {
        TRY(deck_next_whole(in, &goes_on));
        if (goes_on) {
            char *next = in->line.whole;
            *find_unquoted(next, "#") = '\0';
            char *slash = find_unquoted(next, "\\");
            goes_on = *slash != '\0';
            *slash = '\0';
            if (*line != NULL) {
                message whole;
                message_set(&whole, "%s %s", *line, next);
                TRY(keep_text(in, whole, &next));
            }
            *line = next;
        }
    }
    return ECBEM_OK;
}

ecbem_status deck_read_parameters(deck *in)
{
    for (;;) {
        char *next;
        TRY(read_statements(in, &next));
        if (next == NULL) {
            return ECBEM_OK;
        }
        for (bool goes_on = true; goes_on;) {
            char *end = find_unquoted(next, ";");
            goes_on = *end != '\0';
            *end = '\0';
            TRY(define(in, next + strspn(next, " \t")));
            next = end + 1;
        }
    }
}
