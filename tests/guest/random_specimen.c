/* Draws reasonable models: stacks of layers, fibres in a matrix, and blocks that meet in a point.
 */
#include "guest/draft.h"

static const char *const BODIES[MOST_BODIES] = {"a", "b", "c"};
static const char *const OUTLINES[MOST_BODIES] = {"all-a", "all-b", "all-c"};
static const char *const BONDS[MOST_BODIES][3] = {
    {"bond-a", "under-a", NULL}, {"bond-b", "under-b", "over-a"}, {"bond-c", "under-c", "over-b"}};
static const char *const CRACKS[MOST_BODIES][3] = {{"crack-a", "lip-under-a", NULL},
                                                   {"crack-b", "lip-under-b", "lip-over-a"},
                                                   {"crack-c", "lip-under-c", "lip-over-b"}};

body_plan *add_body(draft *work)
{
    const size_t index = work->plan.body_count++;
    body_plan *body = &work->plan.bodies[index];
    *body = (body_plan){.name = BODIES[index], .outline = OUTLINES[index]};
    body->young = work->young * spread(work, 0.2, 5);
    body->poisson = between(work, 0, 0.45);
    if (work->plan.discretisation != ECBEM_DISCRETISATION_PAPER && chance(work, 0.25)) {
        body->anisotropy = spread(work, 1, 15);
        body->angle = chance(work, 0.5) ? 0 : between(work, 0, M_PI);
    }
    if (chance(work, 0.15)) {
        body->thermal_strain = between(work, -3, 3) * work->jump / work->length;
    }
    return body;
}

static void choose_mixity(draft *work, bond_plan *bond)
{
    double *values = bond->parameters;
    const size_t rule = pick(work, bond->law == ECBEM_LAW_BRITTLE ? 4 : 3);
    if (rule == 3) {
        values[ECBEM_MODE_SENSITIVITY] = between(work, 0.2, 1);
        return;
    }
    values[ECBEM_FRACTURE_ENERGY_2] = values[ECBEM_FRACTURE_ENERGY] * between(work, 1, 5);
    if (rule > 0) {
        values[rule == 1 ? ECBEM_BK_EXPONENT : ECBEM_POWER_EXPONENT] = between(work, 1, 2.5);
    }
}

static void choose_strengths(draft *work, double *values)
{
    const double onset = values[ECBEM_FRACTURE_ENERGY] / spread(work, 3, 300);
    const bool must_agree = work->plan.scheme == ECBEM_SCHEME_ENERGETIC;
    const double shear_onset = must_agree ? onset : onset * spread(work, 0.5, 2);
    values[ECBEM_NORMAL_STRENGTH] = sqrt(2 * values[ECBEM_NORMAL_STIFFNESS] * onset);
    values[ECBEM_SHEAR_STRENGTH] = sqrt(2 * values[ECBEM_TANGENTIAL_STIFFNESS] * shear_onset);
}

static void choose_spaces_and_gradient(draft *work, bond_plan *bond)
{
    double *values = bond->parameters;
    if (chance(work, 0.3)) {
        bond->damage_space = (ecbem_space)pick(work, 5);
        bond->slip_space =
            bond->law == ECBEM_LAW_PLASTIC_SLIP ? (ecbem_space)pick(work, 5) : ECBEM_SPACE_DEFAULT;
    }
    if (values[ECBEM_FRACTURE_ENERGY] > 0 && chance(work, 0.2)) {
        const double exponent =
            chance(work, 0.6) ? (double)(1 + pick(work, 2)) : between(work, 1.2, 4);
        values[ECBEM_GRADIENT_EXPONENT] = exponent;
        values[ECBEM_GRADIENT_FACTOR] =
            values[ECBEM_FRACTURE_ENERGY] * pow(work->length * spread(work, 0.005, 0.1), exponent);
    }
}

