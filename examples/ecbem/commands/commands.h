/* The command line, and the commands that it can ask for. */
#ifndef COMMANDS_COMMANDS_H
#define COMMANDS_COMMANDS_H

#include "commands/messages.h"

#include <limits.h>

typedef struct request request;
typedef exit_status command(const request *asked);

struct request {
    command *action;
    size_t operand_count;
    char **operands; /* the first is the case file, the mesh or the name */
    const char *out;
    size_t setting_count;
    const char **settings;
    size_t key_count;
    const char **keys; /* that vary */
    size_t axis_counts[2];
    const char **axes[2]; /* the columns of the history that were measured */
    size_t columns[2];    /* of the measured files, or 0 */
    size_t threads;       /* 0 leaves the choice to the program */
    bool resume;
    bool draw;
    bool quiet;
};

/* `asked` comes with room for `count` items in each of its lists. */
exit_status read_request(int count, char **arguments, request *asked);

/* That of --out, or else the name of the case with `suffix`, which is written into `room`. */
const char *request_folder(const request *asked, const char *suffix, char room[PATH_MAX]);

command run_case;
command fit_cases;
command print_example;
command check_case;
command inspect_mesh;

#endif
