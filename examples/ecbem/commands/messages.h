/* Errors and warnings on the standard error, and the exit status that goes with them. */
#ifndef COMMANDS_MESSAGES_H
#define COMMANDS_MESSAGES_H

#include <ecbem/ecbem.h>

typedef enum exit_status {
    EXIT_SOLVED = 0,
    EXIT_OTHER = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_UNSOLVED = 3
} exit_status;

exit_status exit_status_of(ecbem_status status);
/* Prints one line, and returns `status`. */
__attribute__((format(printf, 2, 3))) exit_status complain(exit_status status, const char *format,
                                                           ...);
/* Prints why the last call of the library failed, unless `status` is ECBEM_OK. */
exit_status conclude(ecbem_status status);
/* Likewise, for a call that writes to the folder of --out. */
exit_status refuse_folder(ecbem_status status);

/* Whether the case has more warnings than `printed`. */
bool has_new_warnings(ecbem_solver *solver, size_t printed);
/* Prints those, and counts them. */
void print_warnings(ecbem_solver *solver, size_t *printed);

#endif
