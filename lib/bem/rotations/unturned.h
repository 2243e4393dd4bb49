/* The solution of a body that has turned, as a linear one in its frames. Results follow from that
 * as under small rotations, and are then turned back. */
#ifndef BEM_ROTATIONS_UNTURNED_H
#define BEM_ROTATIONS_UNTURNED_H

#include "bem/m_operator.h"
#include "bem/rotations/frames.h"

typedef struct turned_state {
    const body_frames *frames;
    const double *displacements; /* with the nodes within cuts */
    const double *angles;
    const double *forces; /* of the tractions on each piece, in its frames */
    const boundary_state *boundary;
} turned_state;

/* The d of the whole boundary. It serves for strains along that, but not for the interior, since it
 * need not close around a hole. */
ecbem_status unturned_displacements(const body_frames *frames, const double *displacements,
                                    const double *angles, double *nodal, message *why);

/* As boundary_stresses(), in the frame of each node. */
ecbem_status unturned_stresses(turned_state state, double *stresses, message *why);

/* The state of one piece, on its own mesh. */
ecbem_status unturned_pieces(turned_state state, arena *pool, boundary_state *pieces, message *why);

/* From the frame at an angle to the axes. */
void turn_stress(double angle, double stress[3]);

#endif
