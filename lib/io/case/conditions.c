/* Conditions on edges, linked loads and heating, with their histories. */
#include "io/case/sections.h"
#include "io/document/bounds.h"

#include <string.h>

/* Follows ecbem_condition. */
#define COMPONENT_KEYS "ux", "uy", "tx", "ty", "pressure", "mean_ux", "mean_uy"

/* A table, or else a sine. Conditions with equal histories share one, which is solved once. */
typedef struct load {
    const char *name;
    const node *history;
    size_t count;
    double *pairs;
    double frequency;
} load;

typedef struct loading {
    reader *in;
    case_file *problem;
    ecbem_subdomain *const *subdomains;
    bool *expands; /* for each body */
    size_t placements;
    size_t load_count;
    load *loads;
} loading;

static void read_table(reader *in, const node *history, load *table)
{
    table->count = history->count;
    table->pairs = POOL_NEW(in->file->memory, double, 2 * table->count);
    for (size_t i = 0; i < table->count; i++) {
        double *pair = table->pairs + 2 * i;
        read_pair(in, history->items[i], "[time, factor]", pair);
        if (i > 0 && pair[0] <= pair[-2]) {
            refuse(in->file, history->items[i], "time %g is not later than %g; times must rise",
                   pair[0], pair[-2]);
        }
    }
}

static bool same_history(const load *a, const load *b)
{
    bool same = a->count == b->count && a->frequency == b->frequency;
    for (size_t i = 0; same && i < 2 * a->count; i++) {
        same = a->pairs[i] == b->pairs[i];
    }
    return same;
}

/* The name of the condition's load; NULL for the default one, whose amplitude is the time. */
static const char *read_history(loading *all, const node *condition)
{
    reader *in = all->in;
    load fresh = {.history = node_field(condition, "history")};
    if (fresh.history == NULL) {
        return NULL;
    }
    if (fresh.history->kind == NODE_MAP) {
        allow_keys(in, fresh.history, WORDS("sine"));
        fresh.frequency = read_number(in, require_key(in, fresh.history, "sine"));
    } else if (fresh.history->count > 0) {
        read_table(in, fresh.history, &fresh);
    } else {
        refuse(in->file, fresh.history,
               "expected a table, [[time, factor], ...], or {sine: w}; "
               "without this key the factor is the time itself");
    }
    for (size_t i = 0; i < all->load_count; i++) {
        if (same_history(&all->loads[i], &fresh)) {
            return all->loads[i].name;
        }
    }
    fresh.name = pool_print(in->file->memory, "history %zu", all->load_count + 1);
    all->loads[all->load_count++] = fresh;
    return fresh.name;
}

static load_point *find_load_point(case_file *problem, const char *name, bool linked)
{
    for (size_t i = 0; i < problem->load_point_count; i++) {
        if (problem->load_points[i].linked == linked &&
            strcmp(problem->load_points[i].name, name) == 0) {
            return &problem->load_points[i];
        }
    }
    problem->load_points = pool_extend(problem->file.memory, problem->load_points,
                                       problem->load_point_count, sizeof(load_point));
    problem->load_points[problem->load_point_count] = (load_point){.name = name, .linked = linked};
    return &problem->load_points[problem->load_point_count++];
}

/* Lists the bodies that the condition's `body` names, or all of them, and returns their number. */
static size_t choose_bodies(loading *all, const node *condition, size_t *chosen)
{
    const node *names = node_field(condition, "body");
    const size_t name_count = one_or_more(all->in, names);
    for (size_t j = 0; j < name_count; j++) {
        (void)read_reference(all->in, one_of(names, j), "bodies");
    }
    size_t count = 0;
    for (size_t i = 0; i < all->problem->body_count; i++) {
        bool named = names == NULL;
        for (size_t j = 0; j < name_count && !named; j++) {
            named = strcmp(one_of(names, j)->scalar, all->problem->bodies[i]) == 0;
        }
        if (named) {
            chosen[count++] = i;
        }
    }
    if (count == 0) {
        refuse(all->in->file, names, "that body is omitted; remove the condition");
    }
    all->placements += count;
    if (all->placements > MAX_PLACEMENTS) {
        refuse(all->in->file, condition,
               "conditions times bodies pass the limit of %d; give each condition its 'body', or "
               "let edges share a name",
               MAX_PLACEMENTS);
    }
    return count;
}

