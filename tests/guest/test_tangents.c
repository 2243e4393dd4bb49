/* Tangents of random models, against central differences of the same step solved again. The models
 * keep their first mesh, on which a step is solved to rounding. */
#include "check.h"
#include "guest/host_laws.h"
#include "guest/specimen.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_LOADS = 6,
    JOINTS_STRIDE = 8,
    ROOM = 4096
};

static const char *const NAMES[MOST_LOADS] = {NULL, "a", "b", "c", "d", "e"};
static const double ALLOWED = 1e-4;
/* Of the amplitudes. The longer serves where a force changes by no more than its rounding. */
static const double DIFFERENCE = 1e-5;
static const double LONG_DIFFERENCE = 1e-3;

typedef enum regime {
    CONTACT,
    FRICTION,
    SLIP,
    SOFTENING,
    USER_SOFTENING,
    SHARP_CRACK,
    FREE_STRAIN,
    CUSHION,
    LARGE_ROTATIONS,
    REGIMES
} regime;

static const char *const REGIME_NAMES[REGIMES] = {
    "contact",        "friction",      "slip",          "softening",
    "a user law",     "a sharp crack", "a free strain", "elastic compression",
    "large rotations"};

typedef struct trial {
    specimen plan;
    bilinear_constants constants[MOST_BONDS];
    ecbem_solver *solver;
    size_t count;
    const char *names[MOST_LOADS];
    size_t step;
    double amplitude; /* of each load */
} trial;

static size_t compared[REGIMES];
static size_t kinked[REGIMES];
static double worst[REGIMES];      /* over what is allowed */
static size_t seeds[2] = {1, 300}; /* the first and the last */

/* Each condition that drives the model gets a load of its own. */
static void split_loads(trial *own)
{
    specimen *plan = &own->plan;
    size_t next = 1;
    for (body_plan *body = plan->bodies; body < plan->bodies + plan->body_count; body++) {
        for (condition_plan *each = body->conditions;
             each < body->conditions + body->condition_count; each++) {
            if (plan->body_count == 1 || each->kind < ECBEM_CONDITION_MEAN_UX) {
                each->load = each->load == NULL && each->value != 0 && next < MOST_LOADS
                                 ? NAMES[next++]
                                 : each->load;
            }
        }
    }
    for (size_t k = 0; k < next; k++) {
        own->names[k] = NAMES[k];
    }
    own->count = next;
    plan->turn_count = 0;
}

static bool begin(trial *own, specimen (*draw)(uint64_t), uint64_t seed)
{
    *own = (trial){.plan = draw(seed)};
    specimen *plan = &own->plan;
    if (plan->scheme != ECBEM_SCHEME_LOCAL || plan->cycling_from > 0 ||
        plan->minimiser != ECBEM_MINIMISER_ACTIVE_SET) {
        return false;
    }
    split_loads(own);
    for (bond_plan *bond = plan->bonds; bond < plan->bonds + plan->bond_count; bond++) {
        /* The tangent holds damage with a gradient term fixed. */
        bond->parameters[ECBEM_GRADIENT_FACTOR] = bond->parameters[ECBEM_GRADIENT_EXPONENT] = 0;
        if (bond->law == ECBEM_LAW_BILINEAR && seed % 2 == 0 &&
            bond->parameters[ECBEM_POWER_EXPONENT] == 0) {
            bond->law = ECBEM_LAW_USER;
        }
    }
    assert_ok(specimen_build(plan, &own->solver));
    for (size_t k = 0; k < plan->bond_count; k++) {
        own->constants[k] = bilinear_constants_of(plan->bonds[k].parameters);
        if (plan->bonds[k].law == ECBEM_LAW_USER) {
            assert_ok(ecbem_solver_set_user_law(own->solver, plan->bonds[k].name, bilinear_law,
                                                &own->constants[k]));
        }
    }
    if (ecbem_solver_set_amplitude(own->solver, NULL, 0) != ECBEM_OK) {
        memmove(own->names, own->names + 1, --own->count * sizeof *own->names);
    }
    /* Two displacements that meet at a corner may need to be one load. */
    return own->count > 0 && ecbem_solver_start(own->solver) == ECBEM_OK;
}

