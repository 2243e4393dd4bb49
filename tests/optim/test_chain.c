#include "check.h"

#include "optim/chain.h"
#include "optim/glpk_guard.h"

#include <glpk.h>

enum {
    MOST = 3000
};

typedef struct chain {
    chain_problem problem;
    double cost[MOST];
    double upper[MOST];
    chain_link links[MOST];
    double z[MOST];
} chain;

/* Neighbours in order, with every bound and factor 1 and no costs. */
static void lay_out(chain *c, size_t count, bool closed, double exponent)
{
    c->problem =
        (chain_problem){count, c->cost, c->upper, closed ? count : count - 1, c->links, exponent};
    for (size_t i = 0; i < count; i++) {
        c->cost[i] = 0;
        c->upper[i] = 1;
        c->links[i] = (chain_link){i, (i + 1) % count, 1};
    }
}

static ecbem_status minimise(chain *c)
{
    message why;
    return (c->problem.exponent == 1 ? chain_minimise_linear : chain_minimise_smooth)(&c->problem,
                                                                                      c->z, &why);
}

static double objective(const chain *c, const double *z)
{
    const double r = c->problem.exponent;
    double sum = dense_dot(c->problem.count, c->cost, z);
    for (size_t k = 0; k < c->problem.link_count; k++) {
        sum += c->links[k].factor / r * pow(fabs(z[c->links[k].first] - z[c->links[k].second]), r);
    }
    return sum;
}

/* Small integers, so that ties are frequent and exact. */
static void draw_integers(chain *c, uint64_t *seed)
{
    for (size_t i = 0; i < c->problem.count; i++) {
        c->cost[i] = floor(random_between(seed, -4, 4));
        c->upper[i] = fmin(floor(random_between(seed, 0, 6)), 2) / 2;
        c->links[i].factor = floor(random_between(seed, 0, 4));
    }
}

/* Tries every z with values 0, 1/2 and 1, among which the vertices are. */
static void largest_minimum_by_brute_force(const chain *c, double *best)
{
    const size_t count = c->problem.count;
    double least = INFINITY;
    for (int code = 0; code < (int)pow(3, (double)count); code++) {
        double z[8] = {0};
        int digits = code;
        for (size_t i = 0; i < count; i++, digits /= 3) {
            z[i] = fmin(digits % 3 / 2.0, c->upper[i]);
        }
        const double value = objective(c, z);
        for (size_t i = 0; i < count && value <= least; i++) {
            best[i] = value < least ? z[i] : fmax(best[i], z[i]);
        }
        least = fmin(least, value);
    }
}

static void linear_chains_match_brute_force_in_any_units(void **state)
{
    chain *c = *state;
    for (uint64_t trial = 0; trial < 300; trial++) {
        uint64_t seed = trial;
        double best[8] = {0};
        lay_out(c, 1 + trial % 7, trial % 2 == 0, 1);
        draw_integers(c, &seed);
        largest_minimum_by_brute_force(c, best);
        const double unit = pow(10, random_between(&seed, -30, 30));
        for (size_t i = 0; i < c->problem.count; i++) {
            c->cost[i] *= unit;
            c->links[i].factor *= unit;
        }
        assert_ok(minimise(c));
        assert_memory_equal(c->z, best, c->problem.count * sizeof *best);
    }
}

static void without_links_each_sign_decides(void **state)
{
    chain *c = *state;
    const double costs[] = {1e-200, -1e-200, 1e200, -1e200, 0};
    const double expected[] = {0, 1e-13, 0, 1, 1};
    lay_out(c, 5, false, 2);
    memcpy(c->cost, costs, sizeof costs);
    c->upper[1] = 1e-13;
    c->problem.link_count = 0;
    message why;
    assert_ok(chain_minimise_linear(&c->problem, c->z, &why));
    assert_memory_equal(c->z, expected, sizeof expected);
    assert_ok(chain_minimise_smooth(&c->problem, c->z, &why));
    assert_memory_equal(c->z, expected, sizeof expected);
}

static const double EXPONENTS[] = {1.01, 1.1, 1.5, 2, 3, 8, 20};

/* Closed form: held at 0 at one end, each link carries the costs beyond it. Closing the chain at
 * twice the length mirrors that, with a link of no pull in the middle. */
