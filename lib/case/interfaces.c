/* Adhesives, and the interfaces that use them. */
#include "case/sections.h"

#include "case/document/spelling.h"
#include "interface/parameters.h"
#include "interface/tables.h"
#include "laws/paris.h"

#include <string.h>
#include <strings.h>

#define ADHESIVE_KEYS \
    "law", "layer", "opening", "sliding", "compression", "fatigue", "damage_space", "slip_space"

/* One interface of a set, while it is described. */
typedef struct interface_reader {
    reader *in;
    ecbem_interfaces *set;
    const char *name;
} interface_reader;

static void check(const interface_reader *to, const node *at, ecbem_status status)
{
    check_interfaces(to->in, at, to->set, status);
}

static void set_constant(const interface_reader *to, const node *value, ecbem_parameter parameter)
{
    if (value != NULL) {
        const double number = read_number(to->in, value);
        check(to, value, ecbem_interfaces_set_parameter(to->set, to->name, parameter, number));
    }
}

/* The parameter of that number, or NULL if it is not one that stands under an adhesive. */
static const law_parameter *adhesive_parameter(size_t number)
{
    const law_parameter *parameter = law_parameter_of_any((ecbem_parameter)number);
    for (const law_parameter *const *each = PARAMETERS(STATE_OF_FACES, PARIS_LAW); *each != NULL;
         each++) {
        parameter = parameter == *each ? NULL : parameter;
    }
    return parameter;
}

/* Refuses a key that is near that of a parameter, with what the parameter means. */
static void refuse_misspelt(reader *in, const node *item, const char *const *keys)
{
    for (const char *const *key = keys; *key != NULL; key++) {
        if (strcasecmp(*key, item->key) == 0) {
            return;
        }
    }
    spelling guess = {.written = item->key};
    for (; *keys != NULL; keys++) {
        spelling_consider(&guess, *keys);
    }
    const bool is_misspelt = strchr(item->key, ':') == NULL;
    for (size_t i = 0; is_misspelt && i < PARAMETER_COUNT; i++) {
        const law_parameter *meant = adhesive_parameter(i);
        if (meant != NULL && meant->key == spelling_match(&guess)) {
            refuse(in->file, item, "unknown key; did you mean '%s'? %s", meant->key,
                   meant->sentence);
        }
    }
}

static void allow_adhesive_keys(reader *in, const node *definition)
{
    static const char *const common[] = {ADHESIVE_KEYS};
    const char *keys[COUNT(common) + PARAMETER_COUNT + 1] = {ADHESIVE_KEYS};
    for (size_t i = 0, count = COUNT(common); i < PARAMETER_COUNT; i++) {
        const law_parameter *parameter = adhesive_parameter(i);
        if (parameter != NULL) {
            keys[count++] = parameter->key;
        }
    }
    for (size_t i = 0; definition->kind == NODE_MAP && i < definition->count && i < COUNT(keys);
         i++) {
        refuse_misspelt(in, definition->items[i], keys);
    }
    allow_keys(in, definition, keys);
}

/* Among the laws with that kind of bond, number `index` from 0, or NULL. */
static const law *find_law(bond_kind bond, size_t index)
{
    for (size_t i = 0; i < LAW_COUNT; i++) {
        if (LAWS[i]->bond == bond && index-- == 0) {
            return LAWS[i];
        }
    }
    return NULL;
}

static const law *read_law(reader *in, const node *definition)
{
    allow_adhesive_keys(in, definition);
    const char **names = ARENA_NEW(in->file->memory, const char *, LAW_COUNT + 1);
    const law *each = NULL;
    for (size_t i = 0; names != NULL && (each = find_law(BOND_ADHESIVE, i)) != NULL; i++) {
        names[i] = each->name;
    }
    return find_law(BOND_ADHESIVE,
                    (size_t)read_keyword(in, require_key(in, definition, "law"), names));
}

