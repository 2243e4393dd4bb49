#include "guest/specimen.h"

#include <math.h>
#include <stdio.h>

typedef struct handles {
    ecbem_geometry *geometry;
    ecbem_subdomain *subdomains[MOST_BODIES];
    ecbem_interfaces *interfaces;
} handles;

static bool gives_up;
static size_t shortages;

bool host_retries(void)
{
    shortages++;
    return !gives_up;
}

size_t host_set_retries(bool retries)
{
    const size_t count = shortages;
    shortages = 0;
    gives_up = !retries;
    return count;
}

static ecbem_status draw_body(const body_plan *body, ecbem_geometry *geometry)
{
    PERSIST(ecbem_geometry_begin_body(geometry, body->name));
    for (const stroke *edge = body->strokes; edge < body->strokes + body->stroke_count; edge++) {
        PERSIST(edge->begins_loop ? ecbem_geometry_begin_loop(geometry) : ECBEM_OK);
        PERSIST(edge->is_arc
                    ? ecbem_geometry_add_arc(geometry, edge->name, edge->from[0], edge->from[1],
                                             edge->centre[0], edge->centre[1])
                    : ecbem_geometry_add_line(geometry, edge->name, edge->from[0], edge->from[1]));
        PERSIST(ecbem_geometry_add_edge_name(geometry, body->outline));
        if (edge->elements > 0) {
            PERSIST(ecbem_geometry_set_edge_elements(geometry, NULL, edge->elements));
        }
    }
    if (body->layup != NULL) {
        PERSIST(ecbem_geometry_set_layup(geometry, body->name, body->layup, body->strokes->name));
    }
    PERSIST(body->crack == NULL
                ? ECBEM_OK
                : ecbem_geometry_add_crack(geometry, body->name, body->crack, 2, body->crack_ends));
    return ECBEM_OK;
}

static ecbem_status draw(const specimen *plan, ecbem_geometry **geometry)
{
    PERSIST(ecbem_geometry_create(geometry));
    PERSIST(ecbem_geometry_set_order(*geometry, plan->order));
    PERSIST(ecbem_geometry_set_discretisation(*geometry, plan->discretisation));
    if (plan->mesh_size > 0) {
        PERSIST(ecbem_geometry_set_mesh_size(*geometry, plan->mesh_size));
    }
    for (size_t index = 0; index < plan->body_count; index++) {
        PASS_UP(draw_body(&plan->bodies[index], *geometry));
    }
    return ECBEM_OK;
}

static ecbem_status describe_body(const body_plan *body, ecbem_subdomain *subdomain)
{
    if (body->anisotropy == 0) {
        PERSIST(ecbem_subdomain_set_isotropic(subdomain, body->young, body->poisson));
    } else {
        const double young[3] = {body->anisotropy * body->young, body->young, body->young};
        const double poisson[3] = {body->poisson, body->poisson, body->poisson};
        PERSIST(ecbem_subdomain_set_orthotropic(subdomain, young, poisson, 0.375 * body->young,
                                                body->angle));
    }
    if (body->layup != NULL) {
        PERSIST(ecbem_subdomain_set_ply(subdomain, 0.375 * body->young, 0.25 * body->young, 0));
    }
    if (body->yield_strength > 0) {
        PERSIST(ecbem_subdomain_set_yield_strength(subdomain, body->yield_strength));
    }
    if (body->thermal_strain != 0) {
        const double strain = body->thermal_strain;
        PERSIST(ecbem_subdomain_set_expansion(subdomain, (double[]){strain, strain, strain}));
        PERSIST(ecbem_subdomain_add_heating(subdomain, 1, "heat"));
    }
    if (body->weight[0] != 0 || body->weight[1] != 0) {
        PERSIST(ecbem_subdomain_add_body_force(subdomain, body->weight, NULL));
    }
    PERSIST(body->width == 0 ? ECBEM_OK : ecbem_subdomain_set_width(subdomain, body->width));
    for (size_t k = 0; k < body->condition_count; k++) {
        const condition_plan acting = body->conditions[k];
        PERSIST(ecbem_subdomain_add_condition(subdomain, acting.edge, acting.kind, acting.value,
                                              acting.load));
    }
    return ECBEM_OK;
}

static double flaws(double x, double y, void *context)
{
    const double *wavenumber = context;
    return fmin(1, fmax(0, 1.5 * sin(*wavenumber * (x + y))));
}

