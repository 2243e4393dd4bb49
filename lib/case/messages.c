/* From what the library says to the place in the case file that it speaks of. */
#include "case/sections.h"

#include <string.h>

bool is_about_input(ecbem_status status)
{
    return status == ECBEM_ERROR_ARGUMENT || status == ECBEM_ERROR_MODEL ||
           status == ECBEM_ERROR_LIMIT || status == ECBEM_ERROR_IO ||
           status == ECBEM_ERROR_FORMAT || status == ECBEM_ERROR_FEATURE;
}

void case_relay_status(document *file, const node *at, ecbem_status status, const char *cause)
{
    if (status != ECBEM_OK && !failed(file->why)) {
        refuse(file, status == ECBEM_ERROR_MEMORY ? NULL : at, "%s", cause);
        /* What is a bad argument to the inner call is a bad file to the host. */
        if (status != ECBEM_ERROR_ARGUMENT && file->why->status == ECBEM_ERROR_FORMAT) {
            file->why->status = status;
        }
    }
}

void require_memory(reader *in, ecbem_status status)
{
    if (status != ECBEM_OK && reading(in)) {
        failure_lack_memory(in->file->why);
    }
}

void check_geometry(reader *in, const node *at, const ecbem_geometry *handle, ecbem_status status)
{
    case_relay_status(in->file, at, status, ecbem_geometry_message(handle));
}

void check_subdomain(reader *in, const node *at, const ecbem_subdomain *handle, ecbem_status status)
{
    case_relay_status(in->file, at, status, ecbem_subdomain_message(handle));
}

void check_interfaces(reader *in, const node *at, const ecbem_interfaces *handle,
                      ecbem_status status)
{
    case_relay_status(in->file, at, status, ecbem_interfaces_message(handle));
}

void check_solver(reader *in, const node *at, const ecbem_solver *handle, ecbem_status status)
{
    case_relay_status(in->file, at, status, ecbem_solver_message(handle));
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
        warn_at(in->file, definition, "nothing uses this");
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

/* The library writes "interface 'seam'": the word before the quote tells the kind of name. */
static const node *find_named(const node *root, const char *cause, const char *quote,
                              const char *name)
{
    const node *conditions = node_field(root, "conditions");
    if (ends_with(cause, quote, "interface ") || ends_with(cause, quote, "interfaces ")) {
        return node_named(node_field(root, "interfaces"), name);
    }
    if (ends_with(cause, quote, "body ") || ends_with(cause, quote, "bodies ")) {
        return node_named(node_field(root, "bodies"), name);
    }
    if (ends_with(cause, quote, "load ")) {
        return find_mention(conditions, "name", name);
    }
    const node *condition = find_mention(conditions, "edge", name);
    return condition != NULL ? condition->parent
                             : find_mention(node_field(root, "bodies"), "name", name);
}

/* A constant of the interface's adhesive, if the message names one as "yield stress". */
static const node *find_constant(const node *root, const node *interface, const char *cause)
{
    const node *reference = node_field(interface, "adhesive");
    const node *adhesive =
        reference == NULL ? NULL : node_named(node_field(root, "adhesives"), reference->scalar);
    for (size_t i = 0; adhesive != NULL && i < adhesive->count; i++) {
        message words;
        message_set(&words, "%s", adhesive->items[i]->key);
        char *gap = strchr(words.text, '_');
        if (gap != NULL) {
            *gap = ' ';
            if (strstr(cause, words.text) != NULL) {
                return adhesive->items[i];
            }
        }
    }
    return interface;
}

static const node *find_subject(const document *file, const char *cause)
{
    static const struct {
        const char *words;
        const char *section;
        const char *key;
    } settings[] = {
        {"cycles", "solve", "cycles"},         {"fewer steps", "solve", "steps"},
        {"end time", "solve", "end"},          {"time step", "solve", "times"},
        {"energetic", "solve", "scheme"},      {"minimiser", "solve", "minimiser"},
        {"memory", "solve", "memory_limit"},   {"memory", "mesh", "size"},
        {"memory", "mesh", "refinement"},      {"larger size", "mesh", "size"},
        {"larger size", "mesh", "refinement"}, {"arc-length", "solve", "follow"},
    };
    for (size_t i = 0; i < COUNT(settings); i++) {
        const node *value =
            node_field(node_field(file->root, settings[i].section), settings[i].key);
        if (value != NULL && strstr(cause, settings[i].words) != NULL) {
            return value;
        }
    }
    if (strstr(cause, "large rotations cannot") != NULL) {
        return node_field(file->root, "rotations");
    }
    const node *conditions = node_field(file->root, "conditions");
    for (size_t i = 0;
         conditions != NULL && strstr(cause, "periodic") != NULL && i < conditions->count; i++) {
        if (node_field(conditions->items[i], "periodic") != NULL) {
            return node_field(conditions->items[i], "periodic");
        }
    }
    if (strstr(cause, "do not balance") != NULL) {
        return conditions;
    }
    for (const char *quote = strchr(cause, '\''); quote != NULL; quote = strchr(quote + 1, '\'')) {
        const char *name = arena_copy_span(file->memory, quote + 1, strcspn(quote + 1, "'"));
        const node *named = find_named(file->root, cause, quote, name);
        if (named != NULL) {
            return find_constant(file->root, named, cause);
        }
    }
    return NULL;
}

void case_relay_failure(case_file *problem, ecbem_status status)
{
    if (status != ECBEM_OK) {
        const char *cause = ecbem_solver_message(problem->record.solver);
        case_relay_status(&problem->file,
                          is_about_input(status) ? find_subject(&problem->file, cause) : NULL,
                          status, cause);
    }
}

static bool is_raised(const case_file *problem, size_t count, const char *words)
{
    bool found = false;
    for (size_t index = 0; !found && index < count; index++) {
        const char *warning = "";
        (void)ecbem_solver_get_warning(problem->record.solver, index, &warning);
        found = strcmp(warning, words) == 0;
    }
    return found;
}

/* Those of steps that the solver no longer has. */
static void withdraw_warnings(case_file *problem, size_t count)
{
    document *file = &problem->file;
    for (size_t known = problem->relayed_count; known-- > 0;) {
        const char *words = problem->relayed[known];
        if (is_raised(problem, count, words)) {
            continue;
        }
        size_t kept = 0;
        for (size_t k = 0; k < file->warning_count; k++) {
            file->warnings[kept] = file->warnings[k];
            kept += strstr(file->warnings[k], words) == NULL;
        }
        file->warning_count = kept;
        problem->relayed[known] = problem->relayed[--problem->relayed_count];
    }
}

/* They are known by their words, since steps may be taken back or restored. */
void case_relay_warnings(case_file *problem)
{
    arena *memory = problem->file.memory;
    size_t count = 0;
    (void)ecbem_solver_get_warning_count(problem->record.solver, &count);
    withdraw_warnings(problem, count);
    for (size_t index = 0; index < count; index++) {
        const char *warning = "";
        (void)ecbem_solver_get_warning(problem->record.solver, index, &warning);
        size_t known = 0;
        while (known < problem->relayed_count && strcmp(problem->relayed[known], warning) != 0) {
            known++;
        }
        if (known == problem->relayed_count) {
            const char *words = arena_print(memory, "%s", warning);
            ARENA_APPEND(memory, problem->relayed, problem->relayed_count, words);
            warn_at(&problem->file, find_subject(&problem->file, warning), "%s", warning);
            /* The next call tries again. */
            problem->relayed_count = failed(problem->file.why) ? known : problem->relayed_count;
        }
    }
}
