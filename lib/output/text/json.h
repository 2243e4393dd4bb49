/* Writes JSON, with the commas in their places. A key is NULL inside a list. */
#ifndef OUTPUT_TEXT_JSON_H
#define OUTPUT_TEXT_JSON_H

#include "output/text/text.h"

/* Starts as {out}, with `indented` for a file that people read. */
typedef struct json {
    text *out;
    bool indented;
    bool follows; /* a value stands before the next one */
    size_t depth;
} json;

/* Writes what comes before a value, which the caller then adds to the text. */
void json_key(json *to, const char *key);
/* `bracket` is one of { and [, and then its partner. */
void json_open(json *to, const char *key, char bracket);
void json_close(json *to, char bracket);
/* The string is also safe inside an HTML script element. */
void json_string(json *to, const char *key, const char *value);
void json_strings(json *to, const char *key, size_t count, const char *const *values);
/* What is not finite becomes null. */
void json_number(json *to, const char *key, double value);

#endif