static ecbem_status describe_bond(bond_plan *bond, ecbem_interfaces *interfaces)
{
    PERSIST(ecbem_interfaces_add(interfaces, bond->name, bond->law, bond->first, bond->second));
    for (int k = 0; k < PARAMETERS; k++) {
        if (bond->parameters[k] != 0 ||
            (k == ECBEM_HARDENING && bond->law == ECBEM_LAW_PLASTIC_SLIP)) {
            PERSIST(ecbem_interfaces_set_parameter(interfaces, bond->name, (ecbem_parameter)k,
                                                   bond->parameters[k]));
        }
    }
    if (bond->damage_space != ECBEM_SPACE_DEFAULT || bond->slip_space != ECBEM_SPACE_DEFAULT) {
        PERSIST(ecbem_interfaces_set_spaces(interfaces, bond->name, bond->damage_space,
                                            bond->slip_space));
    }
    if (bond->law == ECBEM_LAW_TABULATED) {
        PERSIST(ecbem_interfaces_set_tables(interfaces, bond->name, TABLE_PAIRS, bond->table,
                                            TABLE_PAIRS, bond->table));
    }
    PERSIST(bond->has_gap ? ecbem_interfaces_allow_gap(interfaces, bond->name) : ECBEM_OK);
    if (bond->compression != ECBEM_COMPRESSION_RIGID) {
        PERSIST(ecbem_interfaces_set_compression(interfaces, bond->name, bond->compression));
    }
    if (bond->flaw_wavenumber != 0) {
        PERSIST(ecbem_interfaces_set_damage_profile(interfaces, bond->name, flaws,
                                                    &bond->flaw_wavenumber));
    }
    return ECBEM_OK;
}

static ecbem_status hold_preloads(const body_plan *body, ecbem_solver *solver)
{
    if (body->thermal_strain != 0) {
        PERSIST(ecbem_solver_set_amplitude(solver, "heat", 1));
    }
    for (size_t k = 0; k < body->condition_count; k++) {
        if (body->conditions[k].load != NULL) {
            PERSIST(ecbem_solver_set_amplitude(solver, body->conditions[k].load, 1));
        }
    }
    return ECBEM_OK;
}

static ecbem_status make_periodic(const specimen *plan, ecbem_solver *solver)
{
    double strain[3] = {0};
    PERSIST(ecbem_solver_set_periodic(solver, 2, (const char *[]){"axis", "end", "floor", "top"}));
    for (size_t k = 0; k < 3; k++) {
        if (isnan(plan->mean_strain[k])) {
            PERSIST(ecbem_solver_free_mean_strain(solver, (ecbem_component)k));
        } else {
            strain[k] = plan->mean_strain[k];
        }
    }
    PERSIST(ecbem_solver_add_mean_strain(solver, strain, NULL));
    return ECBEM_OK;
}

static ecbem_status configure(const specimen *plan, ecbem_solver *solver)
{
    if (plan->lever_edge != NULL) {
        PERSIST(ecbem_solver_add_linked_load(solver, "lever", 1, &plan->lever_edge,
                                             plan->lever_factors, plan->lever_displacement, NULL));
    }
    PASS_UP(plan->is_periodic ? make_periodic(plan, solver) : ECBEM_OK);
    PERSIST(plan->cycling_from == 0 ? ECBEM_OK
                                    : ecbem_solver_set_cycling(solver, plan->cycling_from, 0.25));
    PERSIST(ecbem_solver_set_width(solver, plan->width));
    PERSIST(ecbem_solver_set_scheme(solver, plan->scheme));
    PERSIST(ecbem_solver_set_rotations(solver, plan->rotations));
    PERSIST(ecbem_solver_set_back_end(solver, plan->back_end));
    PERSIST(ecbem_solver_set_minimisers(solver, plan->minimiser, plan->damage_minimiser));
    if (plan->turn_count > 0) {
        PERSIST(ecbem_solver_set_history(solver, NULL, plan->turn_count, plan->turns));
    }
    for (size_t index = 0; plan->has_preload && index < plan->body_count; index++) {
        PASS_UP(hold_preloads(&plan->bodies[index], solver));
    }
    return ECBEM_OK;
}

