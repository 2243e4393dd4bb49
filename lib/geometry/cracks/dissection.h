/* Divides a body along its cracks and plies. The boundary integrals of two faces that lie on each
 * other are singular, so the faces must belong to different parts. */
#ifndef GEOMETRY_CRACKS_DISSECTION_H
#define GEOMETRY_CRACKS_DISSECTION_H

#include "core/arena.h"
#include "geometry/plies/layup.h"

enum {
    MOST_CRACK_EDGES = 2000 /* in one body */
};

/* One line, arc or curve of a crack. The path is that of the left face. */
typedef struct crack_edge {
    segment faces[2];
} crack_edge;

/* Replaces the pieces of a body by its parts, which borrow the names. Refuses cracks that leave the
 * body or cross. */
ecbem_status dissection_run(size_t crack_count, const crack_edge *cracks, const layup *stack,
                            arena *scratch, size_t *count, shape **pieces, message *why);

#endif
