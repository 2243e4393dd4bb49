/* A case file, read into the library's handles, with what the results need to know of it. */
#ifndef IO_CASE_CASE_FILE_H
#define IO_CASE_CASE_FILE_H

#include "io/document/formula.h"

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

typedef struct case_file {
    document file;
    parameters known;
    const char *title;
    const char *plane;
    const char *scheme;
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
    size_t relayed_count;
    const char **relayed; /* the warnings of the solver that are in the document */
    ecbem_geometry *geometry;
    ecbem_solver *solver;
} case_file;

/* As decode_text(), within the limit of a case file. */
const char *case_decode(pool *memory, const char *path, const char *bytes, size_t count,
                        failure *why);
/* A case starts as {.file = {memory, why, path}}, with its settings and an empty solver. */
void case_read(case_file *problem, const char *bytes, size_t count);
/* Meshes the model, and refuses what a run could refuse before it assembles the bodies. */
void case_prepare(case_file *problem);

/* A value of the case, which may be a formula of its parameters. */
double case_number_at(case_file *problem, const node *value);
size_t case_statistic(const case_file *problem, ecbem_statistic statistic);

/* Whether the remedy for a failure lies in the case file. */
bool is_about_input(ecbem_status status);
/* Unless `status` is ECBEM_OK, fails with it and with `cause`, at the line of `at`. */
void case_relay_status(document *file, const node *at, ecbem_status status, const char *cause);
/* Fails with the solver's message, at the line of the case file that it speaks of. */
void case_relay_failure(case_file *problem, ecbem_status status);
/* Adds the solver's new warnings to the document's. */
void case_relay_warnings(case_file *problem);

double schedule_time(const schedule *plan, size_t step);
/* Whether the times of the rows are known before the run. */
bool schedule_is_fixed(const schedule *plan);

#endif