/* Keeps those of the `count` bodies that have the edge, and returns their number. */
static size_t keep_bodies_with(const loading *all, const node *edge, size_t count, size_t *chosen)
{
    const char *name = read_name(all->in, edge);
    size_t kept = 0;
    for (size_t i = 0; i < count && reading(all->in); i++) {
        if (has_edge(all->problem, all->problem->bodies[chosen[i]], name)) {
            chosen[kept++] = chosen[i];
        }
    }
    if (kept == 0 && has_edge(all->problem, NULL, name)) {
        refuse(all->in->file, edge,
               "the edge '%s' is on none of the condition's bodies; check "
               "'body' and 'omit'",
               name);
    } else if (kept == 0) {
        refuse_edge(all->in, all->problem, edge, name, false);
    }
    return kept;
}

static void mark_driven(load_point *record, ecbem_condition kind)
{
    const bool along_y =
        kind == ECBEM_CONDITION_UY || kind == ECBEM_CONDITION_TY || kind == ECBEM_CONDITION_MEAN_UY;
    record->driven[0] |= !along_y;
    record->driven[1] |= along_y || kind == ECBEM_CONDITION_PRESSURE;
}

static void read_edge_condition(loading *all, const node *condition, size_t *bodies)
{
    static const char *const components[] = {COMPONENT_KEYS};
    reader *in = all->in;
    exclude_keys(in, condition, "edge", WORDS("name", "displacement"));
    const node *edge = require_key(in, condition, "edge");
    const size_t count = keep_bodies_with(all, edge, choose_bodies(all, condition, bodies), bodies);
    const char *load_name = read_history(all, condition);
    load_point *record = NULL;
    for (size_t k = 0; k < COUNT(components) && reading(in); k++) {
        const node *value = node_field(condition, components[k]);
        if (value == NULL) {
            continue;
        }
        const ecbem_condition kind = (ecbem_condition)k;
        double uniform = 0;
        formula *varying = read_profile(in, value, &uniform);
        record = find_load_point(all->problem, edge->scalar, false);
        if (varying != NULL || uniform != 0) {
            mark_driven(record, kind);
        }
        for (size_t i = 0; i < count; i++) {
            ecbem_subdomain *body = all->subdomains[bodies[i]];
            check_subdomain(
                in, value, body,
                varying == NULL
                    ? ecbem_subdomain_add_condition(body, edge->scalar, kind, uniform, load_name)
                    : ecbem_subdomain_add_varying_condition(body, edge->scalar, kind,
                                                            formula_evaluate, varying, load_name));
        }
    }
    if (record == NULL) {
        refuse(in->file, condition,
               "nothing is prescribed; add ux, uy, tx, ty, pressure, mean_ux "
               "or mean_uy");
    }
}

static bool expands(const node *root, const char *body)
{
    const node *reference = node_field(node_named(node_field(root, "bodies"), body), "material");
    const node *material = node_named(node_field(root, "materials"), reference->scalar);
    return node_field(material, "expansion") != NULL || node_field(material, "expansion_1") != NULL;
}

static void read_heating(loading *all, const node *condition, size_t *bodies)
{
    reader *in = all->in;
    exclude_keys(in, condition, "heating",
                 WORDS("edge", COMPONENT_KEYS, "linked", "name", "displacement"));
    const node *heating = node_field(condition, "heating");
    const double rise = read_number(in, heating);
    const char *load_name = read_history(all, condition);
    const size_t count = choose_bodies(all, condition, bodies);
    bool has_effect = false;
    for (size_t i = 0; i < count; i++) {
        ecbem_subdomain *body = all->subdomains[bodies[i]];
        check_subdomain(in, heating, body, ecbem_subdomain_add_heating(body, rise, load_name));
        has_effect = has_effect || all->expands[bodies[i]];
    }
    if (!has_effect) {
        warn_at(in->file, heating,
                "this has no effect, since no heated material has an 'expansion'");
    }
}

