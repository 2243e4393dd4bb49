#include "base/failure.h"

#include "base/text.h"

#include <stdarg.h>

void fail(failure *why, exit_status status, const char *format, ...)
{
    if (failed(why)) {
        return;
    }
    why->status = status;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
}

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

void print_line(FILE *stream, const char *format, ...)
{
    char line[2 * MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    text clean = {0};
    text_add_printable(&clean, line);
    text_add_char(&clean, '\n');
    (void)fwrite(clean.bytes, 1, clean.length, stream);
    text_release(&clean);
}
