/* Adhesives, and the interfaces that use them. */
#include "input/sections.h"

#include <string.h>
#include <strings.h>

/* Follows ecbem_law. Those from ECBEM_LAW_ELASTIC on are the laws of adhesives. */
static const char *const LAWS[] = {"contact",      "tied",     "elastic", "brittle",
                                   "plastic-slip", "bilinear", NULL};

static const struct {
    const char *key;
    ecbem_parameter parameter;
} CONSTANTS[] = {
    {"normal_stiffness", ECBEM_NORMAL_STIFFNESS},
    {"tangential_stiffness", ECBEM_TANGENTIAL_STIFFNESS},
    {"fracture_energy", ECBEM_FRACTURE_ENERGY},
    {"fracture_energy_2", ECBEM_FRACTURE_ENERGY_2},
    {"bk_exponent", ECBEM_BK_EXPONENT},
    {"power_exponent", ECBEM_POWER_EXPONENT},
    {"mode_sensitivity", ECBEM_MODE_SENSITIVITY},
    {"yield_stress", ECBEM_YIELD_STRESS},
    {"hardening", ECBEM_HARDENING},
    {"normal_strength", ECBEM_NORMAL_STRENGTH},
    {"shear_strength", ECBEM_SHEAR_STRENGTH},
    {"gradient_factor", ECBEM_GRADIENT_FACTOR},
    {"gradient_exponent", ECBEM_GRADIENT_EXPONENT},
};

/* One interface of a set, while it is described. */
typedef struct bond {
    reader *in;
    ecbem_interfaces *set;
    const char *name;
} bond;

static void check(const bond *to, const node *at, ecbem_status status)
{
    check_interfaces(to->in, at, to->set, status);
}

static void set_constant(const bond *to, const node *value, ecbem_parameter parameter)
{
    if (value != NULL) {
        const double number = read_number(to->in, value);
        check(to, value, ecbem_interfaces_set_parameter(to->set, to->name, parameter, number));
    }
}

static ecbem_law read_law(reader *in, const node *adhesive)
{
    const char *keys[COUNT(CONSTANTS) + 5] = {"law", "layer", "damage_space", "slip_space"};
    for (size_t i = 0; i < COUNT(CONSTANTS); i++) {
        keys[4 + i] = CONSTANTS[i].key;
    }
    allow_keys(in, adhesive, keys);
    const node *law = require_key(in, adhesive, "law");
    return (ecbem_law)(ECBEM_LAW_ELASTIC + read_keyword(in, law, LAWS + ECBEM_LAW_ELASTIC));
}

static void read_layer(const bond *to, const node *layer)
{
    reader *in = to->in;
    allow_keys(in, layer, WORDS("young", "poisson", "thickness"));
    const double young = read_positive(in, require_key(in, layer, "young"));
    const double poisson = read_number(in, require_key(in, layer, "poisson"));
    const double thickness = read_positive(in, require_key(in, layer, "thickness"));
    check(to, layer, ecbem_interfaces_set_layer(to->set, to->name, young, poisson, thickness));
}

static void read_spaces(const bond *to, const node *adhesive)
{
    static const char *const spaces[] = {
        "default", "pointwise", "constant", "continuous-linear", "discontinuous-linear", NULL};
    const node *damage = node_field(adhesive, "damage_space");
    const node *slip = node_field(adhesive, "slip_space");
    if (damage != NULL || slip != NULL) {
        const ecbem_space of_damage = (ecbem_space)read_keyword(to->in, damage, spaces);
        const ecbem_space of_slip = (ecbem_space)read_keyword(to->in, slip, spaces);
        check(to, damage != NULL ? damage : slip,
              ecbem_interfaces_set_spaces(to->set, to->name, of_damage, of_slip));
    }
}

static void read_adhesive(const bond *to, const node *adhesive, ecbem_law law)
{
    reader *in = to->in;
    const node *layer = node_field(adhesive, "layer");
    exclude_keys(in, adhesive, "layer", WORDS("normal_stiffness", "tangential_stiffness"));
    if (layer != NULL) {
        read_layer(to, layer);
    }
    /* Plastic slip has no mode II constant: its hardening is fitted to give that toughness. */
    const node *fitted =
        law == ECBEM_LAW_PLASTIC_SLIP ? node_field(adhesive, "fracture_energy_2") : NULL;
    for (size_t i = 0; i < COUNT(CONSTANTS); i++) {
        const node *value = node_field(adhesive, CONSTANTS[i].key);
        set_constant(to, value == fitted ? NULL : value, CONSTANTS[i].parameter);
    }
    if (fitted != NULL) {
        exclude_keys(in, adhesive, "fracture_energy_2", WORDS("hardening"));
        const double mode_1 = read_positive(in, require_key(in, adhesive, "fracture_energy"));
        const double mode_2 = read_positive(in, fitted);
        check(to, fitted, ecbem_interfaces_fit_plastic_slip(to->set, to->name, mode_1, mode_2));
    }
    read_spaces(to, adhesive);
    check(to, adhesive, ecbem_interfaces_check(to->set, to->name));
}

