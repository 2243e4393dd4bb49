/* The top level of a case file, and its short sections. */
#include "case/document/bounds.h"
#include "case/sections.h"
#include "core/text_file.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum {
    DEFAULT_SNAPSHOTS = 21
};

static const double DEFAULT_TOLERANCE = 0.001;
static const double MAX_CYCLES = 1e15;

const char *const PLANES[] = {"strain", "stress", "generalised-strain", NULL};

static void parse(case_file *problem, const char *bytes, size_t count)
{
    document *file = &problem->file;
    file->root = node_add(file, NULL, NULL, 1);
    if (count > MAX_FILE_BYTES) {
        failure_set(
            file->why, ECBEM_ERROR_LIMIT,
            "%s: the file is larger than the limit of %d MiB; a large drawing belongs in a Gmsh "
            "mesh, named by mesh.file",
            file->path, MAX_FILE_BYTES >> 20);
        return;
    }
    const char *source = decode_text(file->memory, file->path, bytes, count);
    if (source == NULL) {
        return;
    }
    problem->record.source = source;
    if (strncmp(source, "$MeshFormat", strlen("$MeshFormat")) == 0) {
        refuse(file, file->root, "this is a Gmsh mesh; name it under mesh.file in a case file");
    }
    document_parse(file, source, file->root);
    if (node_field(file->root, "ecbem") == NULL) {
        refuse(file, file->root, "the key 'ecbem' is missing; a case file starts with 'ecbem: %d'",
               FORMAT_VERSION);
    }
    for (size_t i = 0; i < problem->record.setting_count; i++) {
        document_override(file, problem->record.settings[i]);
    }
}

/* Comes first, since a newer format may have keys that are unknown here. */
static void read_version(reader *in)
{
    const node *written = require_key(in, in->file->root, "ecbem");
    const double version = read_number(in, written);
    if (version > FORMAT_VERSION) {
        refuse(in->file, written,
               "format version %g is newer than this ecbem, which reads version %d; install a "
               "newer one",
               version, FORMAT_VERSION);
    } else if (version != FORMAT_VERSION) {
        refuse(in->file, written, "there is no format version %g; write 'ecbem: %d'", version,
               FORMAT_VERSION);
    }
}

static void read_parameters(reader *in, const node *section)
{
    const size_t count = read_section(in, section);
    in->known = (parameters){section, 0, ARENA_NEW(in->file->memory, double, count)};
    for (size_t i = 0; i < count && reading(in); i++) {
        const node *entry = section->items[i];
        if (!formula_allows_name(entry->key)) {
            refuse(in->file, entry,
                   "a formula could not use this name; take letters, digits and "
                   "'_', and avoid x, y, pi and the names of functions");
        }
        in->known.values[i] = read_number(in, entry);
        in->known.count++;
    }
}

static void read_schedule(reader *in, const node *solve, schedule *plan)
{
    const node *times = node_field(solve, "times");
    if (times == NULL) {
        const node *end = node_field(solve, "end");
        const node *steps = node_field(solve, "steps");
        plan->steps = steps == NULL ? 0 : read_count(in, steps, 1, MAX_STEPS);
        plan->end = end == NULL ? 1 : read_positive(in, end);
        return;
    }
    exclude_keys(in, solve, "times", WORDS("steps", "end"));
    plan->steps = read_list(in, times, MAX_STEPS);
    if (plan->steps == 0) {
        refuse(in->file, times, "there is no time; list them, as in [0.5, 1]");
    }
    plan->times = ARENA_NEW(in->file->memory, double, plan->steps);
    for (size_t i = 0; i < plan->steps && reading(in); i++) {
        plan->times[i] = read_number(in, times->items[i]);
        if (plan->times[i] <= plan->end) {
            refuse(in->file, times->items[i],
                   "%g is not later than %g; times must rise, from "
                   "above 0",
                   plan->times[i], plan->end);
        }
        plan->end = plan->times[i];
    }
}