/* With one amplitude changed. False if the step fails, which leaves none. */
static bool take_step(const trial *own, size_t changed, double change, double *forces)
{
    for (size_t k = 0; k < own->count; k++) {
        assert_ok(ecbem_solver_set_amplitude(own->solver, own->names[k],
                                             own->amplitude * (1 + (k == changed ? change : 0))));
    }
    if (ecbem_solver_step(own->solver, 1 / (double)own->plan.steps) != ECBEM_OK) {
        return false;
    }
    for (size_t k = 0; k < own->count; k++) {
        assert_ok(ecbem_solver_get_load_force(own->solver, own->step, own->names[k], &forces[k]));
    }
    return true;
}

static bool grows(const trial *own, ecbem_quantity quantity)
{
    double values[2];
    for (size_t k = 0; k < 2; k++) {
        assert_ok(ecbem_solver_get_quantity(own->solver, own->step - k, quantity, &values[k]));
    }
    return values[0] > values[1] * (1 + 1e-9);
}

static size_t read_field(const trial *own, size_t step, const bond_plan *bond,
                         ecbem_interface_field field, double *values)
{
    size_t count;
    assert_ok(ecbem_solver_get_interface_size(own->solver, bond->name, &count));
    assert_ok(ecbem_solver_get_interface_field(own->solver, step, bond->name, field, ROOM, values));
    return count;
}

static void note_bond(const trial *own, const bond_plan *bond, bool regimes[REGIMES])
{
    static double fields[4][ROOM];
    const size_t count = read_field(own, own->step, bond, ECBEM_INTERFACE_OPENING, fields[0]);
    read_field(own, own->step, bond, ECBEM_INTERFACE_NORMAL_TRACTION, fields[1]);
    read_field(own, own->step, bond, ECBEM_INTERFACE_DAMAGE, fields[2]);
    read_field(own, own->step - 1, bond, ECBEM_INTERFACE_DAMAGE, fields[3]);
    const regime of_damage = bond->law == ECBEM_LAW_USER       ? USER_SOFTENING
                             : bond->law >= ECBEM_LAW_BILINEAR ? SOFTENING
                                                               : SHARP_CRACK;
    for (size_t k = 0; bond->law != ECBEM_LAW_TIED && k < count; k++) {
        regimes[CONTACT] |= fields[0][k] <= 0 && fields[1][k] < 0;
        regimes[CUSHION] |= fields[0][k] < 0 && bond->compression == ECBEM_COMPRESSION_ELASTIC;
        regimes[of_damage] |= fields[2][k] > fields[3][k] && fields[2][k] < 1;
    }
}

/* On a mesh that is far too coarse a tip may stop short of its toughness, or beyond it. */
static bool has_rough_tip(const trial *own, const char *name)
{
    static double fields[ECBEM_TIP_TOUGHNESS + 1][ROOM];
    size_t count;
    bool is_rough = false;
    assert_ok(ecbem_solver_get_tip_count(own->solver, own->step, name, &count));
    for (ecbem_tip_field field = ECBEM_TIP_DISTANCE; field <= ECBEM_TIP_TOUGHNESS; field++) {
        assert_ok(
            ecbem_solver_get_tip_field(own->solver, own->step, name, field, ROOM, fields[field]));
    }
    size_t earlier;
    assert_ok(ecbem_solver_get_tip_count(own->solver, own->step - 1, name, &earlier));
    assert_ok(ecbem_solver_get_tip_field(own->solver, own->step - 1, name, ECBEM_TIP_DISTANCE, ROOM,
                                         fields[0]));
    for (size_t k = 0; k < count; k++) {
        bool has_moved = true;
        for (size_t j = 0; j < earlier; j++) {
            has_moved = has_moved && fields[0][j] != fields[ECBEM_TIP_DISTANCE][k];
        }
        const double drive =
            (fields[ECBEM_TIP_G1][k] + fields[ECBEM_TIP_G2][k]) / fields[ECBEM_TIP_TOUGHNESS][k];
        is_rough = is_rough || (has_moved && fabs(drive - 1) > 1e-6);
    }
    return is_rough;
}

static double largest_displacement(const body_plan *body)
{
    double moved = 0;
    for (const condition_plan *each = body->conditions;
         each < body->conditions + body->condition_count; each++) {
        const bool moves = each->kind == ECBEM_CONDITION_UX || each->kind == ECBEM_CONDITION_UY ||
                           each->kind == ECBEM_CONDITION_MEAN_UX ||
                           each->kind == ECBEM_CONDITION_MEAN_UY;
        moved = fmax(moved, moves ? fabs(each->value) : 0);
    }
    return moved;
}