static void choose_adhesive(draft *work, bond_plan *bond, bool may_rub)
{
    double *values = bond->parameters;
    const double stiffness = work->young / work->thickness * spread(work, 0.03, 30);
    const double toughness = stiffness * work->jump * work->jump * spread(work, 0.2, 1);
    values[ECBEM_NORMAL_STIFFNESS] = stiffness;
    values[ECBEM_TANGENTIAL_STIFFNESS] = stiffness * between(work, 0.2, 1);
    values[ECBEM_FRACTURE_ENERGY] = bond->law == ECBEM_LAW_ELASTIC ? 0 : toughness;
    bool is_pointwise = bond->law == ECBEM_LAW_BILINEAR;
    if (bond->law == ECBEM_LAW_PLASTIC_SLIP) {
        const double shear = values[ECBEM_TANGENTIAL_STIFFNESS];
        values[ECBEM_YIELD_STRESS] = sqrt(2 * shear * toughness) * between(work, 0.3, 1.05);
        values[ECBEM_HARDENING] = chance(work, 0.15) ? 0 : shear * spread(work, 0.02, 1);
        values[ECBEM_FRACTURE_ENERGY] = chance(work, 0.15) ? 0 : toughness;
    } else if (bond->law != ECBEM_LAW_ELASTIC && work->plan.scheme == ECBEM_SCHEME_LOCAL &&
               chance(work, 0.5)) {
        choose_mixity(work, bond);
        is_pointwise = true;
    }
    if (bond->law == ECBEM_LAW_BILINEAR) {
        choose_strengths(work, values);
    }
    if (chance(work, 0.1)) {
        values[ECBEM_INITIAL_DAMAGE] = between(work, 0, 0.9);
    } else if (chance(work, 0.1)) {
        bond->flaw_wavenumber = between(work, 3, 15) / work->length;
    }
    if (may_rub && values[ECBEM_FRACTURE_ENERGY] > 0) {
        values[ECBEM_FRICTION] = between(work, 0.05, 0.8);
    } else if (!is_pointwise) {
        choose_spaces_and_gradient(work, bond);
    }
}

void add_bond(draft *work, const char *const names[3], bool is_bare)
{
    static const ecbem_law LAWS[] = {
        ECBEM_LAW_CONTACT,  ECBEM_LAW_TIED,     ECBEM_LAW_ELASTIC,      ECBEM_LAW_BRITTLE,
        ECBEM_LAW_BRITTLE,  ECBEM_LAW_BRITTLE,  ECBEM_LAW_PLASTIC_SLIP, ECBEM_LAW_PLASTIC_SLIP,
        ECBEM_LAW_BILINEAR, ECBEM_LAW_BILINEAR, ECBEM_LAW_BILINEAR,     ECBEM_LAW_PLASTIC_SLIP};
    bond_plan *bond = &work->plan.bonds[work->plan.bond_count++];
    *bond = (bond_plan){.name = names[0], .first = names[1], .second = names[2]};
    bond->law = is_bare ? ECBEM_LAW_CONTACT : LAWS[pick(work, COUNT_OF(LAWS))];
    const bool may_rub = work->plan.scheme == ECBEM_SCHEME_LOCAL &&
                         work->plan.minimiser == ECBEM_MINIMISER_ACTIVE_SET && chance(work, 0.4);
    if (bond->law == ECBEM_LAW_CONTACT) {
        bond->parameters[ECBEM_FRICTION] = may_rub ? between(work, 0.05, 0.8) : 0;
    } else if (bond->law != ECBEM_LAW_TIED) {
        choose_adhesive(work, bond, may_rub);
    }
}

