/* ecbem fit: finds the numbers with which cases follow measured curves. */
#include "commands/commands.h"
#include "commands/interrupt.h"
#include "commands/progress.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* The first operand is a case whatever its name. */
static bool is_case(const request *asked, size_t index)
{
    const char *dot = strrchr(asked->operands[index], '.');
    return index == 0 ||
           (dot != NULL && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0));
}

static exit_status check_usage(const request *asked)
{
    size_t curves = 0;
    for (size_t i = 0; i < asked->operand_count; i++) {
        curves += !is_case(asked, i);
    }
    if (asked->key_count == 0 || asked->axis_counts[0] == 0 || asked->axis_counts[1] == 0) {
        return complain(EXIT_BAD_INPUT, "'fit' needs --x, --y and --vary, as in --x grip.ux --y "
                                        "grip.fx --vary adhesives.epoxy.fracture_energy");
    }
    for (size_t k = 0; k < 2; k++) {
        if (asked->axis_counts[k] != 1 && asked->axis_counts[k] != curves) {
            return complain(EXIT_BAD_INPUT, "give --%c once, or once for each of the %zu curves",
                            "xy"[k], curves);
        }
    }
    return EXIT_SOLVED;
}

static const char *axis_of(const request *asked, size_t axis, size_t curve)
{
    return asked->axes[axis][asked->axis_counts[axis] > 1 ? curve : 0];
}

static ecbem_status state_problem(const request *asked, ecbem_fit *fit)
{
    ecbem_status status = ecbem_fit_set_threads(fit, asked->threads);
    for (size_t i = 0, curve = 0; i < asked->operand_count && status == ECBEM_OK; i++) {
        const char *path = asked->operands[i];
        if (is_case(asked, i)) {
            status = ecbem_fit_add_case(fit, path, NULL, asked->setting_count, asked->settings);
        } else {
            status = ecbem_fit_read_curve(fit, axis_of(asked, 0, curve), axis_of(asked, 1, curve),
                                          path, asked->columns[0] > 0 ? asked->columns : NULL);
            curve++;
        }
    }
    for (size_t j = 0; j < asked->key_count && status == ECBEM_OK; j++) {
        status = ecbem_fit_vary(fit, asked->keys[j]);
    }
    return status;
}

static bool show_progress(size_t solves, double misfit, void *bar)
{
    progress_show_fit(bar, solves, misfit);
    return true;
}

/* The values are printed first, so that they survive a full disk. */
static exit_status hand_over(const request *asked, ecbem_fit *fit, const char *folder)
{
    size_t warnings = 0;
    const char *words = "";
    (void)ecbem_fit_get_warning_count(fit, &warnings);
    for (size_t i = 0; i < warnings && ecbem_fit_get_warning(fit, i, &words) == ECBEM_OK; i++) {
        (void)complain(EXIT_SOLVED, "warning: %s", words);
    }
    if (!asked->quiet && ecbem_fit_get_summary(fit, &words) == ECBEM_OK) {
        (void)fputs(words, stdout);
    }
    catch_interrupts();
    const ecbem_status status = ecbem_fit_write_results(fit, folder);
    if (status == ECBEM_OK && !asked->quiet) {
        (void)printf("  %-11s %s/fit.json, fit.csv and report.html\n", "results", folder);
    }
    return status == ECBEM_OK ? EXIT_SOLVED : refuse_folder(status);
}

exit_status fit_cases(const request *asked)
{
    if (check_usage(asked) != EXIT_SOLVED) {
        return EXIT_BAD_INPUT;
    }
    ignore_write_signals();
    char room[PATH_MAX];
    const char *folder = request_folder(asked, "fit", room);
    ecbem_fit *fit = NULL;
    ecbem_status status = ecbem_fit_create(&fit);
    status = status == ECBEM_OK ? state_problem(asked, fit) : status;
    status = status == ECBEM_OK ? ecbem_fit_check_folder(fit, folder) : status;
    if (status == ECBEM_OK) {
        progress bar = progress_start(0, asked->quiet);
        status = ecbem_fit_run(fit, show_progress, &bar);
        progress_erase(&bar);
    }
    /* The only call out of order that a command line can make is a case without data. */
    const exit_status outcome =
        status == ECBEM_OK ? hand_over(asked, fit, folder)
                           : conclude(status == ECBEM_ERROR_ORDER ? ECBEM_ERROR_ARGUMENT : status);
    ecbem_fit_destroy(fit);
    return outcome;
}
