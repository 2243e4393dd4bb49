/* The shapes of the bodies, from outlines or a mesh file, and how they are meshed. */
#include "case/document/bounds.h"
#include "case/document/spelling.h"
#include "case/sections.h"
#include "import/formats.h"
#include "output/lock.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

typedef struct outline_reader {
    reader *in;
    ecbem_geometry *geometry;
    size_t edge_count;
} outline_reader;

static void check(const outline_reader *to, const node *at, ecbem_status status)
{
    check_geometry(to->in, at, to->geometry, status);
}

bool has_edge(const case_file *problem, const char *body, const char *edge)
{
    double length = 0;
    const ecbem_status status =
        ecbem_geometry_get_edge_length(problem->geometry, body, edge, &length);
    if (status == ECBEM_ERROR_MEMORY) {
        failure_lack_memory(problem->file.why);
    }
    return status == ECBEM_OK && length > 0;
}

void refuse_edge(reader *in, const case_file *problem, const node *at, const char *name,
                 bool or_body)
{
    if (!reading(in)) {
        return;
    }
    spelling guess = {.written = name};
    size_t count = 0;
    const char *edge = NULL;
    (void)ecbem_geometry_get_edge_count(problem->geometry, &count);
    for (size_t i = 0; i < count; i++) {
        if (ecbem_geometry_get_edge_name(problem->geometry, i, &edge) == ECBEM_OK) {
            spelling_consider(&guess, edge);
        }
    }
    for (size_t i = 0; or_body && i < problem->record.body_count; i++) {
        spelling_consider(&guess, problem->record.bodies[i]);
    }
    if (or_body) {
        spelling_consider(&guess, "rigid");
    }
    refuse(in->file, at, "no edge%s is named '%s'; %s", or_body ? " or body" : "", name,
           spelling_advice(&guess, in->file->memory,
                           "name one in an outline, or by a physical curve in Gmsh"));
}

/* For the edges named `edge`, or for the last one drawn if that is NULL. */
static void read_edge_mesh(const outline_reader *to, const node *entry, const char *edge)
{
    const node *size = node_field(entry, "size");
    const node *elements = node_field(entry, "elements");
    exclude_keys(to->in, entry, "size", WORDS("elements"));
    if (size != NULL) {
        check(to, size,
              ecbem_geometry_set_edge_size(to->geometry, edge, read_positive(to->in, size)));
    } else if (elements != NULL) {
        const size_t count = read_count(to->in, elements, 1, MAX_ELEMENTS);
        check(to, elements, ecbem_geometry_set_edge_elements(to->geometry, edge, count));
    }
}

static void finish_edge(outline_reader *to, const node *entry)
{
    const node *names = node_field(entry, "name");
    for (size_t i = 0, count = one_or_more(to->in, names); i < count && reading(to->in); i++) {
        const char *name = read_name(to->in, one_of(names, i));
        check(to, names, ecbem_geometry_add_edge_name(to->geometry, name));
    }
    read_edge_mesh(to, entry, NULL);
    if (++to->edge_count > MAX_EDGES) {
        refuse(to->in->file, entry,
               "there are more edges than the limit of %d; draw curves with "
               "'centre' or 'through'",
               MAX_EDGES);
    }
}

/* One point, or a list of one or two. Returns their number. */
static size_t read_through(reader *in, const node *through, double points[4])
{
    const size_t count = read_list(in, through, 2);
    if (count == 0 || through->items[0]->kind != NODE_LIST) {
        read_pair(in, through, "[x, y]", points);
        return 1;
    }
    for (size_t i = 0; i < count; i++) {
        read_pair(in, through->items[i], "[x, y]", points + 2 * i);
    }
    return count;
}

static void draw_edge(outline_reader *to, const node *entry)
{
    reader *in = to->in;
    allow_keys(in, entry, WORDS("from", "name", "centre", "through", "size", "elements"));
    exclude_keys(in, entry, "centre", WORDS("through"));
    const node *centre = node_field(entry, "centre");
    const node *through = node_field(entry, "through");
    double from[2];
    double more[4];
    read_pair(in, require_key(in, entry, "from"), "[x, y]", from);
    if (centre != NULL) {
        read_pair(in, centre, "[x, y]", more);
        check(to, entry,
              ecbem_geometry_add_arc(to->geometry, NULL, from[0], from[1], more[0], more[1]));
    } else if (through != NULL) {
        const size_t count = read_through(in, through, more);
        check(to, entry,
              ecbem_geometry_add_curve(to->geometry, NULL, from[0], from[1], count, more));
    } else {
        check(to, entry, ecbem_geometry_add_line(to->geometry, NULL, from[0], from[1]));
    }
    finish_edge(to, entry);
}

