/* A case file, read into the library's handles, with what the results need to know of it. */
#ifndef IO_CASE_CASE_FILE_H
#define IO_CASE_CASE_FILE_H

#include "io/document/document.h"

/* An edge with a condition, or a linked load. Its force and displacement are recorded. */
typedef struct load_point {
    const char *name;
    bool linked;
    bool driven[2]; /* along x and y: something other than zero is prescribed */
} load_point;

typedef struct case_interface {
    const char *name;
    const char *law;
    bool glued;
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
    const char *title;
    const char *plane;
    const char *scheme;
    double width;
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
    size_t relayed_warnings; /* how many of the solver's are in the document */
    ecbem_geometry *geometry;
    ecbem_solver *solver;
} case_file;

/* A case starts as {.file = {memory, why, path}}, with its settings and an empty solver. */
void case_read(case_file *problem, const char *bytes, size_t count);
/* Meshes the model, and refuses what a run could refuse before it assembles the bodies. */
void case_prepare(case_file *problem);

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
