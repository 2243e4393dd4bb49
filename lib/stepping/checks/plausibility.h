/* Warns of a solved step that the theory does not describe: one with large rotations or sliding, or
 * with bodies that pass through each other. Each of the three warnings is given once. */
#ifndef STEPPING_CHECKS_PLAUSIBILITY_H
#define STEPPING_CHECKS_PLAUSIBILITY_H

#include "energy/assembled_model.h"

/* Adds to the warnings of `meshed`. Call it for every step: unless `is_last`, it passes over one
 * that differs little from the last that it looked at. */
ecbem_status plausibility_review(model *meshed, const assembled_model *work, const snapshot *step,
                                 bool is_last, message *why);

#endif
