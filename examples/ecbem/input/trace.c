/* From what the library says to the place in the case file that it speaks of. */
#include "input/sections.h"

#include <string.h>

static void check_status(document *file, const node *at, ecbem_status status, const char *message)
{
    if (status != ECBEM_OK && !failed(file->why)) {
        refuse(file, at, "%s", message);
        file->why->status = exit_status_of(status);
    }
}

void check_geometry(reader *in, const node *at, const ecbem_geometry *handle, ecbem_status status)
{
    check_status(in->file, at, status, ecbem_geometry_message(handle));
}

void check_subdomain(reader *in, const node *at, const ecbem_subdomain *handle, ecbem_status status)
{
    check_status(in->file, at, status, ecbem_subdomain_message(handle));
}

void check_interfaces(reader *in, const node *at, const ecbem_interfaces *handle,
                      ecbem_status status)
{
    check_status(in->file, at, status, ecbem_interfaces_message(handle));
}

void check_solver(reader *in, const node *at, const ecbem_solver *handle, ecbem_status status)
{
    check_status(in->file, at, status, ecbem_solver_message(handle));
}

static bool was_set(const node *value)
{
    bool found = value->setting != NULL;
    for (size_t i = 0; i < value->count && !found; i++) {
        found = was_set(value->items[i]);
    }
    return found;
}

void report_unused(reader *in, const node *definition)
{
    if (definition->used || !reading(in)) {
        return;
    }
    if (was_set(definition)) {
        refuse(in->file, definition,
               "nothing uses this, so --set would change nothing; check the "
               "name");
    } else {
        warn(in->file, definition, "nothing uses this");
    }
}

/* The last value under `within` that has the key `keyword` and is `name`. */
static const node *find_mention(const node *within, const char *keyword, const char *name)
{
    const node *value = node_field(within, keyword);
    if (value != NULL && strcmp(value->scalar, name) == 0) {
        return value;
    }
    const node *found = NULL;
    for (size_t i = within == NULL ? 0 : within->count; i-- > 0 && found == NULL;) {
        found = find_mention(within->items[i], keyword, name);
    }
    return found;
}

static bool ends_with(const char *start, const char *end, const char *words)
{
    const size_t length = strlen(words);
    return (size_t)(end - start) >= length && strncmp(end - length, words, length) == 0;
}

/* The library writes "interface 'joint'": the word before the quote tells the kind of name. */
static const node *find_named(const node *root, const char *message, const char *quote,
                              const char *name)
{
    const node *conditions = node_field(root, "conditions");
    if (ends_with(message, quote, "interface ") || ends_with(message, quote, "interfaces ")) {
        return node_named(node_field(root, "interfaces"), name);
    }
    if (ends_with(message, quote, "body ") || ends_with(message, quote, "bodies ")) {
        return node_named(node_field(root, "bodies"), name);
    }
    if (ends_with(message, quote, "load ")) {
        return find_mention(conditions, "name", name);
    }
    const node *condition = find_mention(conditions, "edge", name);
    return condition != NULL ? condition->parent
                             : find_mention(node_field(root, "bodies"), "name", name);
}

/* A constant of the interface's adhesive, if the message names one as "yield stress". */
static const node *find_constant(const node *root, const node *interface, const char *message,
                                 pool *memory)
{
    const node *reference = node_field(interface, "adhesive");
    const node *adhesive =
        reference == NULL ? NULL : node_named(node_field(root, "adhesives"), reference->scalar);
    for (size_t i = 0; adhesive != NULL && i < adhesive->count; i++) {
        char *words = pool_print(memory, "%s", adhesive->items[i]->key);
        char *gap = strchr(words, '_');
        if (gap != NULL) {
            *gap = ' ';
            if (strstr(message, words) != NULL) {
                return adhesive->items[i];
            }
        }
    }
    return interface;
}

static const node *find_subject(const document *file, const char *message)
{
    static const struct {
        const char *words;
        const char *section;
        const char *key;
    } settings[] = {
        {"fewer steps", "solve", "steps"},   {"end time", "solve", "end"},
        {"time step", "solve", "times"},     {"energetic", "solve", "scheme"},
        {"minimiser", "solve", "minimiser"}, {"memory", "solve", "memory_limit"},
        {"memory", "mesh", "size"},          {"memory", "mesh", "refinement"},
        {"larger size", "mesh", "size"},     {"larger size", "mesh", "refinement"},
    };
    for (size_t i = 0; i < COUNT(settings); i++) {
        const node *value =
            node_field(node_field(file->root, settings[i].section), settings[i].key);
        if (value != NULL && strstr(message, settings[i].words) != NULL) {
            return value;
        }
    }
    for (const char *quote = strchr(message, '\''); quote != NULL;
         quote = strchr(quote + 1, '\'')) {
        const char *name = pool_copy(file->memory, quote + 1, strcspn(quote + 1, "'"));
        const node *named = find_named(file->root, message, quote, name);
        if (named != NULL) {
            return find_constant(file->root, named, message, file->memory);
        }
    }
    return NULL;
}

void model_blame(model *problem, ecbem_status status)
{
    if (status != ECBEM_OK) {
        const char *message = ecbem_solver_message(problem->solver);
        const bool about_input = exit_status_of(status) == EXIT_BAD_INPUT;
        check_status(&problem->file, about_input ? find_subject(&problem->file, message) : NULL,
                     status, message);
    }
}

void model_trace_warnings(model *problem)
{
    const size_t count = model_statistic(problem, ECBEM_STATISTIC_WARNINGS);
    for (; problem->traced_warnings < count; problem->traced_warnings++) {
        const char *warning = "";
        (void)ecbem_solver_get_warning(problem->solver, problem->traced_warnings, &warning);
        warn(&problem->file, find_subject(&problem->file, warning), "%s", warning);
    }
}
