/* Draws models with the features that the paper lacks. */
#include "guest/draft.h"

/* In the lowest block of a junction, from its left side or wholly inside. */
static void add_crack(draft *work)
{
    body_plan *base = &work->plan.bodies[0];
    base->crack = "slit";
    base->crack_ends[0] = chance(work, 0.3) ? 0 : work->length * between(work, 0.1, 0.4);
    base->crack_ends[2] = work->length * between(work, 0.5, 0.9);
    base->crack_ends[1] = -work->thickness * between(work, 0.3, 0.7);
    base->crack_ends[3] = -work->thickness * between(work, 0.3, 0.7);
    if (chance(work, 0.7)) {
        add_bond(work, (const char *const[]){"seam", "slit", "slit"}, chance(work, 0.5));
    }
}

static void draw_cracked_junction(draft *work)
{
    draw_junction(work);
    add_crack(work);
    for (size_t k = 0; k < 2 && chance(work, 0.5); k++) {
        work->plan.bodies[0].weight[k] =
            either_way(work, work->young * work->jump / (work->length * work->thickness));
    }
}

/* A block with a tilted sole above another. */
static void draw_gap(draft *work)
{
    const double length = work->length;
    const double height = work->thickness = fmax(work->thickness, length / 6);
    body_plan *base = add_body(work);
    add_line(base, "floor", 0, -height);
    add_line(base, NULL, length, -height);
    add_line(base, "over", length, 0);
    add_line(base, NULL, 0, 0);
    add_condition(base, "floor", ECBEM_CONDITION_UX, 0);
    add_condition(base, "floor", ECBEM_CONDITION_UY, 0);
    body_plan *block = add_body(work);
    add_line(block, "under", 0, work->jump * between(work, 0.1, 5));
    add_line(block, "side", length, work->jump * between(work, 0.1, 5));
    add_line(block, "top", length, height);
    add_line(block, NULL, 0, height);
    add_condition(block, "top", ECBEM_CONDITION_UX, work->jump * between(work, -10, 10));
    add_condition(block, "top", ECBEM_CONDITION_UY, work->jump * between(work, -20, 10));
    add_condition(block, "side", ECBEM_CONDITION_FY,
                  work->young * work->jump * work->plan.width * between(work, -1, 1));
    add_bond(work, (const char *const[]){"touch", "under", "over"}, chance(work, 0.6));
    work->plan.bonds[0].has_gap = true;
}

static void draw_cell(draft *work)
{
    const double half = work->length;
    const double radius = work->thickness = half * between(work, 0.3, 0.7);
    body_plan *matrix = add_body(work);
    add_line(matrix, "floor", -half, -half);
    add_line(matrix, "end", half, -half);
    add_line(matrix, "top", half, half);
    add_line(matrix, "axis", -half, half);
    add_circle(matrix, "socket", 0, 0, radius);
    add_circle(add_body(work), "skin", 0, 0, radius);
    add_bond(work, (const char *const[]){"bond", "socket", "skin"}, false);
    work->plan.is_periodic = true;
    for (size_t k = 0; k < 3; k++) {
        work->plan.mean_strain[k] =
            k > 0 && chance(work, 0.3) ? NAN : work->jump / half * between(work, -10, 20);
    }
}

static void add_tail(draft *work, bond_plan *bond)
{
    double *values = bond->parameters;
    if (chance(work, 0.5)) {
        bond->law = ECBEM_LAW_EXPONENTIAL;
        return;
    }
    const double strength = values[ECBEM_NORMAL_STRENGTH];
    const double reach = values[ECBEM_FRACTURE_ENERGY] / strength;
    const double onset = strength / values[ECBEM_NORMAL_STIFFNESS];
    *bond = (bond_plan){bond->name,
                        bond->first,
                        bond->second,
                        ECBEM_LAW_TABULATED,
                        .parameters[ECBEM_FRICTION] = values[ECBEM_FRICTION],
                        .table = {onset, strength, onset + reach, strength * between(work, 0.05, 1),
                                  onset + reach * between(work, 1.5, 10), 0},
                        .has_gap = bond->has_gap};
}

/* Up to nine tenths of a plateau that leaves energy for softening at every mode ratio. */
static void add_plateau(draft *work, bond_plan *bond)
{
    double *values = bond->parameters;
    const double onset =
        fmax(pow(values[ECBEM_NORMAL_STRENGTH], 2) / values[ECBEM_NORMAL_STIFFNESS],
             pow(values[ECBEM_SHEAR_STRENGTH], 2) / values[ECBEM_TANGENTIAL_STIFFNESS]) /
        2;
    const double mode_1 = values[ECBEM_FRACTURE_ENERGY];
    const double mode_2 = values[ECBEM_FRACTURE_ENERGY_2];
    bond->law = ECBEM_LAW_TRAPEZOIDAL;
    values[ECBEM_PLATEAU] =
        between(work, 0.1, 0.9) * (1 - onset / (mode_2 > 0 ? fmin(mode_1, mode_2) : mode_1));
}

static void add_fatigue(draft *work, bond_plan *bond)
{
    double *values = bond->parameters;
    bond->damage_space = ECBEM_SPACE_DEFAULT;
    values[ECBEM_GRADIENT_FACTOR] = values[ECBEM_GRADIENT_EXPONENT] = 0;
    values[ECBEM_PARIS_COEFFICIENT] = work->length * spread(work, 0.01, 10);
    values[ECBEM_PARIS_EXPONENT] = between(work, 1, 6);
    values[ECBEM_FATIGUE_THRESHOLD] =
        chance(work, 0.3) ? values[ECBEM_FRACTURE_ENERGY] * spread(work, 0.01, 0.3) : 0;
    work->plan.cycling_from = 0.5;
}