static ecbem_status build(specimen *plan, handles *made, ecbem_solver **solver)
{
    PERSIST(ecbem_solver_create(solver));
    PASS_UP(draw(plan, &made->geometry));
    for (size_t index = 0; index < plan->body_count; index++) {
        ecbem_subdomain **subdomain = &made->subdomains[index];
        PERSIST(ecbem_subdomain_create(made->geometry, plan->bodies[index].name, subdomain));
        PERSIST(ecbem_subdomain_set_plane(*subdomain, plan->plane));
        PASS_UP(describe_body(&plan->bodies[index], *subdomain));
        PERSIST(ecbem_solver_add_subdomain(*solver, *subdomain));
    }
    PERSIST(ecbem_interfaces_create(&made->interfaces));
    for (size_t index = 0; index < plan->bond_count; index++) {
        PASS_UP(describe_bond(&plan->bonds[index], made->interfaces));
    }
    PERSIST(ecbem_solver_set_interfaces(*solver, made->interfaces));
    return configure(plan, *solver);
}

ecbem_status specimen_build(specimen *plan, ecbem_solver **solver)
{
    handles made = {0};
    *solver = NULL;
    const ecbem_status status = build(plan, &made, solver);
    const bool is_unexpected = status != ECBEM_OK && status != ECBEM_ERROR_MEMORY;
    if (is_unexpected) {
        (void)fprintf(stderr, "%s%s%s\n", ecbem_geometry_message(made.geometry),
                      ecbem_interfaces_message(made.interfaces), ecbem_solver_message(*solver));
    }
    ecbem_geometry_destroy(made.geometry);
    for (size_t index = 0; index < MOST_BODIES; index++) {
        (void)fputs(is_unexpected ? ecbem_subdomain_message(made.subdomains[index]) : "", stderr);
        ecbem_subdomain_destroy(made.subdomains[index]);
    }
    ecbem_interfaces_destroy(made.interfaces);
    return status;
}

static bond_plan strip_bond(ecbem_law law)
{
    bond_plan bond = {.name = "bond", .first = "glued", .law = law};
    double *values = bond.parameters;
    if (law == ECBEM_LAW_CONTACT) {
        values[ECBEM_FRICTION] = 0.25;
    } else if (law != ECBEM_LAW_TIED) {
        values[ECBEM_NORMAL_STIFFNESS] = 2000;
        values[ECBEM_TANGENTIAL_STIFFNESS] = 500;
        values[ECBEM_FRACTURE_ENERGY] = law == ECBEM_LAW_ELASTIC ? 0 : 0.25;
    }
    if (law == ECBEM_LAW_PLASTIC_SLIP) {
        values[ECBEM_YIELD_STRESS] = 10;
        values[ECBEM_HARDENING] = 200;
    }
    if (law == ECBEM_LAW_BILINEAR) {
        values[ECBEM_NORMAL_STRENGTH] = 16;
        values[ECBEM_SHEAR_STRENGTH] = 8;
    }
    return bond;
}

specimen specimen_strip(ecbem_law law, ecbem_scheme scheme)
{
    const body_plan strip = {
        .name = "strip",
        .outline = "outline",
        .stroke_count = 5,
        .strokes = {{.name = "glued", .from = {0, 0}, .elements = 6},
                    {.from = {18, 0}, .elements = 1},
                    {.name = "grip", .from = {20, 0}, .elements = 1},
                    {.name = "top", .from = {20, 1}, .elements = 4},
                    {.from = {0, 1}, .elements = 1}},
        .young = 5000,
        .poisson = 0.25,
        .condition_count = 3,
        .conditions = {{"grip", ECBEM_CONDITION_UX, 0.125, NULL},
                       {"grip", ECBEM_CONDITION_UY, 0.25, NULL},
                       {"top", ECBEM_CONDITION_PRESSURE, 0.125, "press"}},
    };
    return (specimen){.body_count = 1,
                      .bodies = {strip},
                      .bond_count = 1,
                      .bonds = {strip_bond(law)},
                      .order = 2,
                      .width = 3,
                      .scheme = scheme,
                      .steps = 8};
}

specimen specimen_automatic(ecbem_law law)
{
    specimen plan = specimen_strip(law, ECBEM_SCHEME_LOCAL);
    plan.order = 3;
    for (size_t k = 0; k < plan.bodies[0].stroke_count; k++) {
        plan.bodies[0].strokes[k].elements = 0;
    }
    return plan;
}