static void read_layer(const interface_reader *to, const node *layer)
{
    reader *in = to->in;
    allow_keys(in, layer, WORDS("young", "poisson", "thickness"));
    const double young = read_positive(in, require_key(in, layer, "young"));
    const double poisson = read_number(in, require_key(in, layer, "poisson"));
    const double thickness = read_positive(in, require_key(in, layer, "thickness"));
    check(to, layer, ecbem_interfaces_set_layer(to->set, to->name, young, poisson, thickness));
}

static void read_spaces(const interface_reader *to, const node *definition)
{
    static const char *const spaces[] = {
        "default", "pointwise", "constant", "continuous-linear", "discontinuous-linear", NULL};
    const node *damage = node_field(definition, "damage_space");
    const node *slip = node_field(definition, "slip_space");
    if (damage != NULL || slip != NULL) {
        const ecbem_space of_damage = (ecbem_space)read_keyword(to->in, damage, spaces);
        const ecbem_space of_slip = (ecbem_space)read_keyword(to->in, slip, spaces);
        check(to, damage != NULL ? damage : slip,
              ecbem_interfaces_set_spaces(to->set, to->name, of_damage, of_slip));
    }
}

static traction_table read_table(reader *in, const node *rows)
{
    size_t count;
    const double *pairs = read_pairs(in, rows, MOST_TABLE_ROWS, "[jump, traction]", &count);
    const traction_table table = {count, pairs};
    size_t row;
    message why;
    if (reading(in) && table_check(table, &row, &why) != ECBEM_OK) {
        refuse(in->file, row < count ? rows->items[row] : rows, "%s", why.text);
    }
    return table;
}

static void read_tables(const interface_reader *to, const node *definition, const law *rules)
{
    const node *given =
        node_field(definition, node_field(definition, "opening") != NULL ? "opening" : "sliding");
    if (given != NULL || rules->read_tables != NULL) {
        const traction_table opening =
            read_table(to->in, require_key(to->in, definition, "opening"));
        const traction_table sliding =
            read_table(to->in, require_key(to->in, definition, "sliding"));
        check(to, given,
              ecbem_interfaces_set_tables(to->set, to->name, opening.count, opening.pairs,
                                          sliding.count, sliding.pairs));
    }
}

static void read_fatigue(const interface_reader *to, const node *fatigue)
{
    allow_keys(to->in, fatigue,
               WORDS(PARIS_COEFFICIENT.key, PARIS_EXPONENT.key, PARIS_COEFFICIENT_2.key,
                     PARIS_EXPONENT_2.key, FATIGUE_THRESHOLD.key));
    (void)require_key(to->in, fatigue, PARIS_COEFFICIENT.key);
    (void)require_key(to->in, fatigue, PARIS_EXPONENT.key);
    for (const law_parameter *const *each = PARAMETERS(PARIS_LAW); *each != NULL; each++) {
        set_constant(to, node_field(fatigue, (*each)->key), (*each)->number);
    }
}

static void refuse_missing(reader *in, const node *definition, const law_parameter *parameter)
{
    refuse(in->file, definition, "the key '%s' is missing; add it. %s", parameter->key,
           parameter->sentence);
}

/* The law finds the constants that give the two toughnesses. It may not overrule the file. */
static void fit_constants(reader *in, const node *definition, interface_entry *entry)
{
    const node *mode_1 = node_field(definition, FRACTURE_ENERGY.key);
    const node *mode_2 = node_field(definition, FRACTURE_ENERGY_2.key);
    if (mode_1 == NULL) {
        refuse_missing(in, definition, &FRACTURE_ENERGY);
    }
    const double opening = read_positive(in, mode_1);
    const double shear = read_positive(in, mode_2);
    const interface_entry given = *entry;
    message why;
    case_relay_status(in->file, mode_2, parameters_fit_toughness(entry, opening, shear, &why),
                      why.text);
    for (size_t i = 0; i < PARAMETER_COUNT; i++) {
        if (given.is_set[i] && given.values[i] != entry->values[i]) {
            exclude_keys(in, definition, FRACTURE_ENERGY_2.key,
                         WORDS(law_parameter_of_any((ecbem_parameter)i)->key));
        }
    }
}