static void draw_circle(outline_reader *to, const node *circle)
{
    static const double quarters[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    allow_keys(to->in, circle, WORDS("centre", "radius", "name", "size"));
    double centre[2];
    read_pair(to->in, require_key(to->in, circle, "centre"), "[x, y]", centre);
    const double radius = read_positive(to->in, require_key(to->in, circle, "radius"));
    for (size_t i = 0; i < COUNT(quarters); i++) {
        check(to, circle,
              ecbem_geometry_add_arc(to->geometry, NULL, centre[0] + radius * quarters[i][0],
                                     centre[1] + radius * quarters[i][1], centre[0], centre[1]));
        finish_edge(to, circle);
    }
}

static void draw_loop(outline_reader *to, const node *loop)
{
    if (loop->kind == NODE_MAP && node_field(loop, "from") == NULL) {
        draw_circle(to, loop);
        return;
    }
    if (loop->kind != NODE_LIST || loop->count < 2) {
        refuse(to->in->file, loop,
               "expected a closed list of edges, each '- {from: [x, y]}', or a "
               "circle, {centre: [x, y], radius: r}");
    }
    for (size_t i = 0, count = read_list(to->in, loop, MAX_EDGES); i < count; i++) {
        if (reading(to->in)) {
            draw_edge(to, loop->items[i]);
        }
    }
}

static double checked_area(const outline_reader *to, const node *at, const char *body)
{
    double area = 0;
    if (reading(to->in)) {
        check(to, at, ecbem_geometry_get_body_area(to->geometry, body, &area));
    }
    return area;
}

static double area_of_loop(reader *in, const char *body, const node *loop)
{
    outline_reader scratch = {.in = in};
    require_memory(in, ecbem_geometry_create(&scratch.geometry));
    check(&scratch, loop, ecbem_geometry_begin_body(scratch.geometry, body));
    draw_loop(&scratch, loop);
    const double area = checked_area(&scratch, loop, body);
    ecbem_geometry_destroy(scratch.geometry);
    return area;
}

/* Draws further loops of a body, and returns the sum of their areas. */
static double draw_loops(outline_reader *to, const char *body, const node *loops, double *smallest)
{
    double sum = 0;
    for (size_t i = 0, count = read_list(to->in, loops, MAX_ENTRIES); i < count; i++) {
        check(to, loops, ecbem_geometry_begin_loop(to->geometry));
        draw_loop(to, loops->items[i]);
        const double area = area_of_loop(to->in, body, loops->items[i]);
        *smallest = fmin(*smallest, area);
        sum += area;
    }
    return sum;
}

static void draw_body(outline_reader *to, const node *body)
{
    const node *outline = node_field(body, "outline");
    check(to, body, ecbem_geometry_begin_body(to->geometry, body->key));
    draw_loop(to, outline);
    double smallest = INFINITY;
    const double holes = draw_loops(to, body->key, node_field(body, "holes"), &smallest);
    const double pieces = draw_loops(to, body->key, node_field(body, "pieces"), &smallest);
    const double area = checked_area(to, holes + pieces > 0 ? body : outline, body->key);
    /* The library tells holes from pieces by position. The areas show whether the file agrees. */
    if (holes + pieces > 0 && fabs(area_of_loop(to->in, body->key, outline) + pieces - holes -
                                   area) > smallest + 1e-12 * area) {
        refuse(to->in->file, body,
               "each of the holes must lie inside the material, and each of "
               "the pieces outside it; move the one that does not");
    }
}

static mesh_file ask_of_mesh(reader *in, const char *path)
{
    const node *mesh = node_field(in->file->root, "mesh");
    const node *bodies = node_field(in->file->root, "bodies");
    const node *interfaces = node_field(in->file->root, "interfaces");
    const size_t interface_count = interfaces == NULL ? 0 : interfaces->count;
    mesh_file asked = {path,
                       .opens_embedded = read_flag(in, node_field(mesh, "embedded_cracks"), true),
                       .bodies = ARENA_NEW(in->file->memory, const char *, bodies->count),
                       .skips_ties = !read_flag(in, node_field(mesh, "tie_shared"), true),
                       .apart = ARENA_NEW(in->file->memory, const char *, 2 * interface_count)};
    for (size_t i = 0; i < bodies->count && reading(in); i++) {
        if (node_field(bodies->items[i], "outline") == NULL) {
            asked.bodies[asked.body_count++] = bodies->items[i]->key;
        }
    }
    for (size_t i = 0; i < interface_count && reading(in); i++) {
        const node *between = node_field(interfaces->items[i], "between");
        const bool has_gap = read_flag(in, node_field(interfaces->items[i], "gap"), false);
        if (has_gap && between != NULL && between->count == 2) {
            asked.apart[2 * asked.apart_count] = between->items[0]->scalar;
            asked.apart[2 * asked.apart_count++ + 1] = between->items[1]->scalar;
        }
    }
    return asked;
}

static void read_mesh_file(const outline_reader *to, const node *value)
{
    document *file = to->in->file;
    const char *name = read_text(to->in, value);
    const char *slash = strrchr(file->path, '/');
    const int folder = name[0] == '/' || slash == NULL ? 0 : (int)(slash + 1 - file->path);
    file_path joined = print_path("%.*s%s", folder, file->path, name);
    char *path = joined.text;
    struct stat status;
    if (stat(path, &status) != 0) {
        /* The case may come from Windows. */
        for (char *next = path + strnlen(path, (size_t)folder);
             (next = strchr(next, '\\')) != NULL;) {
            *next = '/';
        }
    }
    if (stat(path, &status) != 0) {
        refuse(file, value, "cannot read '%s': %s; the path is relative to the case file", path,
               describe_error(errno).text);
    } else if (!S_ISREG(status.st_mode)) {
        refuse(file, value, "'%s' is not a file; name a Gmsh mesh or an Abaqus deck", path);
    }
    const mesh_file asked = ask_of_mesh(to->in, path);
    const char *warning = "";
    if (reading(to->in)) {
        check(to, value, import_mesh(to->geometry, asked));
    }
    if (ecbem_geometry_get_warning(to->geometry, &warning) == ECBEM_OK && warning[0] != '\0') {
        warn_at(file, value, "%s", warning);
    }
}

/* A line within a body of the mesh is a crack if an interface has it on both sides. */
static void open_named_lines(const outline_reader *to)
{
    const node *interfaces = node_field(to->in->file->root, "interfaces");
    for (size_t i = 0; interfaces != NULL && i < interfaces->count; i++) {
        const node *between = node_field(interfaces->items[i], "between");
        if (between != NULL && between->count == 2 &&
            strcmp(between->items[0]->scalar, between->items[1]->scalar) == 0 &&
            ecbem_geometry_open_crack(to->geometry, between->items[0]->scalar) ==
                ECBEM_ERROR_MEMORY) {
            failure_lack_memory(to->in->file->why);
        }
    }
}

static void read_layup(const outline_reader *to, const case_file *problem, const node *body)
{
    if (node_field(body, "layup") == NULL && node_field(body, "layup_from") == NULL) {
        return;
    }
    const node *layup = require_key(to->in, body, "layup");
    const node *from = require_key(to->in, body, "layup_from");
    const char *sequence = read_text(to->in, layup);
    const char *edge = read_name(to->in, from);
    if (reading(to->in)) {
        const ecbem_status status =
            ecbem_geometry_set_layup(to->geometry, body->key, sequence, edge);
        check(to, has_edge(problem, body->key, edge) ? layup : from, status);
    }
}

static void draw_crack(const outline_reader *to, const char *body, const node *crack)
{
    reader *in = to->in;
    allow_keys(in, crack, WORDS("name", "points", "size", "elements"));
    const char *name = read_name(in, require_key(in, crack, "name"));
    const node *points = require_key(in, crack, "points");
    size_t count;
    const double *pairs = read_pairs(in, points, MAX_ENTRIES, "[x, y]", &count);
    if (reading(in)) {
        check(to, points, ecbem_geometry_add_crack(to->geometry, body, name, count, pairs));
        read_edge_mesh(to, crack, name);
    }
}

/* Pairs the bodies of the mesh file, which are all that the geometry holds yet, with `bodies`. */
static void match_mesh_bodies(const outline_reader *to, const node *section, const node *mesh_path)
{
    document *file = to->in->file;
    size_t count = 0;
    (void)ecbem_geometry_get_body_count(to->geometry, &count);
    const char **names = ARENA_NEW(file->memory, const char *, count);
    const char *unlisted = NULL;
    for (size_t i = 0; i < count && reading(to->in); i++) {
        check(to, mesh_path, ecbem_geometry_get_body_name(to->geometry, i, &names[i]));
        node *body = reading(to->in) ? node_named(section, names[i]) : NULL;
        if (body != NULL) {
            body->used = true;
        } else if (unlisted == NULL) {
            unlisted = names[i];
        }
    }
    for (size_t i = 0; i < section->count && reading(to->in); i++) {
        const node *body = section->items[i];
        const node *outline = node_field(body, "outline");
        if (body->used && outline != NULL) {
            refuse(file, outline, "the mesh has a body of this name; remove the outline");
        } else if (!body->used && outline == NULL) {
            spelling guess = {.written = body->key};
            for (size_t j = 0; j < count; j++) {
                spelling_consider(&guess, names[j]);
            }
            refuse(file, body, "it has no 'outline', and is not a body of a mesh.file; %s",
                   spelling_advice(&guess, file->memory, "add an outline"));
        }
    }
    if (unlisted != NULL) {
        refuse(file, section, "the mesh also has a body '%s'; give it a material, or {omit: true}",
               unlisted);
    }
}

static void read_mesh_settings(const outline_reader *to, const case_file *problem, const node *mesh)
{
    reader *in = to->in;
    const node *value = node_field(mesh, "discretisation");
    const int method = read_keyword(in, value, WORDS("galerkin", "paper"));
    check(to, value, ecbem_geometry_set_discretisation(to->geometry, (ecbem_discretisation)method));
    if ((value = node_field(mesh, "order")) != NULL) {
        const size_t order = read_count(in, value, 1, 3);
        if (method == ECBEM_DISCRETISATION_PAPER && order != 1) {
            refuse(in->file, value, "the paper's discretisation has order 1 only; remove this key");
        }
        check(to, value, ecbem_geometry_set_order(to->geometry, order));
    }
    if ((value = node_field(mesh, "size")) != NULL) {
        check(to, value, ecbem_geometry_set_mesh_size(to->geometry, read_positive(in, value)));
    }
    if ((value = node_field(mesh, "refinement")) != NULL) {
        check(to, value, ecbem_geometry_set_refinement(to->geometry, read_positive(in, value)));
    }
    const node *edges = node_field(mesh, "edges");
    for (size_t i = 0, count = read_section(in, edges); i < count && reading(in); i++) {
        const node *entry = edges->items[i];
        allow_keys(in, entry, WORDS("size", "elements"));
        if (!has_edge(problem, NULL, entry->key)) {
            refuse_edge(in, problem, entry, entry->key, false);
        } else if (entry->count == 0) {
            refuse(in->file, entry, "nothing is set; give 'size' or 'elements'");
        }
        read_edge_mesh(to, entry, entry->key);
    }
}

void read_drawing(reader *in, case_file *problem)
{
    outline_reader to = {in, problem->geometry, 0};
    const node *mesh = node_field(in->file->root, "mesh");
    allow_keys(in, mesh,
               WORDS("file", "embedded_cracks", "tie_shared", "size", "refinement", "order",
                     "discretisation", "edges"));
    const node *section = require_key(in, in->file->root, "bodies");
    const size_t count = read_section(in, section);
    for (size_t i = 0; i < count; i++) {
        const node *body = section->items[i];
        allow_keys(in, body,
                   WORDS("material", "outline", "holes", "pieces", "cracks", "layup", "layup_from",
                         "plane", "width", "omit"));
        if (node_field(body, "holes") != NULL || node_field(body, "pieces") != NULL) {
            (void)require_key(in, body, "outline");
        }
    }
    const node *mesh_path = node_field(mesh, "file");
    if (mesh_path != NULL && reading(in)) {
        read_mesh_file(&to, mesh_path);
        open_named_lines(&to);
        adjust_faces(in, problem);
    }
    if (!reading(in)) {
        return;
    }
    match_mesh_bodies(&to, section, mesh_path);
    problem->record.bodies = ARENA_NEW(in->file->memory, const char *, count);
    for (size_t i = 0; i < count && reading(in); i++) {
        const node *body = section->items[i];
        if (node_field(body, "outline") != NULL) {
            draw_body(&to, body);
        }
        read_layup(&to, problem, body);
        const node *cracks = node_field(body, "cracks");
        for (size_t k = 0, crack_count = read_list(in, cracks, MAX_ENTRIES); k < crack_count; k++) {
            draw_crack(&to, body->key, cracks->items[k]);
        }
        if (!read_flag(in, node_field(body, "omit"), false)) {
            problem->record.bodies[problem->record.body_count++] = body->key;
        }
    }
    if (problem->record.body_count == 0) {
        refuse(in->file, section, "there is no body; add one with a material and an outline");
    }
    /* Subdomains copy their edges, so these need their names by then. */
    name_layers(in, problem);
    find_ties(in, problem);
    read_mesh_settings(&to, problem, mesh);
}
