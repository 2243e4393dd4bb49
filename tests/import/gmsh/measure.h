/* What the tests of the Gmsh reader ask of a geometry. */
#ifndef TESTS_GMSH_MEASURE_H
#define TESTS_GMSH_MEASURE_H

#include "check.h"
#include "geometry/geometry.h"

static inline double area_of(ecbem_geometry *geometry, const char *body)
{
    double area = 0;
    assert_ok(ecbem_geometry_get_body_area(geometry, body, &area));
    return area;
}

static inline double length_of(ecbem_geometry *geometry, const char *body, const char *edge)
{
    double length = 0;
    assert_ok(ecbem_geometry_get_edge_length(geometry, body, edge, &length));
    return length;
}

static inline size_t count_bodies(ecbem_geometry *geometry)
{
    size_t count = 0;
    assert_ok(ecbem_geometry_get_body_count(geometry, &count));
    return count;
}

/* The outline of a body of one piece. */
static inline shape shape_of(ecbem_geometry *geometry, const char *body, arena *pool)
{
    size_t count = 0;
    shape *pieces = NULL;
    assert_ok(geometry_extract(geometry, body, pool, &count, &pieces));
    assert_int_equal(count, 1);
    return pieces[0];
}

static inline size_t count_segments(ecbem_geometry *geometry, const char *body)
{
    arena pool = {0};
    const size_t count = shape_of(geometry, body, &pool).segment_count;
    arena_free(&pool);
    return count;
}

#endif