static void read_constants(const interface_reader *to, const node *definition,
                           interface_entry *entry)
{
    const node *fitted =
        entry->law->fit_toughness != NULL ? node_field(definition, FRACTURE_ENERGY_2.key) : NULL;
    for (size_t i = 0; i < PARAMETER_COUNT; i++) {
        const law_parameter *parameter = adhesive_parameter(i);
        const node *value = parameter == NULL ? NULL : node_field(definition, parameter->key);
        set_constant(to, value == fitted ? NULL : value, (ecbem_parameter)i);
    }
    if (fitted != NULL) {
        fit_constants(to->in, definition, entry);
    }
    for (const law_parameter *const *each = entry->law->needed; each != NULL && *each != NULL;
         each++) {
        if (!entry->is_set[(*each)->number]) {
            refuse_missing(to->in, definition, *each);
        }
    }
}

static void read_adhesive(const interface_reader *to, const node *definition)
{
    interface_entry *entry = NULL;
    if (reading(to->in)) {
        check(to, definition, interface_entry_find(to->set, to->name, &entry));
    }
    if (!reading(to->in)) {
        return;
    }
    const node *layer = node_field(definition, "layer");
    exclude_keys(to->in, definition, "layer",
                 WORDS(NORMAL_STIFFNESS.key, TANGENTIAL_STIFFNESS.key));
    if (layer != NULL) {
        read_layer(to, layer);
    }
    read_constants(to, definition, entry);
    read_tables(to, definition, entry->law);
    read_fatigue(to, node_field(definition, "fatigue"));
    read_spaces(to, definition);
    const node *compression = node_field(definition, "compression");
    const int kind = read_keyword(to->in, compression, WORDS("rigid", "elastic"));
    check(to, compression,
          ecbem_interfaces_set_compression(to->set, to->name, (ecbem_compression)kind));
    check(to, definition, ecbem_interfaces_check(to->set, to->name));
}

bool has_body(reader *in, const char *name)
{
    const node *body = node_named(node_field(in->file->root, "bodies"), name);
    return body != NULL && !read_flag(in, node_field(body, "omit"), false);
}

/* The name of an edge or a body, or NULL for the rigid base. */
static const char *read_side(reader *in, const case_file *problem, const node *side)
{
    const char *name = read_name(in, side);
    const bool known = has_body(in, name) || has_edge(problem, NULL, name);
    const bool rigid = strcasecmp(name, "rigid") == 0;
    if (known && strcmp(name, "rigid") == 0) {
        refuse(in->file, side,
               "'rigid' means the rigid base; rename the edge or body of that name");
    } else if (!known && !rigid) {
        refuse_edge(in, problem, side, name, true);
    }
    return known ? name : NULL;
}

static void add_interface(const interface_reader *to, const case_file *problem, const node *entry,
                          const law *rules)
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
    const char *const *faces = problem->layer_faces + 2 * entry->place;
    if (faces[0] != NULL) {
        check(to, between,
              ecbem_interfaces_add(to->set, to->name, rules->number, faces[0], faces[1]));
        check(to, between, ecbem_interfaces_allow_gap(to->set, to->name));
        return;
    }
    check(to, between,
          ecbem_interfaces_add(to->set, to->name, rules->number, first != NULL ? first : second,
                               first != NULL ? second : NULL));
}

