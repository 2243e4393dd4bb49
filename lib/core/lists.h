#ifndef CORE_LISTS_H
#define CORE_LISTS_H

#include <stddef.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A list of words that ends in NULL. One that names an enumerator stands at its value. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

#endif
