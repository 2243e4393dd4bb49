/* The command line, and the commands that it can ask for. */
#ifndef COMMANDS_COMMANDS_H
#define COMMANDS_COMMANDS_H

#include "commands/messages.h"

typedef struct request request;
typedef exit_status command(const request *asked);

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

/* `asked` comes with room for `count` settings. */
exit_status read_request(int count, char **arguments, request *asked);

command run_case;
command check_case;
command inspect_mesh;

#endif