/* Displacements, pins, a lever or forces. */
void add_grip(draft *work, body_plan *body, const char *edge, bool may_move_along_x)
{
    const double reach = work->jump * spread(work, 2, 100);
    const double x = may_move_along_x ? either_way(work, reach * spread(work, 0.03, 1)) : 0;
    const double y = reach * between(work, -0.4, 1);
    const size_t kind = pick(work, 7);
    if (kind < 5) {
        add_condition(body, edge, kind < 3 ? ECBEM_CONDITION_UX : ECBEM_CONDITION_MEAN_UX, x);
        add_condition(body, edge, kind < 3 ? ECBEM_CONDITION_UY : ECBEM_CONDITION_MEAN_UY, y);
    } else if (kind == 5) {
        work->plan.lever_edge = edge;
        work->plan.lever_factors[0] = x / hypot(x, y);
        work->plan.lever_factors[1] = y / hypot(x, y);
        work->plan.lever_displacement = reach;
    } else {
        const double stiffness = 0.1 * work->young / work->length;
        add_condition(body, edge, ECBEM_CONDITION_TX, stiffness * x);
        add_condition(body, edge, ECBEM_CONDITION_TY, stiffness * y / 10);
        work->plan.may_lose_hold = true;
    }
}

/* The line between two layers: bonded from x = 0 to `tip`, and cracked from there on. */
typedef struct level {
    double y;
    double tip;
    double bulge;
    bool is_kinked; /* two lines in place of an arc */
    bool is_unmatched;
} level;

static void add_bonded_edge(draft *work, body_plan *body, level at, const char *name, double x)
{
    stroke edge = {.name = name, .from = {x, at.y}, .is_arc = at.bulge != 0 && !at.is_kinked};
    if (edge.is_arc) {
        edge.centre[0] = at.tip / 2;
        edge.centre[1] = at.y + at.bulge / 2 - at.tip * at.tip / (8 * at.bulge);
    }
    edge.elements = at.is_unmatched ? 4 + pick(work, 12) : 0;
    add_stroke(body, edge);
    if (at.is_kinked) {
        add_stroke(body, (stroke){.name = name,
                                  .from = {at.tip / 2, at.y + at.bulge},
                                  .elements = edge.elements});
    }
}

static level choose_level(draft *work, double y)
{
    level at = {.y = y, .tip = work->length * between(work, 0.5, 0.95)};
    at.bulge =
        chance(work, 0.25) ? either_way(work, between(work, 0.03, 0.12)) * work->thickness : 0;
    at.is_kinked = at.bulge != 0 && chance(work, 0.4);
    at.is_unmatched = chance(work, 0.25);
    return at;
}

static body_plan *add_layer(draft *work, level below, level above, bool is_top)
{
    const size_t index = work->plan.body_count;
    body_plan *body = add_body(work);
    add_bonded_edge(work, body, below, BONDS[index][1], 0);
    add_line(body, CRACKS[index][1], below.tip, below.y);
    add_line(body, is_top ? "end" : NULL, work->length, below.y);
    add_line(body, is_top ? "tab" : CRACKS[index + 1][2], work->length, above.y);
    add_bonded_edge(work, body, above, is_top ? "top" : BONDS[index + 1][2], above.tip);
    add_line(body, "axis", 0, above.y);
    if (chance(work, 0.2)) {
        add_circle(body, NULL, work->length * between(work, 0.2, 0.8), (below.y + above.y) / 2,
                   work->thickness * between(work, 0.08, 0.18));
    }
    return body;
}

void draw_stack(draft *work)
{
    const size_t count = 1 + pick(work, MOST_BODIES);
    const bool has_base = count == 1 || chance(work, 0.3);
    const bool is_symmetric = chance(work, 0.3);
    level below = choose_level(work, 0);
    bool end_touches = false;
    body_plan *body = work->plan.bodies;
    for (size_t index = 0; index < count; index++) {
        const level above = choose_level(work, below.y + work->thickness * between(work, 0.7, 1.5));
        body = add_layer(work, below, above, index + 1 == count);
        if (index > 0 || has_base) {
            add_bond(work, BONDS[index], false);
        } else {
            add_condition(body, BONDS[0][1], ECBEM_CONDITION_UX, 0);
            add_condition(body, BONDS[0][1], ECBEM_CONDITION_UY, 0);
        }
        if ((index > 0 || has_base) && chance(work, 0.5)) {
            add_bond(work, CRACKS[index], true);
            end_touches = index == 0;
        }
        if (is_symmetric) {
            add_condition(body, "axis", ECBEM_CONDITION_UX, 0);
        }
        below = above;
    }
    /* A grip must not force an end through the rigid base. */
    add_grip(work, body, (count == 1 && end_touches) || chance(work, 0.3) ? "tab" : "end", true);
    if (chance(work, 0.25)) {
        add_condition(body, "top", ECBEM_CONDITION_PRESSURE,
                      work->young * work->jump / work->length * spread(work, 0.01, 1));
        work->plan.may_lose_hold = true;
    }
}

