#include "output/text/json.h"

#include <math.h>

static void break_line(const json *to)
{
    if (to->indented) {
        text_add_char(to->out, '\n');
        for (size_t i = 0; i < to->depth; i++) {
            text_add(to->out, "  ");
        }
    }
}

void json_key(json *to, const char *key)
{
    if (to->follows) {
        text_add_char(to->out, ',');
    }
    if (to->depth > 0) {
        break_line(to);
    }
    if (key != NULL) {
        text_add_json(to->out, key);
        text_add(to->out, to->indented ? ": " : ":");
    }
    to->follows = true;
}

void json_open(json *to, const char *key, char bracket)
{
    json_key(to, key);
    text_add_char(to->out, bracket);
    to->depth++;
    to->follows = false;
}

void json_close(json *to, char bracket)
{
    to->depth--;
    if (to->follows) {
        break_line(to);
    }
    text_add_char(to->out, bracket);
    to->follows = true;
    if (to->depth == 0) {
        break_line(to);
    }
}

void json_string(json *to, const char *key, const char *value)
{
    json_key(to, key);
    text_add_json(to->out, value);
}

void json_strings(json *to, const char *key, size_t count, const char *const *values)
{
    json_open(to, key, '[');
    for (size_t i = 0; i < count; i++) {
        json_string(to, NULL, values[i]);
    }
    json_close(to, ']');
}

void json_number(json *to, const char *key, double value)
{
    json_key(to, key);
    if (isfinite(value)) {
        text_add_number(to->out, value, FULL_DIGITS);
    } else {
        text_add(to->out, "null");
    }
}
