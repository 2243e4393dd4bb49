#include "core/status.h"

#include "core/host.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#define TEXT(number) #number
#define VERSION_TEXT(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

static const double LARGEST_INPUT = 1e40;

const char *ecbem_version(void)
{
    return VERSION_TEXT(ECBEM_VERSION_MAJOR, ECBEM_VERSION_MINOR, ECBEM_VERSION_PATCH);
}

const char *ecbem_status_name(ecbem_status status)
{
    static const char *const names[] = {
        [ECBEM_OK] = "success",
        [ECBEM_ERROR_ARGUMENT] = "bad argument",
        [ECBEM_ERROR_MODEL] = "bad model",
        [ECBEM_ERROR_ORDER] = "call out of order",
        [ECBEM_ERROR_MEMORY] = "out of memory",
        [ECBEM_ERROR_LIMIT] = "beyond a limit",
        [ECBEM_ERROR_IO] = "file error",
        [ECBEM_ERROR_FORMAT] = "bad file",
        [ECBEM_ERROR_FEATURE] = "feature not available",
        [ECBEM_NO_EQUILIBRIUM] = "no equilibrium",
        [ECBEM_NO_CONVERGENCE] = "no convergence",
        [ECBEM_CANCELLED] = "cancelled",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown status";
}

void message_set(message *why, const char *format, ...)
{
    /* An argument may be the old message, so the new one is built apart. */
    message fresh;
    const host_locale host = host_use_c_locale();
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(fresh.text, sizeof fresh.text, format, arguments);
    va_end(arguments);
    host_restore_locale(host);
    *why = fresh;
}

ecbem_status require_finite(message *why, const char *what, double value)
{
    if (!isfinite(value) || fabs(value) > LARGEST_INPUT) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "%s is %g; it must be finite and within +-%g", what,
                    value, LARGEST_INPUT);
    }
    return ECBEM_OK;
}

ecbem_status require_all_finite(message *why, const char *what, size_t count, const double *values)
{
    if (values == NULL) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "%s is NULL", what);
    }
    for (size_t i = 0; i < count; i++) {
        TRY(require_finite(why, what, values[i]));
    }
    return ECBEM_OK;
}

ecbem_status require_positive(message *why, const char *what, double value)
{
    TRY(require_finite(why, what, value));
    if (value <= 0) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "%s is %g; it must be positive", what, value);
    }
    if (value < 1 / LARGEST_INPUT) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "%s is %g; it must be at least %g", what, value,
                    1 / LARGEST_INPUT);
    }
    return ECBEM_OK;
}

ecbem_status require_name(message *why, const char *what, const char *name)
{
    if (name == NULL || name[0] == '\0') {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "the name of %s is missing", what);
    }
    return ECBEM_OK;
}

ecbem_status require_enumerator(message *why, const char *what, int value, int last)
{
    if (value < 0 || value > last) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "%d is not a known %s", value, what);
    }
    return ECBEM_OK;
}
