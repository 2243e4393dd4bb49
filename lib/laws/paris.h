/* Paris' law: how far a crack in a brittle adhesive grows in one cycle. */
#ifndef LAWS_PARIS_H
#define LAWS_PARIS_H

#include "laws/law.h"

extern const law_parameter PARIS_COEFFICIENT;
extern const law_parameter PARIS_EXPONENT;
extern const law_parameter PARIS_COEFFICIENT_2;
extern const law_parameter PARIS_EXPONENT_2;
extern const law_parameter FATIGUE_THRESHOLD;

#define PARIS_LAW \
    &PARIS_COEFFICIENT, &PARIS_EXPONENT, &PARIS_COEFFICIENT_2, &PARIS_EXPONENT_2, &FATIGUE_THRESHOLD

static inline bool adhesive_has_fatigue(const adhesive *glue)
{
    return glue->constants[ECBEM_PARIS_COEFFICIENT] > 0;
}

typedef struct paris_growth {
    double speed;  /* per cycle, as if there were no threshold */
    double margin; /* ln(G / threshold), which may be infinite */
} paris_growth;

/* `rates` are those of modes I and II at the largest load of a cycle, and `range` is the change of
 * the rate in a cycle over their sum. */
paris_growth paris_growth_at(const adhesive *glue, const double rates[2], double range);

#endif