specimen specimen_paper(ecbem_law law)
{
    specimen plan = specimen_strip(law, ECBEM_SCHEME_ENERGETIC);
    plan.discretisation = ECBEM_DISCRETISATION_PAPER;
    plan.order = 1;
    plan.bodies[0].conditions[0].value = 0.25;
    plan.bodies[0].conditions[1].value = 0.0625;
    return plan;
}

static void print_body(const body_plan *body)
{
    printf("body %s: young %g, poisson %g, anisotropy %g at %g, thermal strain %g\n", body->name,
           body->young, body->poisson, body->anisotropy, body->angle, body->thermal_strain);
    printf("  weight (%g, %g), width %g, crack from (%g, %g) to (%g, %g)\n", body->weight[0],
           body->weight[1], body->width, body->crack_ends[0], body->crack_ends[1],
           body->crack_ends[2], body->crack_ends[3]);
    for (const stroke *edge = body->strokes; edge < body->strokes + body->stroke_count; edge++) {
        printf("  %s %s from (%g, %g), %zu elements\n", edge->is_arc ? "arc" : "line",
               edge->name == NULL ? "-" : edge->name, edge->from[0], edge->from[1], edge->elements);
    }
    static const char *const KINDS[] = {"ux",      "uy",      "tx", "ty", "pressure",
                                        "mean ux", "mean uy", "fx", "fy"};
    for (size_t k = 0; k < body->condition_count; k++) {
        printf("  %s = %g on %s\n", KINDS[body->conditions[k].kind], body->conditions[k].value,
               body->conditions[k].edge);
    }
}

static void print_bond(const bond_plan *bond)
{
    static const char *const LAWS[] = {"contact",      "tied",       "elastic",   "brittle",
                                       "plastic slip", "bilinear",   "tabulated", "exponential",
                                       "user",         "trapezoidal"};
    static const char *const NAMES[PARAMETERS] = {"kn",
                                                  "kt",
                                                  "G_I",
                                                  "G_II",
                                                  "BK",
                                                  "power",
                                                  "sensitivity",
                                                  "yield",
                                                  "hardening",
                                                  "normal strength",
                                                  "shear strength",
                                                  "friction",
                                                  "gradient",
                                                  "exponent",
                                                  "initial damage",
                                                  "Paris C",
                                                  "Paris m",
                                                  "Paris C II",
                                                  "Paris m II",
                                                  "threshold",
                                                  "mixity length",
                                                  "states",
                                                  "slope",
                                                  "plateau"};
    printf("interface %s: %s, spaces %d and %d%s", bond->name, LAWS[bond->law],
           (int)bond->damage_space, (int)bond->slip_space,
           bond->flaw_wavenumber != 0 ? ", flawed" : "");
    for (size_t k = 0; k < PARAMETERS; k++) {
        if (bond->parameters[k] != 0) {
            printf(", %s %g", NAMES[k], bond->parameters[k]);
        }
    }
    printf("\n");
}

void specimen_print(const specimen *plan)
{
    for (size_t index = 0; index < plan->body_count; index++) {
        print_body(&plan->bodies[index]);
    }
    for (size_t index = 0; index < plan->bond_count; index++) {
        print_bond(&plan->bonds[index]);
    }
    printf("rotations %d, plane %d, mean strain (%g, %g, %g), cycling from %g\n",
           (int)plan->rotations, (int)plan->plane, plan->mean_strain[0], plan->mean_strain[1],
           plan->mean_strain[2], plan->cycling_from);
    if (plan->lever_edge != NULL) {
        printf("lever on %s: (%g, %g) moves by %g\n", plan->lever_edge, plan->lever_factors[0],
               plan->lever_factors[1], plan->lever_displacement);
    }
    printf("%s, %s of order %zu and size %g, minimisers %d and %d, %zu steps%s",
           plan->scheme == ECBEM_SCHEME_LOCAL ? "local" : "energetic",
           plan->discretisation == ECBEM_DISCRETISATION_PAPER ? "collocation" : "Galerkin",
           plan->order, plan->mesh_size, (int)plan->minimiser, (int)plan->damage_minimiser,
           plan->steps, plan->has_preload ? ", preloaded" : "");
    for (size_t k = 0; k < plan->turn_count; k++) {
        printf(", %g at %g", plan->turns[2 * k + 1], plan->turns[2 * k]);
    }
    printf("\n");
}