/* What rounding leaves of a zero tangent, as that of a body that moves freely. */
static double rounding_of(const specimen *plan)
{
    double stiffness = 0;
    for (const body_plan *body = plan->bodies; body < plan->bodies + plan->body_count; body++) {
        double size = 0;
        for (size_t k = 0; k < body->stroke_count; k++) {
            size = fmax(size, hypot(body->strokes[k].from[0], body->strokes[k].from[1]));
        }
        double moved = fabs(plan->lever_displacement);
        for (size_t k = 0; k < 3; k++) {
            moved = fmax(moved, size * fabs(plan->mean_strain[k]));
        }
        moved = fmax(moved, largest_displacement(body));
        stiffness = fmax(stiffness, body->young * moved * moved);
    }
    return 1e-9 * stiffness;
}

/* Under large rotations the tangent leaves out how the tractions of an interface turn with it. That
 * is of the order of the separations over the thickness, which the displacements bound. */
static double allowed_of(const specimen *plan)
{
    double moved = fabs(plan->lever_displacement);
    double thickness = INFINITY;
    for (const body_plan *body = plan->bodies; body < plan->bodies + plan->body_count; body++) {
        double height = 0;
        for (size_t k = 0; k < body->stroke_count; k++) {
            height = fmax(height, body->strokes[k].from[1] - body->strokes->from[1]);
        }
        thickness = fmin(thickness, height);
        moved = fmax(moved, largest_displacement(body));
    }
    return ALLOWED + (plan->rotations == ECBEM_ROTATIONS_LARGE ? 2 * moved / thickness : 0);
}

/* Against the largest entry, or a hundredth of the stiffest that there has been. */
static double scale_of(const trial *own, const double *tangent, double *stiffest)
{
    double largest = 0;
    for (size_t k = 0; k < own->count * own->count; k++) {
        largest = fmax(largest, fabs(tangent[k]));
    }
    *stiffest = fmax(*stiffest, largest);
    const double rounding = rounding_of(&own->plan);
    return *stiffest < rounding ? rounding / ALLOWED : fmax(largest, *stiffest / 100);
}

/* The relative error, or NaN if the two one-sided differences show a kink between them. */
static double error_of(const trial *own, const double *forces, const double *tangent, double scale,
                       double difference)
{
    const double step = difference * own->amplitude;
    double error = 0;
    for (size_t j = 0; j < own->count; j++) {
        double beside[2][MOST_LOADS];
        for (size_t side = 0; side < 2; side++) {
            if (!take_step(own, j, side == 0 ? -difference : difference, beside[side])) {
                return NAN;
            }
            assert_ok(ecbem_solver_take_back(own->solver));
        }
        for (size_t i = 0; i < own->count; i++) {
            if (fabs(beside[0][i] + beside[1][i] - 2 * forces[i]) > 2 * ALLOWED * scale * step) {
                return NAN;
            }
            error = fmax(error, fabs((beside[1][i] - beside[0][i]) / (2 * step) -
                                     tangent[i * own->count + j]) /
                                    scale);
        }
    }
    return error;
}

/* Against a short step that follows. Where Newton's method has cycled, the damage that a step ends
 * with depends on its iterates, and solving it again tells nothing of continued loading. */
static double error_ahead(trial *own, const double *forces, const double *tangent, double scale)
{
    double ahead[MOST_LOADS];
    const double step = DIFFERENCE * own->amplitude;
    own->amplitude += step;
    own->step++;
    const bool is_solved = take_step(own, 0, 0, ahead);
    own->step--;
    own->amplitude -= step;
    if (!is_solved) {
        return INFINITY;
    }
    assert_ok(ecbem_solver_take_back(own->solver));
    double error = 0;
    for (size_t i = 0; i < own->count; i++) {
        double slope = 0;
        for (size_t j = 0; j < own->count; j++) {
            slope += tangent[i * own->count + j];
        }
        error = fmax(error, fabs((ahead[i] - forces[i]) / step - slope) / scale);
    }
    return error;
}

