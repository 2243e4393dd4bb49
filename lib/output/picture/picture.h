/* Triangles within the bodies and lines along their boundaries, and the fields on both. */
#ifndef OUTPUT_PICTURE_PICTURE_H
#define OUTPUT_PICTURE_PICTURE_H

#include "output/picture/stations.h"

#include <ecbem/results.h>

typedef enum picture_detail {
    PICTURE_FINE,  /* for a program that can show any amount */
    PICTURE_SKETCH /* quick and small, whatever the model; a part that defies it stays empty */
} picture_detail;

/* One connected piece of a body. Its points are the corners of its outline, then the inner ones. */
typedef struct picture_part {
    station_list stations;
    size_t first_station;
    size_t first_point;
    size_t corner_count;
    size_t inner_count;
    size_t (*corner_stations)[2]; /* they differ where two elements meet */
} picture_part;

typedef struct picture_triangle {
    size_t points[3];
    size_t body;
} picture_triangle;

/* On the true boundary, from a station to the next. */
typedef struct picture_line {
    size_t first_station;
    size_t points[2];
    size_t body;
} picture_line;

/* It follows the mesh of one step, and can show any. */
typedef struct picture {
    ecbem_solver *solver;
    size_t part_count;
    picture_part *parts;
    size_t point_count;
    point *points;
    size_t station_count;
    point *stations;
    size_t triangle_count;
    picture_triangle *triangles;
    size_t line_count;
    picture_line *lines;
} picture;

/* Stations have all of these, and points those before PAINT_TX. */
typedef enum paint {
    PAINT_UX,
    PAINT_UY,
    PAINT_SXX,
    PAINT_SYY,
    PAINT_SXY,
    PAINT_SZZ,
    PAINT_TX,
    PAINT_TY,
    PAINT_DAMAGE,
    PAINT_COUNT
} paint;

/* The fields at one step. */
typedef struct painting {
    double *at_points[PAINT_TX];
    double *at_stations[PAINT_COUNT];
} painting;

/* Both leave their message on the solver. */
ecbem_status picture_lay_out(ecbem_solver *solver, size_t step, picture_detail detail, arena *pool,
                             picture *layout);
/* Many steps together cost little more than one. */
ecbem_status picture_paint(const picture *layout, size_t count, const size_t *steps, arena *pool,
                           painting **paintings);

#endif
