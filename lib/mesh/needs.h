/* What a solution, a crack or a load asks of the mesh, beyond what the outline does. */
#ifndef MESH_NEEDS_H
#define MESH_NEEDS_H

#include "geometry/shape.h"

/* A share of a segment, below which rounding spoils the places of the nodes. */
static const double SMALLEST_SHARE = 1e-7;

/* Elements of `size` along a chord, which grow with the distance from it: by `gentle` over the
 * first few elements, and by `slope` beyond them. */
typedef struct size_source {
    point ends[2];
    double size;
    double gentle;
    double slope;
} size_source;

/* A parameter at which an element must end. */
typedef struct mesh_break {
    double parameter;
    bool is_kept; /* it ends an element of an earlier mesh, which is to stay whole */
} mesh_break;

/* Between two parameters, sizes above `least` change by at most `slope` per distance. */
typedef struct even_stretch {
    double from;
    double to;
    double slope;
    double least;
    bool is_uncut; /* no cut may end there */
} even_stretch;

typedef struct segment_needs {
    size_t source_count;
    size_source *sources;
    size_t break_count;
    mesh_break *breaks; /* in any order */
    size_t stretch_count;
    even_stretch *stretches;
} segment_needs;

/* One array for each shape, with an entry for each of its segments. */
typedef struct mesh_needs {
    arena pool;
    const shape *shapes;
    segment_needs **of;
} mesh_needs;

/* Free its pool afterwards, also after a failure. */
ecbem_status needs_create(size_t part_count, const shape *shapes, mesh_needs *needs, message *why);
/* The source runs between two parameters of a segment. `twin` lies on that, or has the part NONE.
 */
ecbem_status needs_add_source(mesh_needs *needs, segment_address where, segment_address twin,
                              double from, double to, size_source source, message *why);
ecbem_status needs_add_break(mesh_needs *needs, segment_address where, segment_address twin,
                             mesh_break added, message *why);
ecbem_status needs_add_stretch(mesh_needs *needs, segment_address where, segment_address twin,
                               even_stretch added, message *why);

/* The least among the stretches that hold a parameter and a size, or INFINITY. */
double needs_slope_at(const segment_needs *own, double t, double size);

bool needs_is_uncut_at(const segment_needs *own, double t);

/* The size that a source asks for at a point. */
double source_size_at(const size_source *source, point place);
/* No source of this slope or more asks for less than `size` from farther away than this. */
double source_reach(double size, double slope);

#endif
