/* The automatic mesh of all the shapes of a model together. */
#ifndef MESH_MESHER_H
#define MESH_MESHER_H

#include "mesh/mesh.h"
#include "mesh/needs.h"

/* What acts on a segment, as far as its mesh cares. */
typedef struct segment_role {
    size_t signature;     /* equal on neighbours with the same conditions; 0 if free of traction */
    bool held[2];         /* displacement along x or y is prescribed */
    bool faced;           /* it lies on an interface */
    bool rigid_face;      /* which is tied or bare, so that stresses are singular at its ends */
    bool is_seamless;     /* the material runs on across it, so that its ends are no feature */
    segment_address twin; /* the segment that lies on it, end to end and in the opposite sense */
} segment_role;

/* The longest element that resolves the adhesive under a segment, where the body is `thickness`
 * thick. INFINITY if nothing limits it. */
typedef double (*size_limit)(const void *context, segment_address where, double thickness);

typedef struct mesh_request {
    size_t part_count;
    const shape *shapes;
    const mesh_settings *settings; /* one for each shape */
    segment_role *const *roles;    /* one array for each shape */
    const mesh_needs *needs;       /* or NULL */
    /* A solution will judge the mesh, so elements may be far longer than a body is thick. */
    bool adapts;
    size_limit process_zone;
    const void *context;
    size_t most_elements; /* of one shape: more gives ECBEM_ERROR_LIMIT before they are allocated */
} mesh_request;

/* Twins get the same elements, unless the user has set them apart. */
ecbem_status mesher_run(const mesh_request *request, arena *pool, boundary_mesh *meshes,
                        message *why);

#endif
