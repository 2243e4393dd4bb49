/* ecbem inspect: the names that a case file can use from a mesh file. */
#include "commands/commands.h"

#include <stdio.h>

exit_status inspect_mesh(const request *asked)
{
    ecbem_geometry *geometry = NULL;
    const char *listing = NULL;
    ecbem_status status = ecbem_geometry_create(&geometry);
    status = status == ECBEM_OK ? ecbem_geometry_read_mesh(geometry, asked->operands[0]) : status;
    status = status == ECBEM_OK ? ecbem_geometry_describe(geometry, &listing) : status;
    if (status == ECBEM_OK) {
        const char *warning = "";
        if (ecbem_geometry_get_warning(geometry, &warning) == ECBEM_OK && warning[0] != '\0') {
            (void)complain(EXIT_SOLVED, "warning: %s", warning);
        }
        (void)fputs(listing, stdout);
    }
    ecbem_geometry_destroy(geometry);
    return conclude(status);
}
