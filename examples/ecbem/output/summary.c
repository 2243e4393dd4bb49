#include "output/summary.h"

#include "base/clock.h"
#include "output/fields.h"
#include "output/writers.h"

#include <math.h>

enum {
    LISTED_PEAKS = 4
};

static void find_peaks(summary *gist, const results *found)
{
    gist->peaks = POOL_NEW(found->problem->file.memory, peak, found->response_count);
    for (size_t i = 0; i < found->response_count; i++) {
        const response *each = &found->responses[i];
        if (!each->driven) {
            continue;
        }
        peak *top = &gist->peaks[gist->peak_count++];
        top->of = each;
        for (size_t row = 1; row < found->rows; row++) {
            /* On a plateau the peak is where it begins, whatever the rounding. */
            if (fabs(results_value(found, row, each->force)) >
                fabs(results_value(found, top->row, each->force)) * (1 + 1e-9)) {
                top->row = row;
            }
        }
    }
}

static debonding follow_debonding(const tracks *all, const track *each, size_t column)
{
    const results *found = all->found;
    debonding state = {each->name, .length = results_value(found, found->rows - 1, column)};
    const double *weights = read_field(all, each, 0, ECBEM_INTERFACE_WEIGHT);
    for (size_t i = 0; i < each->points; i++) {
        state.whole_length += weights[i];
    }
    for (size_t row = 1; row < found->rows && state.onset == 0; row++) {
        if (results_value(found, row, column) > results_value(found, 0, column)) {
            state.onset = row;
        }
    }
    return state;
}

static void find_debonding(summary *gist, const results *found)
{
    const tracks all = interface_tracks(found);
    gist->glued = POOL_NEW(found->problem->file.memory, debonding, all.count);
    for (size_t i = 0; i < all.count; i++) {
        if (!found->problem->joints[i].glued) {
            continue;
        }
        debonding *state = &gist->glued[gist->glued_count];
        *state = follow_debonding(&all, &all.items[i], found->first_debonded + gist->glued_count++);
        if (state->onset > 0 &&
            (gist->first_broken == NULL || state->onset < gist->first_broken->onset)) {
            gist->first_broken = state;
        }
    }
}

static void add_finding(summary *gist, pool *memory, const char *label, const char *words)
{
    gist->findings = pool_extend(memory, gist->findings, gist->finding_count, sizeof(finding));
    gist->findings[gist->finding_count++] = (finding){label, words};
}

static const char *describe_run(const results *found, const ending *end, pool *memory)
{
    const model *problem = found->problem;
    const size_t last = found->rows - 1;
    const char *words =
        pool_print(memory, "%zu of %zu steps, to time %.6g; %s scheme; %zu elements of order %zu",
                   last, problem->plan.steps, results_time(found, last), problem->scheme,
                   model_statistic(problem, ECBEM_STATISTIC_ELEMENTS),
                   model_statistic(problem, ECBEM_STATISTIC_ORDER));
    return end->resumed_steps == 0
               ? words
               : pool_print(memory, "%s; resumed at step %zu", words, end->resumed_steps - 1);
}

static const char *describe_peak(const results *found, const peak *top, pool *memory)
{
    return pool_print(memory, "%s = %.6g at time %.6g, where %s = %.6g",
                      found->names[top->of->force], results_value(found, top->row, top->of->force),
                      results_time(found, top->row), found->names[top->of->displacement],
                      results_value(found, top->row, top->of->displacement));
}

static const char *describe_debonding(const summary *gist, const results *found, pool *memory)
{
    double length = 0;
    double whole_length = 0;
    for (size_t i = 0; i < gist->glued_count; i++) {
        length += gist->glued[i].length;
        whole_length += gist->glued[i].whole_length;
    }
    const debonding *first = gist->first_broken;
    if (first != NULL) {
        return pool_print(memory, "began at time %.6g (step %zu) on %s; %.4g of %.4g is debonded",
                          results_time(found, first->onset), first->onset, first->name, length,
                          whole_length);
    }
    if (length > 0) {
        return pool_print(memory, "%.4g of %.4g at time 0, and none since", length, whole_length);
    }
    return results_quantity(found, found->rows - 1, ECBEM_ENERGY_DISSIPATED_DAMAGE) > 0
               ? "none, though the adhesive is damaged"
               : "none";
}

static double without_rounding(double value, double scale)
{
    return fabs(value) <= 1e-9 * scale ? 0 : value;
}

static const char *describe_balance(const summary *gist, pool *memory)
{
    const double scale = fmax(fabs(gist->work), gist->stored + gist->dissipated);
    const double lost = without_rounding(gist->lost, scale);
    return pool_print(memory, "work %.6g = stored %.6g + dissipated %.6g + lost %.3g (%.2f%%)",
                      gist->work, without_rounding(gist->stored, scale),
                      without_rounding(gist->dissipated, scale), lost,
                      lost == 0 ? 0 : 100 * lost / scale);
}

static void find_words(summary *gist, const results *found)
{
    pool *memory = found->problem->file.memory;
    add_finding(gist, memory, gist->end->status == ECBEM_OK ? "solved" : "stopped",
                describe_run(found, gist->end, memory));
    for (size_t i = 0; i < gist->peak_count && i < LISTED_PEAKS; i++) {
        add_finding(gist, memory, "peak force", describe_peak(found, &gist->peaks[i], memory));
    }
    if (gist->glued_count > 0) {
        add_finding(gist, memory, "debonding", describe_debonding(gist, found, memory));
    }
    add_finding(gist, memory, "energy", describe_balance(gist, memory));
}

summary summarise(const results *found, const ending *end)
{
    const size_t last = found->rows - 1;
    summary gist = {
        .end = end,
        .work = results_quantity(found, last, ECBEM_ENERGY_WORK),
        .stored = results_sum(found, last, ECBEM_ENERGY_BULK, ECBEM_ENERGY_GRADIENT),
        .dissipated = results_sum(found, last, ECBEM_ENERGY_DISSIPATED_DAMAGE,
                                  ECBEM_ENERGY_DISSIPATED_FRICTION),
        .lost = results_quantity(found, last, ECBEM_ENERGY_LOST),
    };
    find_peaks(&gist, found);
    find_debonding(&gist, found);
    find_words(&gist, found);
    return gist;
}

void print_summary(const folder *out, const results *found, const summary *gist)
{
    print_line(stdout, "%s", found->problem->title);
    for (size_t i = 0; i < gist->finding_count; i++) {
        print_line(stdout, "  %-11s %s", gist->findings[i].label, gist->findings[i].words);
    }
    print_line(stdout, "  %-11s %.3g s", "took", clock_seconds() - gist->end->started_at);
    print_line(stdout, "  %-11s %s", "history", folder_path_of(out, OUTPUT_HISTORY));
    if (out->drafted[OUTPUT_SERIES]) {
        print_line(stdout, "  %-11s %s", "ParaView", folder_path_of(out, OUTPUT_SERIES));
    }
    if (out->drafted[OUTPUT_REPORT]) {
        print_line(stdout, "  %-11s %s", "report", folder_path_of(out, OUTPUT_REPORT));
    }
}