/* A quarter of the cell, whose planes of symmetry touch the interface, or all of it. */
static void draw_fibre(draft *work)
{
    static const char *const NAMES[3] = {"bond", "socket", "skin"};
    const double side = work->length;
    const double radius = side * between(work, 0.3, 0.7);
    const double corner = chance(work, 0.6) ? 0 : -side;
    work->thickness = radius;
    body_plan *matrix = add_body(work);
    body_plan *fibre = add_body(work);
    add_line(matrix, "floor", corner == 0 ? radius : corner, corner);
    add_line(matrix, "end", side, corner);
    add_line(matrix, "top", side, side);
    add_line(matrix, "axis", corner, side);
    if (corner == 0) {
        add_stroke(matrix, (stroke){.name = "socket", .from = {0, radius}, .is_arc = true});
        add_line(fibre, "floor", 0, 0);
        add_stroke(fibre, (stroke){.name = "skin", .from = {radius, 0}, .is_arc = true});
        add_line(fibre, "axis", 0, radius);
        fibre->strokes[1].elements = chance(work, 0.25) ? 4 + pick(work, 10) : 0;
        matrix->strokes[4].elements = fibre->strokes[1].elements > 0 ? 4 + pick(work, 10) : 0;
    } else {
        add_circle(matrix, "socket", 0, 0, radius);
        add_circle(fibre, "skin", 0, 0, radius);
    }
    for (body_plan *body = matrix; body <= (corner == 0 ? fibre : matrix); body++) {
        add_condition(body, "axis", ECBEM_CONDITION_UX, 0);
        add_condition(body, "floor", ECBEM_CONDITION_UY, 0);
    }
    add_bond(work, NAMES, false);
    const double reach = either_way(work, work->jump * spread(work, 2, 50));
    if (chance(work, 0.5)) {
        add_condition(matrix, "end", ECBEM_CONDITION_UX, reach);
    } else {
        add_condition(matrix, "end", ECBEM_CONDITION_TX, work->young * reach / side);
    }
}

/* Two blocks side by side on a third, so that three interfaces meet. */
void draw_junction(draft *work)
{
    static const char *const SEAMS[3][3] = {{"left", "over-left", "under-b"},
                                            {"right", "over-right", "under-c"},
                                            {"butt", "side-b", "side-c"}};
    const double length = work->length;
    const double height = work->thickness = fmax(work->thickness, length / 10);
    const double foot = length * between(work, 0.3, 0.7);
    const double head = foot + height * between(work, -0.5, 0.5);
    body_plan *base = add_body(work);
    add_line(base, "floor", 0, -height);
    add_line(base, NULL, length, -height);
    add_line(base, "over-right", length, 0);
    add_line(base, "over-left", foot, 0);
    add_line(base, NULL, 0, 0);
    add_condition(base, "floor", ECBEM_CONDITION_UX, 0);
    add_condition(base, "floor", ECBEM_CONDITION_UY, 0);
    body_plan *left = add_body(work);
    add_line(left, "under-b", 0, 0);
    add_line(left, "side-b", foot, 0);
    add_line(left, "top", head, height);
    add_line(left, NULL, 0, height);
    body_plan *right = add_body(work);
    add_line(right, "under-c", foot, 0);
    add_line(right, "end", length, 0);
    add_line(right, "tab", length, height);
    add_line(right, "side-c", head, height);
    for (size_t k = 0; k < COUNT_OF(SEAMS); k++) {
        add_bond(work, SEAMS[k], false);
    }
    add_grip(work, right, chance(work, 0.3) ? "tab" : "end", true);
}

