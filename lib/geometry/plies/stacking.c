#include "geometry/plies/stacking.h"

#include <math.h>
#include <string.h>

enum {
    MOST_NESTING = 8
};

typedef struct stacking_reader {
    const char *text;
    const char *at;
    const char *separator;
    bool is_middle; /* the last ply has a bar, and so is not mirrored */
    size_t count;
    double angles[MOST_PLIES];
    message *why;
} stacking_reader;

static bool take(stacking_reader *in, const char *token)
{
    in->at += strspn(in->at, " \t");
    const bool is_there = strncmp(in->at, token, strlen(token)) == 0;
    in->at += is_there ? strlen(token) : 0;
    return is_there;
}

static ecbem_status refuse(const stacking_reader *in, const char *expected)
{
    return FAIL(in->why, ECBEM_ERROR_ARGUMENT,
                "the stacking sequence '%s' cannot be read %s%s%s: expected %s, as in "
                "[0/45/-45/90]s or [\u00b130/90_2/0]2s",
                in->text, *in->at == '\0' ? "at its end" : "from '", in->at,
                *in->at == '\0' ? "" : "'", expected);
}

static ecbem_status add_ply(stacking_reader *in, double angle)
{
    if (in->count == MOST_PLIES) {
        return FAIL(in->why, ECBEM_ERROR_LIMIT,
                    "the stacking sequence '%s' has more plies than the limit of %d", in->text,
                    MOST_PLIES);
    }
    in->angles[in->count++] = angle;
    return ECBEM_OK;
}

/* Returns how many there were. Subscripts are U+2080 to U+2089. */
static size_t take_digits(stacking_reader *in, bool are_subscripts, double *value)
{
    const char *lead = are_subscripts ? "\xe2\x82" : "";
    const unsigned char zero = are_subscripts ? 0x80 : '0';
    size_t count = 0;
    for (const size_t skip = strlen(lead); strncmp(in->at, lead, skip) == 0; count++) {
        const unsigned char digit = (unsigned char)((unsigned char)in->at[skip] - zero);
        if (digit > 9) {
            break;
        }
        *value = 10 * *value + digit;
        in->at += skip + 1;
    }
    return count;
}

/* Repeats the plies from `first` on, if a count follows. */
static ecbem_status repeat(stacking_reader *in, size_t first, bool is_required)
{
    const char *start = in->at;
    double times = 0;
    if (take_digits(in, false, &times) == 0 && take_digits(in, true, &times) == 0 && !is_required) {
        return ECBEM_OK;
    }
    if (times == 0 || in->is_middle) {
        in->at = start;
        return refuse(in, in->is_middle ? "'s' after the ply with a bar" : "a count of 1 or more");
    }
    const size_t total = (size_t)fmin(times, MOST_PLIES + 1) * (in->count - first);
    for (size_t k = first; in->count < first + total; k++) {
        TRY(add_ply(in, in->angles[k]));
    }
    return ECBEM_OK;
}

static bool take_bar(stacking_reader *in)
{
    return take(in, "\u0304") || take(in, "\u0305");
}

/* A subscript that has lost its place, as in 02 or 902, must not pass for an angle. */
static ecbem_status read_angle(stacking_reader *in, double *angle)
{
    const char *start = in->at += strspn(in->at, " \t");
    size_t digits = 0;
    *angle = 0;
    for (bool has_bar = true; has_bar; in->is_middle = in->is_middle || has_bar) {
        digits += take_digits(in, false, angle);
        has_bar = digits > 0 && take_bar(in);
    }
    if (*in->at == '.') {
        in->at++;
        const size_t decimals = take_digits(in, false, angle);
        *angle /= pow(10, (double)decimals);
    }
    if (digits == 0 || !(*angle <= 180) || (digits > 1 && *start == '0')) {
        in->at = start;
        return refuse(in, "an angle of up to 180 degrees, with '_' before any count");
    }
    (void)take(in, "\u00b0");
    return ECBEM_OK;
}

static ecbem_status read_ply(stacking_reader *in)
{
    const bool is_up_down = take(in, "\u00b1") || take(in, "+-") || take(in, "+/-");
    const bool is_down_up =
        !is_up_down && (take(in, "\u2213") || take(in, "-+") || take(in, "-/+"));
    const bool is_pair = is_up_down || is_down_up;
    const bool is_negative =
        is_down_up ||
        (!is_pair && !take(in, "+") && (take(in, "-") || take(in, "\u2212") || take(in, "\u2013")));
    const size_t first = in->count;
    double angle;
    TRY(read_angle(in, &angle));
    TRY(add_ply(in, is_negative ? -angle : angle));
    TRY(is_pair ? add_ply(in, is_negative ? angle : -angle) : ECBEM_OK);
    const bool has_count = take(in, "_");
    return has_count || strspn(in->at, "0123456789") == 0 ? repeat(in, first, has_count) : ECBEM_OK;
}

/* What follows a bracket: a count, and then s to mirror, or T for the total. */
static ecbem_status read_suffix(stacking_reader *in, size_t first)
{
    (void)take(in, "_");
    TRY(repeat(in, first, false));
    if (take(in, "s") || take(in, "S") || take(in, "\u209b")) {
        for (size_t k = in->count - in->is_middle; k-- > first;) {
            TRY(add_ply(in, in->angles[k]));
        }
        in->is_middle = false;
    } else if (in->is_middle) {
        return refuse(in, "'s' after the ply with a bar");
    } else if (!take(in, "T")) {
        (void)take(in, "t");
    }
    return ECBEM_OK;
}

static ecbem_status read_plies(stacking_reader *in)
{
    size_t firsts[MOST_NESTING];
    const char *closers[MOST_NESTING];
    size_t depth = 0;
    do {
        while (depth < MOST_NESTING && (take(in, "[") || take(in, "("))) {
            closers[depth] = in->at[-1] == '[' ? "]" : ")";
            firsts[depth++] = in->count;
        }
        TRY(read_ply(in));
        while (depth > 0 && take(in, closers[depth - 1])) {
            TRY(read_suffix(in, firsts[--depth]));
        }
    } while (!in->is_middle && take(in, in->separator));
    return depth > 0         ? refuse(in, "'/' or a closing bracket")
           : in->is_middle   ? refuse(in, "a bracket and 's' after the ply with a bar")
           : *in->at != '\0' ? refuse(in, "'/' or the end")
                             : ECBEM_OK;
}

ecbem_status stacking_read(const char *text, arena *pool, stacking *read, message *why)
{
    /* Beside slashes, a comma would be a decimal one. */
    stacking_reader in = {text, text, strchr(text, '/') != NULL ? "/" : ",", .why = why};
    TRY(read_plies(&in));
    TRY_ALLOCATE(why, pool, read->angles, in.count);
    memcpy(read->angles, in.angles, in.count * sizeof *in.angles);
    read->count = in.count;
    return ECBEM_OK;
}
