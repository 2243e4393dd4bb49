#include "linear/back_ends/residual.h"

#include <math.h>

/* Of a tableau that has been updated since it was fresh. */
static const double ALLOWED_DRIFT = 1e-8;

/* Writes X a - G f - x, and returns its largest scaled entry over that of its terms. A line that
 * was flattened yields by more than its x. */
static double measure(const tableau *table, const double *amplitudes, const double *x,
                      const double *f, double *residual)
{
    const linear_system *system = table->solver.system;
    double *felt = table->work;
    double *yielded = table->work + system->size;
    for (size_t i = 0; i < system->size; i++) {
        felt[i] = f[i] - system->ground[i] * x[i];
    }
    system->apply(system->context, felt, yielded);
    dense_apply(1, system->load_response, AS_IS, amplitudes, 0, residual);
    double error = 0;
    double size = 0;
    for (size_t i = 0; i < system->size; i++) {
        const double scale = system->scales[i];
        size = fmax(size, scale * (fabs(residual[i]) + fabs(yielded[i])));
        residual[i] -= yielded[i] + x[i] + tableau_flattening(table, i) * felt[i];
        error = fmax(error, scale * fabs(residual[i]));
    }
    return size == 0 ? 0 : error / size;
}

bool residual_verify(linear_solver *solver, const double *amplitudes, const double *x,
                     const double *f)
{
    tableau *table = (tableau *)solver;
    const bool is_fresh = isnan(solver->residual);
    /* Without loads or G there is nothing to measure against. */
    if ((!is_fresh && !table->has_unchecked_folds) || solver->system->apply == NULL ||
        dense_largest(solver->system->load_response.columns, amplitudes) == 0) {
        return true;
    }
    const double residual = measure(table, amplitudes, x, f, table->refinement);
    if (is_fresh && residual > table->kind->allowed_residual && !table->needs_refinement) {
        table->needs_refinement = true;
        return false;
    }
    /* To start again cannot beat a fresh tableau. */
    table->fresh_residual = is_fresh ? residual : table->fresh_residual;
    table->has_unchecked_folds = false;
    solver->residual = residual;
    table->is_filled = residual <= fmax(ALLOWED_DRIFT, 100 * table->fresh_residual);
    return table->is_filled;
}

/* The correction less the residual r obeys the same equations, with each line moved by -r in x. */
ecbem_status residual_refine(tableau *table, const double *amplitudes, double *x, double *f,
                             message *why)
{
    const linear_system *system = table->solver.system;
    double *residual = table->refinement;
    double *rises = residual + system->size;
    double *dx = rises + system->size;
    double *df = dx + system->size;
    (void)measure(table, amplitudes, x, f, residual);
    for (size_t i = 0; i < system->size; i++) {
        const double stiffness = table->solver.lines[i].stiffness;
        rises[i] = isinf(stiffness) ? -residual[i] : (stiffness - system->ground[i]) * residual[i];
    }
    TRY(linear_shift(&table->solver, rises, dx, df, why));
    for (size_t i = 0; i < system->size; i++) {
        x[i] += dx[i] + residual[i];
        f[i] += df[i] + system->ground[i] * residual[i];
    }
    return ECBEM_OK;
}