static void a_hanging_chain_has_its_closed_form(void **state)
{
    chain *c = *state;
    const size_t free = 200;
    for (size_t k = 0; k < 2 * sizeof EXPONENTS / sizeof *EXPONENTS; k++) {
        const double r = EXPONENTS[k / 2];
        const bool closed = k % 2 == 1;
        lay_out(c, 1 + (closed ? 2 : 1) * free, closed, r);
        const double weight = pow(0.004, r - 1) / (double)free;
        for (size_t i = 0; i < c->problem.count; i++) {
            c->cost[i] = -weight;
        }
        c->upper[0] = 0;
        assert_ok(minimise(c));
        double expected = 0;
        for (size_t i = 1; i <= free; i++) {
            expected += pow(weight * (double)(free + 1 - i), 1 / (r - 1));
            assert_near(c->z[i], expected, 1e-12);
        }
    }
}

/* Chooses z, with runs on both bounds, then the costs for which it is optimal. The multipliers
 * span 24 decades. */
static void plant_minimum(chain *c, double *minimum, uint64_t seed)
{
    const size_t count = c->problem.count;
    const double frequency = random_between(&seed, 0.01, 0.5);
    const double phase = random_between(&seed, 0, 2 * M_PI);
    for (size_t i = 0; i < count; i++) {
        const double wave = 0.5 + 0.6 * sin(frequency * (double)i + phase);
        c->upper[i] = random_between(&seed, 0.8, 1);
        minimum[i] = i == count / 2 ? c->upper[i] : fmin(fmax(wave, 0), c->upper[i]);
        const double multiplier = pow(10, random_between(&seed, -12, 12));
        c->cost[i] = minimum[i] == 0 ? multiplier : (minimum[i] == c->upper[i] ? -multiplier : 0);
    }
    for (size_t k = 0; k < c->problem.link_count; k++) {
        chain_link *link = &c->links[k];
        link->factor = random_between(&seed, 0.1, 10);
        const double rise = minimum[link->second] - minimum[link->first];
        const double pull = copysign(link->factor * pow(fabs(rise), c->problem.exponent - 1), rise);
        c->cost[link->first] += pull;
        c->cost[link->second] -= pull;
    }
}

/* Above r = 3, the rounding of the costs moves the minimum itself by more than the tolerance. */
static void smooth_chains_find_a_planted_minimum(void **state)
{
    chain *c = *state;
    double minimum[MOST] = {0};
    for (uint64_t trial = 0; trial < 200; trial++) {
        lay_out(c, trial < 10 ? MOST : trial - 8, trial % 2 == 0, EXPONENTS[trial % 5]);
        plant_minimum(c, minimum, trial);
        assert_ok(minimise(c));
        for (size_t i = 0; i < c->problem.count; i++) {
            assert_near(c->z[i], minimum[i], 1e-7);
        }
    }
}

/* The objective is submodular, so z is optimal if no run of neighbours gains by moving together. */
static void check_no_run_gains(const chain *c)
{
    const size_t count = c->problem.count;
    const double least = objective(c, c->z);
    for (size_t k = 0; k < 6 * count * count; k++) {
        const double shift = (k % 2 == 0 ? 1 : -1) * pow(1e-2, (double)(1 + k % 3));
        double z[16];
        memcpy(z, c->z, sizeof z);
        for (size_t j = 0; j <= k / 6 % count; j++) {
            const size_t i = (k / 6 / count + j) % count;
            z[i] = fmin(fmax(z[i] + shift, 0), c->upper[i]);
        }
        assert_true(objective(c, z) >= least - 1e-13);
    }
}

static void smooth_chains_with_ties_cannot_be_improved(void **state)
{
    chain *c = *state;
    for (uint64_t trial = 0; trial < 1400; trial++) {
        uint64_t seed = trial;
        lay_out(c, 1 + trial % 9, trial % 2 == 0, EXPONENTS[trial % 7]);
        draw_integers(c, &seed);
        for (size_t i = 0; i < c->problem.count; i++) {
            c->cost[i] /= (double)(1 + trial % 5 * 3);
        }
        assert_ok(minimise(c));
        check_no_run_gains(c);
    }
}

