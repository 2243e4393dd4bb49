#include "case/document/formula.h"

#include "case/document/bounds.h"
#include "case/document/interval.h"
#include "case/document/spelling.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Each level of brackets leaves at most one operand of each precedence waiting. */
enum {
    STACK_SIZE = 6 * (MAX_NESTING + 1)
};

/* Applies a function to the stack, or else pushes constant + per_x * x + per_y * y. */
typedef struct operation {
    const char *name;
    double (*unary)(double);
    double (*binary)(double, double);
    interval (*unary_range)(interval);
    interval (*binary_range)(interval, interval);
    double constant;
    double per_x;
    double per_y;
} operation;

typedef struct compiler {
    document *file;
    const parameters *known;
    const node *source;
    pool *memory;
    const char *next;
    size_t depth;
    formula result;
} compiler;

static double negate(double a)
{
    return -a;
}

static double add(double a, double b)
{
    return a + b;
}

static double multiply(double a, double b)
{
    return a * b;
}

static double divide(double a, double b)
{
    return a / b;
}

static double is_less(double a, double b)
{
    return isunordered(a, b) ? a + b : a < b;
}

static double is_greater(double a, double b)
{
    return is_less(b, a);
}

#define UNARY(function, range) .unary = (function), .unary_range = interval_##range
#define BINARY(function, range) .binary = (function), .binary_range = interval_##range

static const operation BUILT_IN[] = {
    {"x", .per_x = 1},          {"y", .per_y = 1},           {"pi", .constant = M_PI},
    {"abs", UNARY(fabs, abs)},  {"sqrt", UNARY(sqrt, sqrt)}, {"exp", UNARY(exp, exp)},
    {"log", UNARY(log, log)},   {"sin", UNARY(sin, sin)},    {"cos", UNARY(cos, cos)},
    {"tan", UNARY(tan, tan)},   {"atan", UNARY(atan, atan)}, {"atan2", BINARY(atan2, atan2)},
    {"min", BINARY(fmin, min)}, {"max", BINARY(fmax, max)},
};

static const operation *find_built_in(const char *name)
{
    for (size_t i = 0; i < COUNT(BUILT_IN); i++) {
        if (strcasecmp(BUILT_IN[i].name, name) == 0) {
            return &BUILT_IN[i];
        }
    }
    return NULL;
}

/* The minus sign of typeset text, U+2212. */
static const char TYPESET_MINUS[] = "\xE2\x88\x92";

static size_t name_length(const char *start)
{
    size_t length = 0;
    while ((isalnum((unsigned char)start[length]) || start[length] == '_' ||
            (unsigned char)start[length] >= 0x80) &&
           strncmp(start + length, TYPESET_MINUS, strlen(TYPESET_MINUS)) != 0) {
        length++;
    }
    return isdigit((unsigned char)start[0]) ? 0 : length;
}

bool formula_allows_name(const char *name)
{
    return name_length(name) == strlen(name) && find_built_in(name) == NULL;
}

static void emit(compiler *in, operation step)
{
    formula *result = &in->result;
    result->operations = pool_extend(in->memory, result->operations, result->count, sizeof step);
    result->operations[result->count++] = step;
    result->varies |= step.per_x != 0 || step.per_y != 0;
}

static bool take(compiler *in, const char *token)
{
    in->next += strspn(in->next, " \t\n");
    const bool found = !failed(in->file->why) && strncmp(in->next, token, strlen(token)) == 0;
    in->next += found ? strlen(token) : 0;
    return found;
}

static bool take_minus(compiler *in)
{
    return take(in, "-") || take(in, TYPESET_MINUS);
}

static void refuse_rest(const compiler *in)
{
    const char *written = in->source->scalar;
    if (in->next[0] == ',' && isdigit((unsigned char)in->next[1])) {
        refuse(in->file, in->source,
               "'%.80s' has a comma in it; write a decimal point in place of a decimal comma, and "
               "no separator of thousands",
               written);
    } else if (in->next[0] == '\0') {
        refuse(in->file, in->source,
               "the formula '%.80s' ends too soon; complete it, and quote "
               "it if it holds a comma",
               written);
    } else {
        refuse(in->file, in->source,
               "'%.80s' is not a number or a formula, because of '%.20s'; "
               "write it as 1500 or 1.5e3, without a unit",
               written, in->next);
    }
}

static void expect(compiler *in, const char *token)
{
    if (!take(in, token)) {
        refuse_rest(in);
    }
}

static void parse_comparison(compiler *in);

