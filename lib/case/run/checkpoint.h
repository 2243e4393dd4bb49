/* The checkpoint in the folder of results: when it is saved, and how a run continues from it. */
#ifndef CASE_RUN_CHECKPOINT_H
#define CASE_RUN_CHECKPOINT_H

#include "case/case_file.h"

typedef struct checkpoint {
    case_file *problem;
    const char *path;
    const char *earlier_path;
    double started_at;
    double tried_at;
    double seconds;  /* spent on saving, in all */
    double slowness; /* of the last save, against a typical disk */
    size_t saved_steps;
    bool is_current; /* no step was solved since the last save */
    bool is_ours;    /* this run has resumed it, or set aside what was there */
    bool set_aside;
    bool failing;
} checkpoint;

checkpoint checkpoint_in(case_file *problem, const char *folder_path);
/* Returns the steps restored, or 0 with no checkpoint. One that does not fit fails the call. */
size_t checkpoint_restore(checkpoint *saved);
/* Keeps another run's checkpoint from being resumed, without destroying it yet. */
void checkpoint_set_aside(checkpoint *saved);
/* Undoes that, for a run that left neither results nor a checkpoint. */
void checkpoint_put_back(const checkpoint *saved);
/* Once the results of that other run are replaced. */
void checkpoint_drop_earlier(checkpoint *saved);

/* Whether a save now keeps the cost of all saves within their share of the run. */
bool checkpoint_is_due(const checkpoint *saved);
/* A failure is a warning, since the run can go on and the disk may have room later. */
void checkpoint_save(checkpoint *saved);

#endif