static void a_level_chain_rises_to_its_lowest_bound(void **state)
{
    chain *c = *state;
    for (size_t k = 0; k < 6; k++) {
        lay_out(c, 9, k % 2 == 0, (double)(1 + k % 3));
        c->upper[4] = 0.3;
        assert_ok(minimise(c));
        for (size_t i = 0; i < 9; i++) {
            assert_near(c->z[i], 0.3, 1e-15);
        }
    }
}

/* t^r / r differs from t by less than r - 1 on [0, 1]. */
static void the_two_methods_meet_as_the_exponent_nears_one(void **state)
{
    chain *c = *state;
    for (uint64_t seed = 0; seed < 2; seed++) {
        uint64_t stream = seed;
        lay_out(c, MOST, seed == 0, 1);
        for (size_t i = 0; i < MOST; i++) {
            c->cost[i] = 0.1 * sin((double)i / 40) + random_between(&stream, -0.3, 0.3);
            c->upper[i] = random_between(&stream, 0.5, 1);
        }
        assert_ok(minimise(c));
        const double linear = objective(c, c->z);
        c->problem.exponent = 1 + 1e-9;
        assert_ok(minimise(c));
        assert_near(objective(c, c->z), linear, MOST * 1e-9);
    }
}

static void bad_chains_are_refused(void **state)
{
    chain *c = *state;
    for (int exponent = 1; exponent <= 2; exponent++) {
        lay_out(c, 4, true, exponent);
        c->cost[2] = NAN;
        assert_int_equal(minimise(c), ECBEM_ERROR_ARGUMENT);
        c->cost[2] = 0;
        c->links[3].second = 4;
        assert_int_equal(minimise(c), ECBEM_ERROR_ARGUMENT);
        c->links[3].second = 1;
        assert_int_equal(minimise(c), ECBEM_ERROR_ARGUMENT);
    }
}

static ecbem_status exhaust_memory(void *context, message *why)
{
    (void)context;
    (void)why;
    glp_mem_limit(1);
    glp_add_cols(glp_create_prob(), 1000000);
    return ECBEM_OK;
}

static ecbem_status add_no_rows(void *context, message *why)
{
    (void)context;
    (void)why;
    glp_add_rows(glp_create_prob(), 0);
    return ECBEM_OK;
}

static void glpk_errors_return_and_spare_the_hosts_problem(void **state)
{
    chain *c = *state;
    glp_prob *own = glp_create_prob();
    glp_add_cols(own, 3);
    int blocks_before = 0;
    int blocks_after = 0;
    glp_mem_usage(&blocks_before, NULL, NULL, NULL);

    message why;
    assert_int_equal(glpk_run_guarded(exhaust_memory, NULL, &why), ECBEM_ERROR_MEMORY);
    assert_int_equal(glpk_run_guarded(add_no_rows, NULL, &why), ECBEM_NO_CONVERGENCE);
    assert_mentions(why.text, "glp_add_rows");
    lay_out(c, 4, true, 1);
    assert_ok(minimise(c));

    glp_mem_usage(&blocks_after, NULL, NULL, NULL);
    assert_int_equal(blocks_after, blocks_before);
    assert_int_equal(glp_get_num_cols(own), 3);
    assert_int_equal(glp_term_out(GLP_ON), GLP_ON);
    glp_free_env();
}

int main(void)
{
    static chain shared;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(linear_chains_match_brute_force_in_any_units, &shared),
        cmocka_unit_test_prestate(without_links_each_sign_decides, &shared),
        cmocka_unit_test_prestate(a_hanging_chain_has_its_closed_form, &shared),
        cmocka_unit_test_prestate(smooth_chains_find_a_planted_minimum, &shared),
        cmocka_unit_test_prestate(smooth_chains_with_ties_cannot_be_improved, &shared),
        cmocka_unit_test_prestate(a_level_chain_rises_to_its_lowest_bound, &shared),
        cmocka_unit_test_prestate(the_two_methods_meet_as_the_exponent_nears_one, &shared),
        cmocka_unit_test_prestate(bad_chains_are_refused, &shared),
        cmocka_unit_test_prestate(glpk_errors_return_and_spare_the_hosts_problem, &shared),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
