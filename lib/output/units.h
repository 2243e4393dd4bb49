/* The labels of quantities, from those that the case gives to force and length. */
#ifndef OUTPUT_UNITS_H
#define OUTPUT_UNITS_H

#include "output/results.h"

typedef enum unit {
    UNIT_NONE,
    UNIT_FORCE,
    UNIT_LENGTH,
    UNIT_STRESS,
    UNIT_ENERGY,
    UNIT_RELEASE_RATE
} unit;

unit unit_of_column(const results *found, size_t column);

/* "" if the case lacks what it takes. */
const char *unit_label(const results *found, unit kind);

/* Likewise, with a space in front to follow a number. */
const char *unit_suffix(const results *found, unit kind);

#endif
