/* The calls that read the result of a fit. */
#include "core/status.h"
#include "fit/fit.h"

#include <stdio.h>
#include <string.h>

size_t fit_find_parameter(const ecbem_fit *fit, const char *key)
{
    size_t index = 0;
    while (index < fit->parameter_count && strcmp(fit->parameters[index].key, key) != 0) {
        index++;
    }
    return index;
}

/* Leaves a message, and has the value of the status. */
#define REFUSE_CALL(fit, status, ...) \
    ((void)snprintf((fit)->why.message, sizeof(fit)->why.message, __VA_ARGS__), (status))

ecbem_status fit_require_result(ecbem_fit *fit, bool has_arguments)
{
    if (fit == NULL) {
        return ECBEM_ERROR_ARGUMENT;
    }
    if (!has_arguments) {
        return REFUSE_CALL(fit, ECBEM_ERROR_ARGUMENT, "an argument is NULL");
    }
    return fit->has_result ? ECBEM_OK
                           : REFUSE_CALL(fit, ECBEM_ERROR_ORDER,
                                         "there is no result yet; call ecbem_fit_run() first");
}

ecbem_status ecbem_fit_get_parameter(ecbem_fit *fit, const char *key, double *value,
                                     double *standard_error)
{
    TRY(fit_require_result(fit, key != NULL && value != NULL && standard_error != NULL));
    const size_t index = fit_find_parameter(fit, key);
    if (index == fit->parameter_count) {
        return REFUSE_CALL(fit, ECBEM_ERROR_ARGUMENT, "'%.200s' does not vary", key);
    }
    *value = fit->parameters[index].value;
    *standard_error = fit->parameters[index].standard_error;
    return ECBEM_OK;
}

ecbem_status ecbem_fit_get_rms(ecbem_fit *fit, double *rms)
{
    TRY(fit_require_result(fit, rms != NULL));
    *rms = fit->result.rms;
    return ECBEM_OK;
}

ecbem_status ecbem_fit_get_warning_count(ecbem_fit *fit, size_t *count)
{
    TRY(fit_require_result(fit, count != NULL));
    *count = fit->result.warning_count;
    return ECBEM_OK;
}

ecbem_status ecbem_fit_get_warning(ecbem_fit *fit, size_t index, const char **warning)
{
    TRY(fit_require_result(fit, warning != NULL));
    if (index >= fit->result.warning_count) {
        return REFUSE_CALL(fit, ECBEM_ERROR_ARGUMENT,
                           "there is no warning number %zu; the fit has %zu", index,
                           fit->result.warning_count);
    }
    *warning = fit->result.warnings[index];
    return ECBEM_OK;
}

ecbem_status ecbem_fit_get_summary(ecbem_fit *fit, const char **lines)
{
    TRY(fit_require_result(fit, lines != NULL));
    *lines = fit->result.summary;
    return ECBEM_OK;
}
