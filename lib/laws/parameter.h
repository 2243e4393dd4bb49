/* A constant of a law describes itself. Here are those that several laws share. */
#ifndef LAWS_PARAMETER_H
#define LAWS_PARAMETER_H

#include "laws/adhesive.h"

#include <math.h>

typedef enum lower_bound {
    ABOVE_ZERO,
    FROM_ZERO,
    FROM_ONE
} lower_bound;

typedef struct law_parameter {
    ecbem_parameter number;
    const char *key;  /* in a case file */
    const char *name; /* in a message */
    lower_bound least;
    double most;
    const char *sentence;
} law_parameter;

extern const law_parameter NORMAL_STIFFNESS;
extern const law_parameter TANGENTIAL_STIFFNESS;
extern const law_parameter FRACTURE_ENERGY;
extern const law_parameter FRACTURE_ENERGY_2;
extern const law_parameter BK_EXPONENT;
extern const law_parameter POWER_EXPONENT;
extern const law_parameter MODE_SENSITIVITY;
extern const law_parameter GRADIENT_FACTOR;
extern const law_parameter GRADIENT_EXPONENT;
extern const law_parameter FRICTION;
extern const law_parameter INITIAL_DAMAGE;

/* A list for a law, which ends in NULL. */
#define PARAMETERS(...) ((const law_parameter *const[]){__VA_ARGS__, NULL})
#define STIFFNESSES &NORMAL_STIFFNESS, &TANGENTIAL_STIFFNESS
#define MIXITY_RULES &FRACTURE_ENERGY_2, &BK_EXPONENT, &POWER_EXPONENT, &MODE_SENSITIVITY
#define GRADIENT_TERM &GRADIENT_FACTOR, &GRADIENT_EXPONENT
/* These belong to the place where an adhesive is used, and so to an interface in a case file. */
#define STATE_OF_FACES &FRICTION, &INITIAL_DAMAGE

#endif