static void read_methods(reader *in, const node *solve, ecbem_solver *solver)
{
    const node *method = node_field(solve, "minimiser");
    const int minimiser =
        read_keyword(in, method, WORDS("active-set", "mprgp", "gradient-projection", "l-bfgs-b"));
    const int for_damage =
        read_keyword(in, node_field(solve, "damage_minimiser"), WORDS("automatic", "glpk"));
    check_solver(in, method, solver,
                 ecbem_solver_set_minimisers(solver, (ecbem_minimiser)minimiser,
                                             (ecbem_damage_minimiser)for_damage));
    const node *back_end = node_field(solve, "back_end");
    const int kind = read_keyword(in, back_end, WORDS("automatic", "dense", "sparse"));
    check_solver(in, back_end, solver, ecbem_solver_set_back_end(solver, (ecbem_back_end)kind));
    const node *vectors = node_field(solve, "vector_path");
    const int path =
        read_keyword(in, vectors, WORDS("automatic", "scalar", "portable", "avx2", "avx512"));
    check_solver(in, vectors, solver,
                 ecbem_solver_set_vector_path(solver, (ecbem_vector_path)path));
    const node *limit = node_field(solve, "memory_limit");
    if (limit != NULL) {
        const double bytes = fmin(fmax(read_positive(in, limit), 1), (double)(SIZE_MAX / 2));
        check_solver(in, limit, solver, ecbem_solver_set_memory_limit(solver, (size_t)bytes));
    }
}

static void read_control(reader *in, const node *solve, case_file *problem)
{
    const node *tolerance = node_field(solve, "tolerance");
    check_solver(in, tolerance, problem->record.solver,
                 ecbem_solver_set_tolerance(problem->record.solver,
                                            tolerance == NULL ? DEFAULT_TOLERANCE
                                                              : read_number(in, tolerance)));
    const node *follow = node_field(solve, "follow");
    const ecbem_follow way = (ecbem_follow)read_keyword(in, follow, WORDS("time", "path"));
    problem->record.plan.follows_path = way == ECBEM_FOLLOW_PATH;
    check_solver(in, follow, problem->record.solver,
                 ecbem_solver_set_follow(problem->record.solver, way));
}

static void read_cycles(reader *in, const node *solve, case_file *problem)
{
    const node *cycles = node_field(solve, "cycles");
    const node *ratio = node_field(solve, "load_ratio");
    if (cycles == NULL) {
        (void)require_key(in, ratio == NULL ? NULL : solve, "cycles");
        return;
    }
    problem->record.plan.cycles = read_positive(in, cycles);
    if (problem->record.plan.cycles > MAX_CYCLES) {
        refuse(in->file, cycles, "%g cycles are beyond the limit of %g",
               problem->record.plan.cycles, MAX_CYCLES);
    }
    check_solver(in, ratio != NULL ? ratio : cycles, problem->record.solver,
                 ecbem_solver_set_cycling(problem->record.solver, problem->record.plan.end,
                                          read_number(in, ratio)));
}

static void read_stop(reader *in, const node *share, const case_record *record)
{
    if (share == NULL) {
        return;
    }
    check_solver(in, share, record->solver,
                 ecbem_solver_set_stop_below(record->solver, read_number(in, share)));
    bool is_driven = false;
    for (size_t k = 0; k < 3 * record->load_point_count; k++) {
        is_driven = is_driven || record->load_points[k / 3].driven[k % 3];
    }
    if (!is_driven) {
        warn_at(in->file, share,
                "this has no effect, since no edge, linked load or cell is driven");
    }
}

static void read_solve(reader *in, const node *solve, case_file *problem)
{
    static const char *const schemes[] = {"local", "energetic", NULL};
    allow_keys(in, solve,
               WORDS("scheme", "end", "steps", "times", "tolerance", "follow", "minimiser",
                     "damage_minimiser", "cycles", "load_ratio", "back_end", "vector_path",
                     "memory_limit", "stop_below"));
    const int scheme = read_keyword(in, node_field(solve, "scheme"), schemes);
    problem->record.scheme = schemes[scheme];
    check_solver(in, node_field(solve, "scheme"), problem->record.solver,
                 ecbem_solver_set_scheme(problem->record.solver, (ecbem_scheme)scheme));
    read_schedule(in, solve, &problem->record.plan);
    read_cycles(in, solve, problem);
    read_control(in, solve, problem);
    read_stop(in, node_field(solve, "stop_below"), &problem->record);
    read_methods(in, solve, problem->record.solver);
}

static output_choice read_output(reader *in, const node *output)
{
    allow_keys(in, output,
               WORDS("snapshots", "report", "interfaces", "boundaries", "operators", "vtk"));
    const node *snapshots = node_field(output, "snapshots");
    return (output_choice){
        .snapshots =
            snapshots == NULL ? DEFAULT_SNAPSHOTS : read_count(in, snapshots, 2, MAX_STEPS + 1),
        .report = read_flag(in, node_field(output, "report"), true),
        .interfaces = read_flag(in, node_field(output, "interfaces"), true),
        .boundaries = read_flag(in, node_field(output, "boundaries"), false),
        .operators = read_flag(in, node_field(output, "operators"), false),
        .vtk = read_flag(in, node_field(output, "vtk"), false),
    };
}