static void choose_method(draft *work)
{
    specimen *plan = &work->plan;
    plan->plane = chance(work, 0.5) ? ECBEM_PLANE_STRAIN : ECBEM_PLANE_STRESS;
    plan->discretisation =
        chance(work, 0.1) ? ECBEM_DISCRETISATION_PAPER : ECBEM_DISCRETISATION_GALERKIN;
    plan->order = plan->discretisation == ECBEM_DISCRETISATION_PAPER ? 1 : 1 + pick(work, 3);
    plan->mesh_size = work->length / between(work, 4, 10) * (plan->order == 1 ? 0.5 : 1);
    if (chance(work, 0.1)) {
        plan->mesh_size = 0;
    } else if (chance(work, 0.06)) {
        plan->minimiser = (ecbem_minimiser)(1 + pick(work, 2));
    }
    plan->damage_minimiser = chance(work, 0.05) ? ECBEM_DAMAGE_GLPK : ECBEM_DAMAGE_AUTOMATIC;
    plan->scheme = chance(work, 0.35) ? ECBEM_SCHEME_ENERGETIC : ECBEM_SCHEME_LOCAL;
    plan->width = spread(work, 0.1, 30);
}

static void choose_history(draft *work)
{
    specimen *plan = &work->plan;
    plan->steps = (size_t)spread(work, 1, 120);
    plan->has_preload = chance(work, 0.5);
    plan->turn_count = chance(work, 0.5) ? 0 : 3 + pick(work, MOST_TURNS - 2);
    for (size_t k = 1; k < plan->turn_count; k++) {
        plan->turns[2 * k] = (double)k / (double)(plan->turn_count - 1);
        plan->turns[2 * k + 1] = chance(work, 0.15) ? 0 : between(work, -1, 1);
    }
}

draft begin_draft(uint64_t seed)
{
    draft work = {.seed = seed * 0x2545f4914f6cdd1dU};
    work.length = spread(&work, 1e-5, 1e3);
    work.young = spread(&work, 1, 1e11);
    work.thickness = work.length * spread(&work, 0.03, 0.4);
    work.jump = work.length * spread(&work, 1e-5, 1e-3);
    choose_method(&work);
    choose_history(&work);
    return work;
}

specimen specimen_random(uint64_t seed)
{
    draft work = begin_draft(seed);
    if (chance(&work, 0.75)) {
        draw_stack(&work);
    } else {
        draw_fibre(&work);
    }
    return work.plan;
}

specimen specimen_random_stiff(uint64_t seed)
{
    draft work = begin_draft(~seed);
    (chance(&work, 0.5) ? draw_junction : chance(&work, 0.75) ? draw_stack : draw_fibre)(&work);
    for (bond_plan *bond = work.plan.bonds; bond < work.plan.bonds + work.plan.bond_count; bond++) {
        /* Slip in the paper's spaces is for adhesives that are softer than the bodies. */
        const bool is_paper_slip = bond->law == ECBEM_LAW_PLASTIC_SLIP &&
                                   (work.plan.discretisation == ECBEM_DISCRETISATION_PAPER ||
                                    bond->damage_space > ECBEM_SPACE_POINTWISE ||
                                    bond->slip_space > ECBEM_SPACE_POINTWISE);
        const double factor = chance(&work, 0.6) && !is_paper_slip ? spread(&work, 1, 1e12) : 1;
        bond->parameters[ECBEM_NORMAL_STIFFNESS] *= factor;
        bond->parameters[ECBEM_TANGENTIAL_STIFFNESS] *= factor;
    }
    return work.plan;
}
