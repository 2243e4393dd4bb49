/* A case file, read into the library's handles, with what the results need to know of it. */
#ifndef INPUT_MODEL_H
#define INPUT_MODEL_H

#include "input/document.h"

/* An edge with a condition, or a linked load. Its force and displacement are recorded. */
typedef struct gauge {
    const char *name;
    bool linked;
    bool driven[2]; /* along x and y: something other than zero is prescribed */
} gauge;

typedef struct joint {
    const char *name;
    const char *law;
    bool glued;
} joint;

typedef struct probe {
    const char *name;
    const char *body; /* NULL for the first that holds the point */
    double point[2];
} probe;

typedef struct schedule {
    size_t steps;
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

typedef struct model {
    document file;
    const char *title;
    const char *plane;
    const char *scheme;
    double width;
    schedule plan;
    output_choice output;
    size_t body_count;
    const char **bodies;
    size_t joint_count;
    joint *joints;
    size_t gauge_count;
    gauge *gauges;
    size_t probe_count;
    probe *probes;
    size_t setting_count;
    const char **settings;
    size_t threads;
    size_t printed_warnings;
    size_t traced_warnings; /* how many of the solver's are in the document */
    ecbem_geometry *geometry;
    ecbem_solver *solver;
} model;

/* A model starts as {.file = {memory, why, path}}, with the settings of the command line. */
void model_read(model *problem, const char *bytes, size_t count);
/* Meshes the model and makes the checks that need the whole of it. */
void model_prepare(model *problem);
/* Once the solver has started: whether each probe lies in the body that it names. */
void model_check_probes(model *problem);
void model_release(model *problem);

size_t model_statistic(const model *problem, ecbem_statistic statistic);

/* Fails with the solver's message, at the line of the case file that it speaks of. */
void model_blame(model *problem, ecbem_status status);
/* Adds the solver's new warnings to the document's. */
void model_trace_warnings(model *problem);

double schedule_time(const schedule *plan, size_t step);

#endif
