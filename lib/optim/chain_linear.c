/* The chain problem for r = 1, as a linear programme for GLPK. Each link has the row
 * z_first - z_second = fall - rise, and both of those parts cost its factor.
 *
 * The set where z exceeds a level minimises a problem of its own, which knows only which bounds
 * exceed that level. So GLPK can be given the ranks of the bounds, and its vertices are integers.
 */
#include "optim/chain_component.h"
#include "optim/glpk_guard.h"

#include <glpk.h>
#include <math.h>
#include <stdlib.h>

enum {
    MOST_NODES = 10000000,
    PIVOTS_PER_COLUMN = 100
};

/* A reduced cost below this is a tie. Costs and factors are scaled to about 1. */
static const double TIE = 1e-11;

typedef struct ranked_set {
    component_set *set;
    size_t level_count;
    double *levels; /* 0 and the distinct upper bounds, rising */
} ranked_set;

/* A cost above the factors beside it puts z on a bound, and a factor above all costs together
 * forbids a jump. Capping both changes no minimiser, and keeps them within GLPK's tolerances. */
static void normalise(chain_component piece)
{
    double total = 0;
    for (size_t k = 0; k < piece.count; k++) {
        chain_node *b = &piece.nodes[k];
        const double hold = b->factor + piece.nodes[(k + piece.count - 1) % piece.count].factor;
        if (hold > 0) {
            b->cost = copysign(fmin(fabs(b->cost), 2 * hold), b->cost);
        }
        total += fabs(b->cost);
    }
    double largest = 0;
    for (size_t k = 0; k < piece.count; k++) {
        chain_node *b = &piece.nodes[k];
        b->factor = total > 0 ? fmin(b->factor, 2 * total) : b->factor;
        largest = fmax(largest, fmax(b->factor, fabs(b->cost)));
    }
    for (size_t k = 0; k < piece.count && largest > 0; k++) {
        piece.nodes[k].cost /= largest;
        piece.nodes[k].factor /= largest;
    }
}

static int compare_levels(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

static void rank_bounds(ranked_set *ranked)
{
    const size_t count = ranked->set->node_count;
    for (size_t k = 0; k < count; k++) {
        ranked->levels[k + 1] = ranked->set->nodes[k].upper;
    }
    qsort(ranked->levels + 1, count, sizeof *ranked->levels, compare_levels);
    ranked->level_count = 1;
    for (size_t k = 1; k <= count; k++) {
        if (ranked->levels[k] > ranked->levels[ranked->level_count - 1]) {
            ranked->levels[ranked->level_count++] = ranked->levels[k];
        }
    }
}

static void add_link(glp_prob *lp, int first, int second, double factor)
{
    const int row = glp_add_rows(lp, 1);
    const int fall = glp_add_cols(lp, 2);
    for (int column = fall; column <= fall + 1; column++) {
        glp_set_col_bnds(lp, column, GLP_LO, 0, 0);
        glp_set_obj_coef(lp, column, factor);
    }
    /* GLPK counts from 1. */
    const int columns[] = {0, first, second, fall, fall + 1};
    const double entries[] = {0, 1, -1, -1, 1};
    glp_set_mat_row(lp, row, 4, columns, entries);
    glp_set_row_bnds(lp, row, GLP_FX, 0, 0);
}

/* Each z starts on the bound that its cost prefers. That basis is dual feasible, and the dual
 * simplex then pivots only where neighbours disagree. */
static glp_prob *build(const ranked_set *ranked)
{
    const component_set *set = ranked->set;
    glp_prob *lp = glp_create_prob();
    glp_add_cols(lp, (int)set->node_count);
    for (size_t n = 0; n < set->count; n++) {
        const chain_component piece = set->components[n];
        const int first = (int)(piece.nodes - set->nodes) + 1;
        for (size_t k = 0; k < piece.count; k++) {
            const chain_node *b = &piece.nodes[k];
            const int column = first + (int)k;
            const double *level = bsearch(&b->upper, ranked->levels, ranked->level_count,
                                          sizeof *level, compare_levels);
            const double rank = (double)(level - ranked->levels);
            glp_set_col_bnds(lp, column, rank > 0 ? GLP_DB : GLP_FX, 0, rank);
            glp_set_col_stat(lp, column, b->cost > 0 ? GLP_NL : GLP_NU);
            glp_set_obj_coef(lp, column, b->cost);
            if (b->factor > 0) {
                add_link(lp, column, k + 1 < piece.count ? column + 1 : first, b->factor);
            }
        }
    }
    return lp;
}

static ecbem_status run_simplex(glp_prob *lp, int method, message *why)
{
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = method;
    options.tol_dj = TIE / 10;
    options.it_lim = (int)fmin(PIVOTS_PER_COLUMN * (double)glp_get_num_cols(lp), 2e9);
    const int error = glp_simplex(lp, &options);
    if (error != 0 || glp_get_status(lp) != GLP_OPT) {
        return FAIL(why, ECBEM_NO_CONVERGENCE, "GLPK found no optimum (code %d, status %d)", error,
                    glp_get_status(lp));
    }
    return ECBEM_OK;
}

/* Fixes every column that the optimum needs where it is, and asks for the largest z that is left.
 */
static void prefer_largest(glp_prob *lp, int node_count)
{
    for (int column = 1; column <= glp_get_num_cols(lp); column++) {
        if (fabs(glp_get_col_dual(lp, column)) > TIE) {
            const double value = glp_get_col_prim(lp, column);
            glp_set_col_bnds(lp, column, GLP_FX, value, value);
        }
        glp_set_obj_coef(lp, column, column <= node_count ? -1 : 0);
    }
}

static ecbem_status solve(void *context, message *why)
{
    const ranked_set *ranked = context;
    const component_set *set = ranked->set;
    glp_prob *lp = build(ranked);
    TRY(run_simplex(lp, GLP_DUALP, why));
    prefer_largest(lp, (int)set->node_count);
    TRY(run_simplex(lp, GLP_PRIMAL, why));
    for (size_t k = 0; k < set->node_count; k++) {
        const size_t rank = (size_t)lround(fmax(glp_get_col_prim(lp, (int)k + 1), 0));
        set->nodes[k].z = ranked->levels[smaller(rank, ranked->level_count - 1)];
    }
    return ECBEM_OK;
}

static ecbem_status solve_all(component_set *set, arena *pool, message *why)
{
    if (set->exponent != 1 && set->count < set->node_count) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "a chain with the exponent %g is not a linear programme", set->exponent);
    }
    if (set->node_count > MOST_NODES) {
        return FAIL(why, ECBEM_ERROR_LIMIT, "GLPK is given at most %d unknowns", MOST_NODES);
    }
    ranked_set ranked = {.set = set};
    TRY_ALLOCATE(why, pool, ranked.levels, set->node_count + 1);
    rank_bounds(&ranked);
    for (size_t n = 0; n < set->count; n++) {
        normalise(set->components[n]);
    }
    return glpk_run_guarded(solve, &ranked, why);
}

ecbem_status chain_minimise_linear(const chain_problem *problem, double *z, message *why)
{
    return chain_components_minimise(problem, solve_all, z, why);
}
