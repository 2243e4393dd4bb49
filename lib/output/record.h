/* What the outputs need to know of a case, beyond what its solver tells. */
#ifndef OUTPUT_RECORD_H
#define OUTPUT_RECORD_H

#include "core/arena.h"
#include "core/failure.h"

typedef enum load_point_kind {
    POINT_EDGE,
    POINT_LINKED,
    POINT_CELL
} load_point_kind;

/* An edge with a condition, a linked load or a periodic cell. Its force and its displacement are
 * recorded, or its stress and its strain. */
typedef struct load_point {
    const char *name;
    load_point_kind kind;
    bool driven[3]; /* in each component: something other than zero is prescribed */
} load_point;

/* Labels, or "". */
typedef struct unit_names {
    const char *force;
    const char *length;
} unit_names;

typedef struct case_interface {
    const char *name;
    const char *law;
    bool glued;
    double toughness[2]; /* in modes I and II; INFINITY if it never breaks so */
} case_interface;

typedef struct probe {
    const char *name;
    const char *body; /* NULL for the first that holds the point */
    double point[2];
} probe;

typedef struct schedule {
    size_t steps; /* or 0, if the solver chooses them */
    bool follows_path;
    double end;
    double cycles; /* of fatigue, after the end */
    double *times; /* of steps 1 and on, or NULL if they are equal */
} schedule;

typedef struct output_choice {
    size_t snapshots;
    bool report;
    bool interfaces;
    bool boundaries;
    bool operators;
    bool vtk;
} output_choice;

typedef struct case_record {
    const char *path;
    const char *source; /* the text of the case file */
    const char *title;
    const char *plane;
    const char *scheme;
    const char *rotations;
    double width;
    unit_names units;
    schedule plan;
    output_choice output;
    size_t body_count;
    const char **bodies;
    size_t interface_count;
    case_interface *interfaces;
    size_t load_point_count;
    load_point *load_points;
    size_t probe_count;
    probe *probes;
    size_t setting_count;
    const char **settings;
    ecbem_solver *solver;
} case_record;

size_t case_statistic(const case_record *problem, ecbem_statistic statistic);

double schedule_time(const schedule *plan, size_t step);
/* Whether the times of the rows are known before the run. */
bool schedule_is_fixed(const schedule *plan);

#endif