static void compare_steps(trial *own, uint64_t seed)
{
    const double allowed = allowed_of(&own->plan);
    double stiffest = 0;
    for (own->step = 1; own->step <= own->plan.steps; own->step++) {
        double forces[MOST_LOADS];
        double tangent[MOST_LOADS * MOST_LOADS];
        own->amplitude = (double)own->step / (double)own->plan.steps;
        if (!take_step(own, 0, 0, forces)) {
            return;
        }
        assert_ok(ecbem_solver_get_tangent(own->solver, own->count, own->names, tangent));
        bool regimes[REGIMES] = {[FRICTION] = grows(own, ECBEM_ENERGY_DISSIPATED_FRICTION),
                                 [SLIP] = grows(own, ECBEM_ENERGY_DISSIPATED_SLIP),
                                 [LARGE_ROTATIONS] = own->plan.rotations == ECBEM_ROTATIONS_LARGE,
                                 [FREE_STRAIN] =
                                     own->plan.plane == ECBEM_PLANE_GENERALISED_STRAIN ||
                                     isnan(own->plan.mean_strain[0] + own->plan.mean_strain[1] +
                                           own->plan.mean_strain[2])};
        bool is_rough = false;
        for (size_t k = 0; k < own->plan.bond_count; k++) {
            const bond_plan *bond = &own->plan.bonds[k];
            note_bond(own, bond, regimes);
            is_rough =
                is_rough || (bond->law < ECBEM_LAW_BILINEAR && has_rough_tip(own, bond->name));
        }
        assert_ok(ecbem_solver_take_back(own->solver));
        const double scale = scale_of(own, tangent, &stiffest);
        double error = is_rough ? NAN : error_of(own, forces, tangent, scale, DIFFERENCE);
        if (error > allowed) {
            error = fmin(error, error_of(own, forces, tangent, scale, LONG_DIFFERENCE));
        }
        if (!take_step(own, 0, 0, forces)) {
            return;
        }
        error = error > allowed ? fmin(error, error_ahead(own, forces, tangent, scale)) : error;
        for (regime k = 0; k < REGIMES; k++) {
            (isnan(error) ? kinked : compared)[k] += regimes[k];
            worst[k] = regimes[k] ? fmax(worst[k], error / allowed) : worst[k];
        }
        if (error > allowed) {
            print_error("seed %ju, step %zu: the tangent is off by %.2g\n", (uintmax_t)seed,
                        own->step, error);
            worst[CONTACT] = fmax(worst[CONTACT], error / allowed);
        }
    }
}

static specimen draw_either(uint64_t seed)
{
    return seed % 3 == 0 ? specimen_random_features(seed) : specimen_random(seed);
}

static specimen draw_short_joint(uint64_t seed)
{
    specimen plan = specimen_random_joints(seed);
    plan.steps = 2 + plan.steps % 5;
    return plan;
}

static void try_seed(specimen (*draw)(uint64_t), uint64_t seed)
{
    static trial own;
    if (begin(&own, draw, seed)) {
        compare_steps(&own, seed);
    }
    ecbem_solver_destroy(own.solver);
}

static void tangents_are_those_of_differences(void **state)
{
    (void)state;
    /* Two tips on one node, a rate that curves steeply, one that never changes, and fresh slip. */
    static const uint64_t RARE[] = {649, 2115, 2377, 2502};
    for (size_t k = 0; k < sizeof RARE / sizeof *RARE; k++) {
        try_seed(draw_either, RARE[k]);
    }
    for (uint64_t seed = seeds[0]; seed <= seeds[1]; seed++) {
        try_seed(draw_either, seed);
        if (seed % JOINTS_STRIDE == 0) {
            try_seed(draw_short_joint, seed);
        }
    }
    for (regime k = 0; k < REGIMES; k++) {
        print_message(
            "%s: %zu steps within %.2f of what is allowed, and %zu at a kink or a rough tip\n",
            REGIME_NAMES[k], compared[k], worst[k], kinked[k]);
    }
    for (regime k = 0; k < REGIMES; k++) {
        assert_true(compared[k] >= 10 + 4 * kinked[k]);
        assert_near(worst[k], 0, 1);
    }
}

int main(int count, char **arguments)
{
    for (int k = 0; count == 3 && k < 2; k++) {
        seeds[k] = strtoul(arguments[k + 1], NULL, 10);
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(tangents_are_those_of_differences)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
