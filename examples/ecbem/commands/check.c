/* ecbem check, which is also how a run begins. */
#include "commands/commands.h"
#include "input/encoding.h"

model open_case(const request *asked, pool *memory, failure *why)
{
    model problem = {
        .file = {.memory = memory, .why = why, .path = asked->path},
        .setting_count = asked->setting_count,
        .settings = asked->settings,
        .threads = asked->threads,
    };
    text contents = {0};
    load_file(asked->path, &contents, why);
    if (!failed(why)) {
        model_read(&problem, contents.bytes, contents.length);
    }
    text_release(&contents);
    if (!failed(why)) {
        model_prepare(&problem);
    }
    print_warnings(&problem);
    return problem;
}

void print_warnings(model *problem)
{
    const document *file = &problem->file;
    for (; problem->printed_warnings < file->warning_count; problem->printed_warnings++) {
        print_line(stderr, "ecbem: warning: %s", file->warnings[problem->printed_warnings]);
    }
}

static void describe_parts(const model *problem)
{
    for (size_t i = 0; i < problem->body_count; i++) {
        double area = 0;
        (void)ecbem_geometry_get_body_area(problem->geometry, problem->bodies[i], &area);
        print_line(stdout, "  body       %s: area %.6g", problem->bodies[i], area);
    }
    for (size_t i = 0; i < problem->joint_count; i++) {
        const joint *each = &problem->joints[i];
        size_t points = 0;
        (void)ecbem_solver_get_interface_size(problem->solver, each->name, &points);
        print_line(stdout, "  interface  %s: %s, %zu points", each->name, each->law, points);
    }
    for (size_t i = 0; i < problem->gauge_count; i++) {
        const gauge *each = &problem->gauges[i];
        print_line(stdout, "  %-10s %s", each->linked ? "linked" : "edge", each->name);
    }
    for (size_t i = 0; i < problem->probe_count; i++) {
        const probe *each = &problem->probes[i];
        print_line(stdout, "  probe      %s: (%g, %g)", each->name, each->point[0], each->point[1]);
    }
}

static void describe(const model *problem)
{
    print_line(stdout, "%s", problem->title);
    print_line(stdout, "  model      plane %s, width %g", problem->plane, problem->width);
    describe_parts(problem);
    print_line(stdout, "  mesh       %zu elements of order %zu, %zu unknowns, about %zu MB",
               model_statistic(problem, ECBEM_STATISTIC_ELEMENTS),
               model_statistic(problem, ECBEM_STATISTIC_ORDER),
               model_statistic(problem, ECBEM_STATISTIC_UNKNOWNS),
               model_statistic(problem, ECBEM_STATISTIC_MEMORY) / 1000000 + 1);
    print_line(stdout, "  steps      %zu to time %g, %s scheme", problem->plan.steps,
               problem->plan.end, problem->scheme);
    print_line(stdout, "The case is valid.");
}

void check_case(const request *asked, pool *memory, failure *why)
{
    model problem = open_case(asked, memory, why);
    if (!failed(why) && !asked->quiet) {
        describe(&problem);
    }
    model_release(&problem);
}
