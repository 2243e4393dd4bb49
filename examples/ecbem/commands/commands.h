/* The command line, and the commands that it can ask for. */
#ifndef COMMANDS_COMMANDS_H
#define COMMANDS_COMMANDS_H

#include "input/model.h"

typedef struct request request;
typedef void command(const request *asked, pool *memory, failure *why);

struct request {
    command *action;
    const char *path; /* of the case file or the mesh */
    const char *out;
    size_t setting_count;
    const char **settings;
    size_t threads; /* 0 leaves the choice to the program */
    bool resume;
    bool quiet;
};

request read_request(pool *memory, int count, char **arguments, failure *why);

command run_case;
command check_case;
command inspect_mesh;

/* Reads, checks and meshes the case. The caller releases the model, also after a failure. */
model open_case(const request *asked, pool *memory, failure *why);
/* Prints the warnings that were not printed yet. */
void print_warnings(model *problem);

#endif
