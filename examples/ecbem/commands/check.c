/* ecbem check: validates and describes a case. */
#include "commands/commands.h"

#include <stdio.h>

exit_status check_case(const request *asked)
{
    ecbem_solver *solver = NULL;
    const char *description = NULL;
    ecbem_status status =
        ecbem_case_load(asked->path, NULL, asked->setting_count, asked->settings, &solver);
    if (status == ECBEM_OK) {
        print_warnings(solver, &(size_t){0});
        status = ecbem_case_describe(solver, &description);
    }
    if (status == ECBEM_OK && !asked->quiet) {
        (void)printf("%sThe case is valid.\n", description);
    }
    ecbem_solver_destroy(solver);
    return conclude(status);
}