static case_interface read_interface(const interface_reader *to, const case_file *problem,
                                     const node *entry)
{
    reader *in = to->in;
    allow_keys(
        in, entry,
        WORDS("between", "adhesive", "tied", "gap", "width", FRICTION.key, INITIAL_DAMAGE.key));
    const node *definition = read_reference(in, node_field(entry, "adhesive"), "adhesives");
    const law *rules = definition != NULL ? read_law(in, definition) : find_law(BOND_NONE, 0);
    if (read_flag(in, node_field(entry, "tied"), false)) {
        exclude_keys(in, entry, "tied", WORDS("adhesive", FRICTION.key, INITIAL_DAMAGE.key));
        rules = find_law(BOND_PERFECT, 0);
    }
    add_interface(to, problem, entry, rules);
    if (definition != NULL) {
        read_adhesive(to, definition);
    }
    const node *gap = node_field(entry, "gap");
    const node *width = node_field(entry, "width");
    check(to, gap,
          read_flag(in, gap, false) ? ecbem_interfaces_allow_gap(to->set, to->name) : ECBEM_OK);
    check(to, width,
          width != NULL ? ecbem_interfaces_set_width(to->set, to->name, read_positive(in, width))
                        : ECBEM_OK);
    set_constant(to, node_field(entry, FRICTION.key), ECBEM_FRICTION);
    const node *damage = node_field(entry, INITIAL_DAMAGE.key);
    double uniform = 0;
    formula *varying = read_profile(in, damage, &uniform);
    if (varying != NULL) {
        check(to, damage,
              ecbem_interfaces_set_damage_profile(to->set, to->name, formula_evaluate, varying));
    } else {
        set_constant(to, damage, ECBEM_INITIAL_DAMAGE);
    }
    check(to, entry, ecbem_interfaces_check(to->set, to->name));
    case_interface made = {entry->key, rules->name, definition != NULL, {INFINITY, INFINITY}};
    for (size_t mode = 0; mode < 2; mode++) {
        (void)ecbem_interfaces_get_toughness(to->set, to->name, (double)mode * M_PI_2,
                                             &made.toughness[mode]);
    }
    return made;
}

/* Mistakes in an adhesive that no interface uses are found by trying it on one of its own. */
static void try_adhesive(reader *in, const node *definition)
{
    interface_reader to = {in, .name = definition->key};
    require_memory(in, ecbem_interfaces_create(&to.set));
    const law *rules = read_law(in, definition);
    check(&to, definition, ecbem_interfaces_add(to.set, to.name, rules->number, "edge", NULL));
    read_adhesive(&to, definition);
    ecbem_interfaces_destroy(to.set);
}

void read_interfaces(reader *in, case_file *problem)
{
    const node *adhesives = node_field(in->file->root, "adhesives");
    const node *section = node_field(in->file->root, "interfaces");
    const size_t adhesive_count = read_section(in, adhesives);
    const size_t stated = read_section(in, section);
    problem->record.interface_count = stated + problem->tie_count;
    problem->record.interfaces =
        ARENA_NEW(in->file->memory, case_interface, problem->record.interface_count);
    ecbem_interfaces *set = NULL;
    require_memory(in, ecbem_interfaces_create(&set));
    for (size_t i = 0; i < stated && reading(in); i++) {
        const interface_reader to = {in, set, section->items[i]->key};
        problem->record.interfaces[i] = read_interface(&to, problem, section->items[i]);
    }
    for (size_t i = 0; i < problem->tie_count && reading(in); i++) {
        const law *tie = find_law(BOND_PERFECT, 0);
        const char *name = problem->ties[i];
        check_interfaces(in, section, set,
                         ecbem_interfaces_add(set, name, tie->number, name, name));
        problem->record.interfaces[stated + i] =
            (case_interface){name, tie->name, false, {INFINITY, INFINITY}};
    }
    check_solver(in, section, problem->record.solver,
                 ecbem_solver_set_interfaces(problem->record.solver, set));
    ecbem_interfaces_destroy(set);
    for (size_t i = 0; i < adhesive_count && reading(in); i++) {
        if (!adhesives->items[i]->used) {
            try_adhesive(in, adhesives->items[i]);
            report_unused(in, adhesives->items[i]);
        }
    }
}
