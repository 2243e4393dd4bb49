/* ecbem check: validates and describes a case. */
#include "commands/commands.h"

#include <stdio.h>

static exit_status draw(const request *asked, ecbem_solver *solver)
{
    char room[PATH_MAX];
    const char *folder = request_folder(asked, "results", room);
    const ecbem_status status = ecbem_case_draw(solver, folder);
    if (status == ECBEM_OK && !asked->quiet) {
        (void)printf("It is drawn in %s/model.svg.\n", folder);
    }
    return status == ECBEM_OK ? EXIT_SOLVED : refuse_folder(status);
}

exit_status check_case(const request *asked)
{
    if (asked->out != NULL && !asked->draw) {
        return complain(EXIT_BAD_INPUT, "'check' does not take --out without --draw");
    }
    ecbem_solver *solver = NULL;
    const char *description = NULL;
    ecbem_status status =
        ecbem_case_load(asked->operands[0], NULL, asked->setting_count, asked->settings, &solver);
    if (status == ECBEM_OK) {
        print_warnings(solver, &(size_t){0});
        status = ecbem_case_describe(solver, &description);
    }
    if (status == ECBEM_OK && !asked->quiet) {
        (void)printf("%sThe case is valid.\n", description);
    }
    const exit_status outcome =
        status == ECBEM_OK && asked->draw ? draw(asked, solver) : conclude(status);
    ecbem_solver_destroy(solver);
    return outcome;
}