static bool has_body(const model *problem, const char *name)
{
    for (size_t i = 0; i < problem->body_count; i++) {
        if (strcmp(problem->bodies[i], name) == 0) {
            return true;
        }
    }
    return false;
}

/* The name of an edge or a body, or NULL for the rigid base. */
static const char *read_side(reader *in, const model *problem, const node *side)
{
    const char *name = read_name(in, side);
    const bool known = has_edge(problem, NULL, name) || has_body(problem, name);
    const bool rigid = strcasecmp(name, "rigid") == 0;
    if (known && strcmp(name, "rigid") == 0) {
        refuse(in->file, side,
               "'rigid' means the rigid base; rename the edge or body of that name");
    } else if (!known && !rigid) {
        refuse_edge(in, problem, side, name, true);
    }
    return known ? name : NULL;
}

static void add_interface(const bond *to, const model *problem, const node *entry, ecbem_law law)
{
    reader *in = to->in;
    const node *between = require_key(in, entry, "between");
    if (between == NULL || between->kind != NODE_LIST || between->count != 2) {
        refuse(in->file, between,
               "expected two names: [edge, edge], [body, body] or [edge, rigid]");
        return;
    }
    const char *first = read_side(in, problem, between->items[0]);
    const char *second = read_side(in, problem, between->items[1]);
    if (first == NULL && second == NULL) {
        refuse(in->file, between, "both sides are rigid; name an edge in place of one");
    }
    check(to, between,
          ecbem_interfaces_add(to->set, to->name, law, first != NULL ? first : second,
                               first != NULL ? second : NULL));
}

static joint read_interface(const bond *to, const model *problem, const node *entry)
{
    reader *in = to->in;
    allow_keys(in, entry, WORDS("between", "adhesive", "tied", "friction", "initial_damage"));
    const node *adhesive = read_reference(in, node_field(entry, "adhesive"), "adhesives");
    ecbem_law law = adhesive != NULL ? read_law(in, adhesive) : ECBEM_LAW_CONTACT;
    if (read_flag(in, node_field(entry, "tied"), false)) {
        exclude_keys(in, entry, "tied", WORDS("adhesive", "friction", "initial_damage"));
        law = ECBEM_LAW_TIED;
    }
    add_interface(to, problem, entry, law);
    if (adhesive != NULL) {
        read_adhesive(to, adhesive, law);
    }
    set_constant(to, node_field(entry, "friction"), ECBEM_FRICTION);
    const node *damage = node_field(entry, "initial_damage");
    double uniform = 0;
    formula *varying = read_profile(in, damage, &uniform);
    if (varying != NULL) {
        check(to, damage,
              ecbem_interfaces_set_damage_profile(to->set, to->name, formula_evaluate, varying));
    } else {
        set_constant(to, damage, ECBEM_INITIAL_DAMAGE);
    }
    check(to, entry, ecbem_interfaces_check(to->set, to->name));
    return (joint){entry->key, LAWS[law], adhesive != NULL};
}

static ecbem_interfaces *new_set(void)
{
    ecbem_interfaces *set = NULL;
    if (ecbem_interfaces_create(&set) != ECBEM_OK) {
        out_of_memory();
    }
    return set;
}

/* Mistakes in an adhesive that no interface uses are found by trying it on one of its own. */
static void try_adhesive(reader *in, const node *adhesive)
{
    const bond scratch = {in, new_set(), adhesive->key};
    const ecbem_law law = read_law(in, adhesive);
    check(&scratch, adhesive, ecbem_interfaces_add(scratch.set, scratch.name, law, "edge", NULL));
    read_adhesive(&scratch, adhesive, law);
    ecbem_interfaces_destroy(scratch.set);
}

void read_joints(reader *in, model *problem)
{
    const node *adhesives = node_field(in->file->root, "adhesives");
    const node *section = node_field(in->file->root, "interfaces");
    const size_t adhesive_count = read_section(in, adhesives);
    problem->joint_count = read_section(in, section);
    problem->joints = POOL_NEW(in->file->memory, joint, problem->joint_count);
    ecbem_interfaces *set = new_set();
    for (size_t i = 0; i < problem->joint_count && reading(in); i++) {
        const bond to = {in, set, section->items[i]->key};
        problem->joints[i] = read_interface(&to, problem, section->items[i]);
    }
    check_solver(in, section, problem->solver, ecbem_solver_set_interfaces(problem->solver, set));
    ecbem_interfaces_destroy(set);
    for (size_t i = 0; i < adhesive_count && reading(in); i++) {
        if (!adhesives->items[i]->used) {
            try_adhesive(in, adhesives->items[i]);
            report_unused(in, adhesives->items[i]);
        }
    }
}
