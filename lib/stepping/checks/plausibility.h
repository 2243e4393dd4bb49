/* Warns of a solved step that the theory or the mesh does not describe: one with large rotations or
 * sliding, bodies that pass through each other, given elements that are too long for a cohesive
 * zone, or a snap that could go several ways. */
#ifndef STEPPING_PLAUSIBILITY_H
#define STEPPING_PLAUSIBILITY_H

#include "stepping/solution.h"

/* For the step that was just accepted. Unless `is_last`, it passes over the bodies if they differ
 * little from when it last looked at them. */
ecbem_status plausibility_review(solution *run, bool is_last, message *why);

#endif
