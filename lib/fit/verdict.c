/* The result of a fit in words. */
#include "fit/fit.h"
#include "output/text/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

void fit_warn(ecbem_fit *fit, const char *format, ...)
{
    char words[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    text line = {.memory = &fit->result_memory};
    text_add_printable(&line, words);
    fit_result *result = &fit->result;
    result->warnings =
        pool_extend(line.memory, result->warnings, result->warning_count, sizeof(char *));
    result->warnings[result->warning_count++] = text_finish(&line);
}

static void add_finding(ecbem_fit *fit, const char *label, const char *words)
{
    fit_result *result = &fit->result;
    result->findings =
        pool_extend(&fit->result_memory, result->findings, result->finding_count, sizeof(finding));
    result->findings[result->finding_count++] = (finding){label, words};
}

static const char *describe_parameter(const fit_parameter *each, pool *memory)
{
    const char *error = isfinite(each->standard_error)
                            ? pool_print(memory, "standard error %.2g", each->standard_error)
                            : "not determined";
    return pool_print(memory, "%s = %.5g, %s; it started at %.5g", each->key, each->value, error,
                      each->start);
}

static const char *describe_misfit(const fitted_curve *each, pool *memory)
{
    const measured *data = &each->data;
    const size_t unloading = each->given->unloading;
    return pool_print(memory, "%s: rms %.3g%s%s, or %.2f%% of the peak, over %zu points%s",
                      data->name, each->rms, each->units[1][0] != '\0' ? " " : "", each->units[1],
                      100 * each->rms / fabs(extreme_of(data->count, data->y)), data->count,
                      unloading > 0 ? pool_print(memory, "; %zu more are unloading", unloading)
                                    : "");
}

void fit_describe(ecbem_fit *fit)
{
    for (size_t i = 0; i < fit->result.curve_count; i++) {
        if (fit->result.curves[i].given->warning[0] != '\0') {
            fit_warn(fit, "%s", fit->result.curves[i].given->warning);
        }
    }
    pool *memory = &fit->result_memory;
    fit_result *result = &fit->result;
    result->title = pool_print(memory, "Fit of %s%s", fit->cases[0].path,
                               fit->case_count > 1 ? " and other cases" : "");
    for (size_t j = 0; j < fit->parameter_count; j++) {
        add_finding(fit, "fitted", describe_parameter(&fit->parameters[j], memory));
    }
    for (size_t c = 0; c < result->curve_count; c++) {
        add_finding(fit, "misfit", describe_misfit(&result->curves[c], memory));
    }
    add_finding(
        fit, "took",
        pool_print(memory, "%.3g s, for %zu solves%s", result->seconds, result->solves,
                   result->refusals > 0
                       ? pool_print(memory, ", of which the model refused %zu", result->refusals)
                       : ""));
    text lines = {.memory = memory};
    text_add_line(&lines, "%s", result->title);
    for (size_t i = 0; i < result->finding_count; i++) {
        text_add_line(&lines, "  %-11s %s", result->findings[i].label, result->findings[i].words);
    }
    result->summary = text_finish(&lines);
}
