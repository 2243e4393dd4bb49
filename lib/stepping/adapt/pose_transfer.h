/* Carries the pose of a step onto another mesh, as the first iterate there. */
#ifndef STEPPING_ADAPT_POSE_TRANSFER_H
#define STEPPING_ADAPT_POSE_TRANSFER_H

#include "model/snapshot.h"

/* Under small rotations it does nothing. */
void pose_transfer(const snapshot *from, snapshot *to);

#endif