static void read_probes(reader *in, const node *section, case_file *problem)
{
    problem->record.probe_count = read_section(in, section);
    problem->record.probes = ARENA_NEW(in->file->memory, probe, problem->record.probe_count);
    for (size_t i = 0; i < problem->record.probe_count && reading(in); i++) {
        const node *entry = section->items[i];
        const node *point = entry;
        probe *spot = &problem->record.probes[i];
        spot->name = entry->key;
        if (entry->kind == NODE_MAP) {
            allow_keys(in, entry, WORDS("at", "body"));
            const node *body = read_reference(in, node_field(entry, "body"), "bodies");
            spot->body = body == NULL ? NULL : body->key;
            point = require_key(in, entry, "at");
        }
        read_pair(in, point, "[x, y]", spot->point);
        for (size_t j = 0; j < problem->record.load_point_count; j++) {
            if (problem->record.load_points[j].kind != POINT_LINKED &&
                strcmp(problem->record.load_points[j].name, spot->name) == 0) {
                refuse(in->file, entry,
                       "a cell or an edge with a condition has this name too, so their "
                       "columns in history.csv would clash; rename the probe");
            }
        }
    }
}

static const char *read_unit(reader *in, const node *units, const char *key)
{
    return node_field(units, key) == NULL ? "" : read_name(in, node_field(units, key));
}

static void read_heading(reader *in, const node *root, case_file *problem)
{
    const node *title = node_field(root, "title");
    const char *slash = strrchr(in->file->path, '/');
    problem->record.title = title != NULL && !node_is_empty(title) ? read_text(in, title)
                            : slash != NULL                        ? slash + 1
                                                                   : in->file->path;
    problem->record.plane = PLANES[read_keyword(in, node_field(root, "plane"), PLANES)];
    const node *rotations = node_field(root, "rotations");
    static const char *const reaches[] = {"small", "large", NULL};
    const int reach = read_keyword(in, rotations, reaches);
    problem->record.rotations = reaches[reach];
    check_solver(in, rotations, problem->record.solver,
                 ecbem_solver_set_rotations(problem->record.solver, (ecbem_rotations)reach));
    const node *units = node_field(root, "units");
    allow_keys(in, units, WORDS("force", "length"));
    problem->record.units =
        (unit_names){read_unit(in, units, "force"), read_unit(in, units, "length")};
    const node *width = node_field(root, "width");
    problem->record.width = width == NULL ? 1 : read_positive(in, width);
    check_solver(in, width, problem->record.solver,
                 ecbem_solver_set_width(problem->record.solver, problem->record.width));
}

static void read_mechanics(reader *in, case_file *problem)
{
    read_drawing(in, problem);
    ecbem_subdomain **subdomains =
        ARENA_NEW(in->file->memory, ecbem_subdomain *, problem->record.body_count);
    read_solids(in, problem, subdomains);
    read_interfaces(in, problem);
    read_conditions(in, problem, subdomains);
    for (size_t i = 0; subdomains != NULL && i < problem->record.body_count; i++) {
        ecbem_subdomain_destroy(subdomains[i]);
    }
}

static void build(case_file *problem)
{
    reader in = {.file = &problem->file};
    const node *root = problem->file.root;
    require_memory(&in, ecbem_geometry_create(&problem->geometry));
    read_version(&in);
    allow_keys(&in, root,
               WORDS("ecbem", "title", "plane", "rotations", "width", "units", "parameters",
                     "materials", "adhesives", "mesh", "bodies", "interfaces", "conditions",
                     "probes", "solve", "output"));
    read_parameters(&in, node_field(root, "parameters"));
    problem->known = in.known;
    read_heading(&in, root, problem);
    read_mechanics(&in, problem);
    read_probes(&in, node_field(root, "probes"), problem);
    read_solve(&in, node_field(root, "solve"), problem);
    problem->record.output = read_output(&in, node_field(root, "output"));
    for (size_t i = 0; i < in.known.count; i++) {
        report_unused(&in, in.known.map->items[i]);
    }
}

void case_read(case_file *problem, const char *bytes, size_t count)
{
    parse(problem, bytes, count);
    if (!failed(problem->file.why)) {
        build(problem);
    }
}

double case_number_at(case_file *problem, const node *value)
{
    return read_number(&(reader){&problem->file, problem->known}, value);
}