static void read_linked_load(loading *all, const node *condition)
{
    reader *in = all->in;
    exclude_keys(in, condition, "linked", WORDS("edge", "body", COMPONENT_KEYS));
    const char *name = read_name(in, require_key(in, condition, "name"));
    const double displacement = read_number(in, require_key(in, condition, "displacement"));
    const node *linked = node_field(condition, "linked");
    const size_t count = read_section(in, linked);
    const char **edges = POOL_NEW(in->file->memory, const char *, count);
    double *factors = POOL_NEW(in->file->memory, double, 2 * count);
    for (size_t i = 0; i < count && reading(in); i++) {
        edges[i] = linked->items[i]->key;
        if (!has_edge(all->problem, NULL, edges[i])) {
            refuse_edge(in, all->problem, linked->items[i], edges[i], false);
        }
        read_pair(in, linked->items[i], "[x, y]", factors + 2 * i);
    }
    const char *load_name = read_history(all, condition);
    if (reading(in)) {
        ecbem_solver *solver = all->problem->solver;
        check_solver(in, condition, solver,
                     ecbem_solver_add_linked_load(solver, name, count, edges, factors, displacement,
                                                  load_name));
        find_load_point(all->problem, name, true)->driven[0] = displacement != 0;
        for (size_t i = 0; i < count; i++) {
            (void)find_load_point(all->problem, edges[i], false);
        }
    }
}

static void hand_over(const loading *all)
{
    reader *in = all->in;
    ecbem_solver *solver = all->problem->solver;
    const node *bodies = node_field(in->file->root, "bodies");
    for (size_t i = 0; i < all->problem->body_count && reading(in); i++) {
        check_solver(in, node_named(bodies, all->problem->bodies[i]), solver,
                     ecbem_solver_add_subdomain(solver, all->subdomains[i]));
    }
    for (size_t i = 0; i < all->load_count && reading(in); i++) {
        const load *each = &all->loads[i];
        check_solver(in, each->history, solver,
                     each->count > 0
                         ? ecbem_solver_set_history(solver, each->name, each->count, each->pairs)
                         : ecbem_solver_set_sine_history(solver, each->name, each->frequency));
    }
}

void read_conditions(reader *in, case_file *problem, ecbem_subdomain *const *subdomains)
{
    pool *memory = in->file->memory;
    const node *section = require_key(in, in->file->root, "conditions");
    const size_t count = read_list(in, section, MAX_ENTRIES);
    if (count == 0) {
        refuse(in->file, section, "there is no condition; add one, as '- {edge: grip, ux: 1}'");
    }
    loading all = {in, problem, subdomains, POOL_NEW(memory, bool, problem->body_count),
                   .loads = POOL_NEW(memory, load, count)};
    for (size_t i = 0; i < problem->body_count && reading(in); i++) {
        all.expands[i] = expands(in->file->root, problem->bodies[i]);
    }
    size_t *bodies = POOL_NEW(memory, size_t, problem->body_count);
    for (size_t i = 0; i < count && reading(in); i++) {
        const node *condition = section->items[i];
        allow_keys(in, condition,
                   WORDS("edge", COMPONENT_KEYS, "history", "body", "heating", "name", "linked",
                         "displacement"));
        if (node_field(condition, "heating") != NULL) {
            read_heating(&all, condition, bodies);
        } else if (node_field(condition, "linked") != NULL) {
            read_linked_load(&all, condition);
        } else {
            read_edge_condition(&all, condition, bodies);
        }
    }
    hand_over(&all);
}