static void parse_name(compiler *in, const char *name)
{
    const operation *built_in = find_built_in(name);
    if (built_in != NULL) {
        if (built_in->unary != NULL || built_in->binary != NULL) {
            expect(in, "(");
            parse_comparison(in);
            if (built_in->binary != NULL) {
                expect(in, ",");
                parse_comparison(in);
            }
            expect(in, ")");
        }
        emit(in, *built_in);
        return;
    }
    const parameters *known = in->known;
    node *found = node_named(known->map, name);
    if (found != NULL && found->place < known->count) {
        found->used = true;
        /* A map that a setting has changed is searched item by item. */
        in->file->size += known->map->sorted == NULL ? found->place / 256 : 0;
        emit(in, (operation){.constant = known->values[found->place]});
        return;
    }
    spelling guess = {.written = name};
    for (size_t i = 0; i < known->count; i++) {
        spelling_consider(&guess, known->map->items[i]->key);
    }
    refuse(in->file, in->source, "'%.80s' is neither a number nor a parameter; %s", name,
           spelling_advice(&guess, in->memory, "write a number, or define it under 'parameters'"));
}

static void parse_operand(compiler *in)
{
    if (take(in, "(")) {
        parse_comparison(in);
        expect(in, ")");
        return;
    }
    const char *start = in->next;
    const size_t length = name_length(start);
    if (length > 0) {
        in->next += length;
        parse_name(in, pool_copy(in->memory, start, length));
        return;
    }
    /* Decimal only: strtod would also take hexadecimal. */
    char *end = NULL;
    const double value = strtod(start, &end);
    if (end == start || (size_t)(end - start) > strspn(start, "0123456789.eE+-")) {
        refuse_rest(in);
    }
    in->next = end;
    emit(in, (operation){.constant = value});
}

static void parse_factor(compiler *in)
{
    if (in->depth == MAX_NESTING || ++in->file->size > (size_t)4 * MAX_VALUES) {
        refuse(in->file, in->source, "the formulas are beyond the limits of size and nesting");
    }
    if (failed(in->file->why)) {
        return;
    }
    in->depth++;
    if (take_minus(in)) {
        parse_factor(in);
        emit(in, (operation){UNARY(negate, negate)});
    } else if (take(in, "+")) {
        parse_factor(in);
    } else {
        parse_operand(in);
        if (take(in, "^") || take(in, "**")) {
            parse_factor(in);
            emit(in, (operation){BINARY(pow, pow)});
        }
    }
    in->depth--;
}

static void parse_product(compiler *in)
{
    parse_factor(in);
    for (bool times = false; (times = take(in, "*")) || take(in, "/");) {
        parse_factor(in);
        emit(in,
             times ? (operation){BINARY(multiply, multiply)} : (operation){BINARY(divide, divide)});
    }
}

static void parse_sum(compiler *in)
{
    parse_product(in);
    for (bool minus = false; (minus = take_minus(in)) || take(in, "+");) {
        parse_product(in);
        if (minus) {
            emit(in, (operation){UNARY(negate, negate)});
        }
        emit(in, (operation){BINARY(add, add)});
    }
}

static void parse_comparison(compiler *in)
{
    parse_sum(in);
    const bool less = take(in, "<");
    if (less || take(in, ">")) {
        parse_sum(in);
        emit(in, less ? (operation){BINARY(is_less, is_less)}
                      : (operation){BINARY(is_greater, is_greater)});
    }
}

formula formula_compile(document *file, const parameters *known, const node *source, pool *memory)
{
    compiler in = {file, known, source, memory, .next = source->scalar};
    parse_comparison(&in);
    if (*in.next != '\0') {
        refuse_rest(&in);
    }
    return in.result;
}

double formula_evaluate(double x, double y, void *context)
{
    const formula *compiled = context;
    double stack[STACK_SIZE] = {0};
    size_t top = 0;
    for (size_t i = 0; i < compiled->count; i++) {
        const operation *step = &compiled->operations[i];
        if (step->unary != NULL) {
            stack[top] = step->unary(stack[top]);
        } else if (step->binary == NULL) {
            stack[++top] = step->constant + step->per_x * x + step->per_y * y;
        } else if (top > 1) {
            top--;
            stack[top] = step->binary(stack[top], stack[top + 1]);
        }
    }
    return stack[top];
}

void formula_range(const double low[2], const double high[2], double range[2], void *context)
{
    const formula *compiled = context;
    interval stack[STACK_SIZE] = {{0}};
    size_t top = 0;
    for (size_t i = 0; i < compiled->count; i++) {
        const operation *step = &compiled->operations[i];
        if (step->unary != NULL) {
            stack[top] = step->unary_range(stack[top]);
        } else if (step->binary == NULL) {
            stack[++top] =
                (interval){step->constant + step->per_x * low[0] + step->per_y * low[1],
                           step->constant + step->per_x * high[0] + step->per_y * high[1]};
        } else if (top > 1) {
            top--;
            stack[top] = step->binary_range(stack[top], stack[top + 1]);
        }
    }
    range[0] = stack[top].low;
    range[1] = stack[top].high;
}