static draft begin_with_defaults(uint64_t seed)
{
    draft work = begin_draft(seed);
    work.plan.discretisation = ECBEM_DISCRETISATION_GALERKIN;
    work.plan.scheme = ECBEM_SCHEME_LOCAL;
    work.plan.minimiser = ECBEM_MINIMISER_ACTIVE_SET;
    return work;
}

specimen specimen_random_features(uint64_t seed)
{
    draft work = begin_with_defaults(seed ^ 0x5bd1e995U);
    specimen *plan = &work.plan;
    plan->plane = chance(&work, 0.3) ? ECBEM_PLANE_GENERALISED_STRAIN : plan->plane;
    void (*const families[])(draft *) = {draw_stack, draw_cracked_junction, draw_gap, draw_cell};
    families[pick(&work, COUNT_OF(families))](&work);
    for (size_t k = 0; k < plan->body_count && !plan->is_periodic; k++) {
        plan->bodies[k].width = chance(&work, 0.3) ? plan->width * spread(&work, 0.3, 3) : 0;
    }
    for (bond_plan *bond = plan->bonds; bond < plan->bonds + plan->bond_count; bond++) {
        if (bond->law == ECBEM_LAW_BILINEAR && chance(&work, 0.8)) {
            add_tail(&work, bond);
        } else if (bond->law == ECBEM_LAW_BRITTLE && chance(&work, 0.5)) {
            add_fatigue(&work, bond);
        }
    }
    for (bond_plan *bond = plan->bonds; bond < plan->bonds + plan->bond_count; bond++) {
        if (bond->law == ECBEM_LAW_BILINEAR) {
            add_plateau(&work, bond);
        }
    }
    return work.plan;
}

static void draw_press_fit(draft *work)
{
    draw_gap(work);
    work->plan.bodies[1].strokes[0].from[1] *= -1;
    work->plan.bodies[1].strokes[1].from[1] *= either_way(work, 1);
    work->plan.bonds[0] = (bond_plan){"touch", "under", "over", ECBEM_LAW_CONTACT, .has_gap = true};
    work->plan.bonds[0].parameters[ECBEM_FRICTION] =
        chance(work, 0.5) ? between(work, 0.05, 0.8) : 0;
    work->plan.has_preload = true;
}

/* Glued to the rigid base, and delaminated from one end. */
static void draw_laminate(draft *work)
{
    static const char *const LAYUPS[] = {"[0/90]", "[0/45]s", "[+-30/90/0]"};
    const double height = work->thickness = fmax(work->thickness, work->length / 8);
    body_plan *strip = add_body(work);
    add_line(strip, "floor", 0, 0);
    add_line(strip, NULL, work->length, 0);
    add_line(strip, "top", work->length - height * between(work, 0, 1), height);
    add_line(strip, NULL, 0, height);
    strip->layup = LAYUPS[pick(work, COUNT_OF(LAYUPS))];
    strip->anisotropy = spread(work, 2, 15);
    strip->angle = 0;
    strip->crack = "slit";
    strip->crack_ends[1] = strip->crack_ends[3] = height / 2;
    strip->crack_ends[2] = work->length * between(work, 0.2, 0.7);
    add_bond(work, (const char *const[]){"seam", "slit", "slit"}, chance(work, 0.3));
    add_condition(strip, "floor", ECBEM_CONDITION_UX, 0);
    add_condition(strip, "floor", ECBEM_CONDITION_UY, 0);
    add_condition(strip, "top", ECBEM_CONDITION_MEAN_UX, work->jump * between(work, -10, 10));
    add_condition(strip, "top", ECBEM_CONDITION_MEAN_UY, work->jump * between(work, -3, 10));
}

specimen specimen_random_joints(uint64_t seed)
{
    draft work = begin_with_defaults(seed ^ 0x2c1b3c6dU);
    specimen *plan = &work.plan;
    void (*const families[])(draft *) = {draw_stack, draw_cracked_junction, draw_gap,
                                         draw_press_fit, draw_laminate};
    plan->rotations = chance(&work, 0.6) ? ECBEM_ROTATIONS_LARGE : ECBEM_ROTATIONS_SMALL;
    families[pick(&work, COUNT_OF(families))](&work);
    plan->bodies->yield_strength = work.young * work.jump / work.length * spread(&work, 1, 100);
    for (bond_plan *bond = plan->bonds; bond < plan->bonds + plan->bond_count; bond++) {
        bond->damage_space = bond->slip_space = ECBEM_SPACE_DEFAULT;
        bond->parameters[ECBEM_GRADIENT_FACTOR] = bond->parameters[ECBEM_GRADIENT_EXPONENT] = 0;
        if (bond->law == ECBEM_LAW_BILINEAR && chance(&work, 0.3)) {
            add_tail(&work, bond);
            bond->parameters[ECBEM_BK_EXPONENT] = bond->law == ECBEM_LAW_TABULATED
                                                      ? between(&work, 1, 3)
                                                      : bond->parameters[ECBEM_BK_EXPONENT];
        }
        if (bond->law > ECBEM_LAW_TIED && chance(&work, 0.5)) {
            bond->compression = ECBEM_COMPRESSION_ELASTIC;
        }
    }
    return work.plan;
}
