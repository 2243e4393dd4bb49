/* What acts on the faces behind a tip. A virtual advance must take it along, or the release rate
 * would converge only as the root of the element size. */
#ifndef FRACTURE_CRACK_FACES_H
#define FRACTURE_CRACK_FACES_H

#include "fracture/tip.h"

/* The prescribed traction behind a tip less that ahead of it, as a traction of the interface: so a
 * pressure is negative. It is 0 once the tip has moved, since a load stays on its edge. */
void crack_faces_load(const snapshot *now, crack_tip tip, double tractions[2]);

typedef struct stuck_faces {
    bool stick;   /* friction holds the faces just behind the tip */
    double shear; /* their traction */
    /* Bare faces that end at the tip share its node, and take more force there than that gives. */
    double surplus;
} stuck_faces;

stuck_faces crack_faces_find_stuck(const assembled_model *work, const snapshot *now, crack_tip tip);

/* As linear_respond(), but faces that stick behind the tip keep their forces instead of their slip,
 * unless they are listed. The stress at the tip is the same, and changes smoothly as it moves. */
ecbem_status crack_faces_respond(assembled_model *work, const snapshot *now, crack_tip tip,
                                 stuck_faces behind, const size_t *list, matrix x_response,
                                 matrix f_response, message *why);

#endif
