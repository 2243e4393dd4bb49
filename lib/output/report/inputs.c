/* First, since the types of a case would be shadowed by arguments in the solver's headers. */
#include "stepping/solver.h"

#include "output/drawing/drawing.h"
#include "output/report/parts.h"

#include <string.h>

enum {
    MOST_SOURCE_BYTES = 100000 /* some forty pages of print */
};

static void add_pair(json *to, const char *label, const char *words)
{
    json_strings(to, NULL, 2, WORDS(label, words));
}

static void add_list(json *to, const char *key, const input_list *list, arena *memory)
{
    json_open(to, key, '[');
    for (size_t i = 0; i < smaller(list->count, MOST_LISTED); i++) {
        add_pair(to, list->listed[i].label, list->listed[i].words);
    }
    if (list->count > MOST_LISTED) {
        add_pair(to, "", arena_print(memory, "and %zu more", list->count - MOST_LISTED));
    }
    json_close(to, ']');
}

/* With the defaults, which the case's text does not show. */
static void add_settings(json *to, const case_record *problem, arena *memory)
{
    const ecbem_solver *solver = problem->solver;
    const schedule *plan = &problem->plan;
    json_open(to, "settings", '[');
    add_pair(to, "scheme", problem->scheme);
    add_pair(to, "rotations", problem->rotations);
    add_pair(to, "tolerance",
             description_adapts(&solver->given) ? arena_print(memory, "%g", solver->given.tolerance)
                                                : "none: the paper's discretisation");
    add_pair(to, "follow", plan->follows_path ? "path" : "time");
    add_pair(to, "steps",
             arena_print(memory, "%s, to time %g",
                         plan->steps > 0 ? arena_print(memory, "%zu", plan->steps) : "automatic",
                         plan->end));
    if (plan->cycles > 0) {
        add_pair(to, "cycles",
                 arena_print(memory, "%g, at a load ratio of %g", plan->cycles,
                             solver->given.load_ratio));
    }
    if (solver->stop.share > 0) {
        add_pair(to, "stop_below", arena_print(memory, "%g", solver->stop.share));
    }
    for (size_t i = 0; i < problem->setting_count; i++) {
        add_pair(to, "--set", problem->settings[i]);
    }
    json_close(to, ']');
}

/* Line by line, since strings lose their control characters. */
static void add_source(json *to, const char *source, arena *memory)
{
    json_open(to, "source", '[');
    const char *line = source;
    while (*line != '\0') {
        const size_t length = strcspn(line, "\r\n");
        if ((size_t)(line - source) + length > MOST_SOURCE_BYTES) {
            json_string(to, NULL,
                        arena_print(memory, "[%zu more bytes are left out]", strlen(line)));
            break;
        }
        json_string(to, NULL, arena_copy_span(memory, line, length));
        line += length;
        line += *line == '\r';
        line += *line == '\n';
    }
    json_close(to, ']');
}

void add_inputs(json *to, const results *found, const case_inputs *inputs)
{
    arena own = arena_beside(found->memory);
    arena *scratch = &own;
    text svg = {.memory = scratch};
    draw_case(&svg, found->problem, scratch);
    json_open(to, "inputs", '{');
    json_string(to, "drawing", text_finish(&svg));
    add_list(to, "parameters", &inputs->parameters, scratch);
    add_list(to, "bodies", &inputs->bodies, scratch);
    add_list(to, "materials", &inputs->materials, scratch);
    add_list(to, "adhesives", &inputs->adhesives, scratch);
    json_open(to, "laws", '[');
    for (size_t i = 0; i < smaller(inputs->adhesives.count, MOST_LISTED); i++) {
        add_law(to, found, inputs->interfaces[i]);
    }
    json_close(to, ']');
    add_settings(to, found->problem, scratch);
    add_source(to, found->problem->source, scratch);
    json_close(to, '}');
    arena_free(scratch);
}
