/* What the rest of the library needs from the geometry handle. */
#ifndef GEOMETRY_GEOMETRY_H
#define GEOMETRY_GEOMETRY_H

#include "geometry/plies/layup.h"

message *geometry_why(ecbem_geometry *geometry);
/* Checks `body` and copies its pieces into `pool`. */
ecbem_status geometry_extract(ecbem_geometry *geometry, const char *body, arena *pool,
                              size_t *count, shape **pieces);
/* Of a body that was extracted. */
const layup *geometry_layup(const ecbem_geometry *geometry, const char *body);
/* With the order that the discretisation implies. Refuses an order that it lacks. */
ecbem_status geometry_settings(ecbem_geometry *geometry, mesh_settings *settings);
/* Adds copies of all the bodies of `from`, or nothing. */
ecbem_status geometry_append(ecbem_geometry *geometry, const ecbem_geometry *from);

#endif
