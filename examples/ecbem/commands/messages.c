#include "commands/messages.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    LINE_SIZE = 8192
};

exit_status exit_status_of(ecbem_status status)
{
    switch (status) {
    case ECBEM_OK:
        return EXIT_SOLVED;
    case ECBEM_ERROR_ARGUMENT:
    case ECBEM_ERROR_MODEL:
    case ECBEM_ERROR_LIMIT:
    case ECBEM_ERROR_IO:
    case ECBEM_ERROR_FORMAT:
    case ECBEM_ERROR_FEATURE:
        return EXIT_BAD_INPUT;
    case ECBEM_NO_EQUILIBRIUM:
    case ECBEM_NO_CONVERGENCE:
        return EXIT_UNSOLVED;
    default:
        return EXIT_OTHER;
    }
}

/* The library's texts are printable, but the command line may hold controls of either range. */
static void blank_controls(unsigned char *line)
{
    for (; *line != '\0'; line++) {
        if (line[0] == 0xC2 && line[1] >= 0x80 && line[1] < 0xA0) {
            line[0] = line[1] = ' ';
        } else if (*line < ' ' || *line == 0x7F) {
            *line = ' ';
        }
    }
}

exit_status complain(exit_status status, const char *format, ...)
{
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    blank_controls((unsigned char *)line);
    (void)fprintf(stderr, "ecbem: %s\n", line);
    return status;
}

exit_status conclude(ecbem_status status)
{
    return status == ECBEM_OK ? EXIT_SOLVED
                              : complain(exit_status_of(status), "%s", ecbem_last_message());
}

exit_status refuse_folder(ecbem_status status)
{
    const char *cause = ecbem_last_message();
    if (status != ECBEM_ERROR_IO) {
        return complain(status == ECBEM_ERROR_ARGUMENT ? EXIT_BAD_INPUT : EXIT_OTHER, "%s", cause);
    }
    const bool has_remedy = strstr(cause, "; make room") != NULL;
    return complain(EXIT_OTHER, "%s%s choose another --out", cause, has_remedy ? ", or" : ";");
}

bool has_new_warnings(ecbem_solver *solver, size_t printed)
{
    size_t count = 0;
    return ecbem_case_get_warning_count(solver, &count) == ECBEM_OK && count > printed;
}

void print_warnings(ecbem_solver *solver, size_t *printed)
{
    for (; has_new_warnings(solver, *printed); ++*printed) {
        const char *warning = "";
        (void)ecbem_case_get_warning(solver, *printed, &warning);
        (void)fprintf(stderr, "ecbem: warning: %s\n", warning);
    }
}
