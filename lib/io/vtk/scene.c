#include "io/vtk/scene.h"

/* The bodies have the fields before TRACTION, and the boundary has all. */
typedef enum field_index {
    DISPLACEMENT,
    STRESS_XX,
    STRESS_YY,
    STRESS_XY,
    STRESS_PRINCIPAL,
    TRACTION,
    DAMAGE,
    FIELD_COUNT
} field_index;

static const vtk_field FIELDS[FIELD_COUNT] = {
    [DISPLACEMENT] = {"displacement", 3, NULL},
    [STRESS_XX] = {"stress_xx", 1, NULL},
    [STRESS_YY] = {"stress_yy", 1, NULL},
    [STRESS_XY] = {"stress_xy", 1, NULL},
    [STRESS_PRINCIPAL] = {"stress_principal", 1, NULL},
    [TRACTION] = {"traction", 3, NULL},
    [DAMAGE] = {"damage", 1, NULL},
};

typedef struct source {
    ecbem_boundary_field from;
    field_index to;
    size_t component;
} source;

static const source SOURCES[] = {
    {ECBEM_BOUNDARY_UX, DISPLACEMENT, 0}, {ECBEM_BOUNDARY_UY, DISPLACEMENT, 1},
    {ECBEM_BOUNDARY_SXX, STRESS_XX, 0},   {ECBEM_BOUNDARY_SYY, STRESS_YY, 0},
    {ECBEM_BOUNDARY_SXY, STRESS_XY, 0},   {ECBEM_BOUNDARY_TX, TRACTION, 0},
    {ECBEM_BOUNDARY_TY, TRACTION, 1},     {ECBEM_BOUNDARY_DAMAGE, DAMAGE, 0},
};

/* Where a body's points start in each grid. */
typedef struct offsets {
    size_t bodies;
    size_t boundary;
} offsets;

static double *value_at(const vtk_grid *grid, field_index field, size_t index)
{
    return grid->fields[field].values + FIELDS[field].components * index;
}

/* Leaves the grid empty, with room for that many points and cells. */
static ecbem_status reserve(vtk_grid *grid, size_t points, size_t cells, arena *pool, message *why)
{
    TRY_ALLOCATE(why, pool, grid->points, 3 * points);
    TRY_ALLOCATE(why, pool, grid->cells, grid->cell_size * cells);
    TRY_ALLOCATE(why, pool, grid->cell_bodies, cells);
    TRY_ALLOCATE(why, pool, grid->body_names, grid->body_count);
    TRY_ALLOCATE(why, pool, grid->fields, grid->field_count);
    for (size_t i = 0; i < grid->field_count; i++) {
        grid->fields[i] = FIELDS[i];
        TRY_ALLOCATE(why, pool, grid->fields[i].values, FIELDS[i].components * points);
    }
    return ECBEM_OK;
}

static void add_point(vtk_grid *grid, point at)
{
    grid->points[3 * grid->point_count] = at.x;
    grid->points[3 * grid->point_count++ + 1] = at.y;
}

/* Before the body's points are added. */
static void add_cell(vtk_grid *grid, size_t body, const size_t *corners)
{
    for (size_t k = 0; k < grid->cell_size; k++) {
        grid->cells[grid->cell_size * grid->cell_count + k] =
            (int32_t)(grid->point_count + corners[k]);
    }
    grid->cell_bodies[grid->cell_count++] = (int32_t)body;
}

static void add_body(vtk_scene *scene, size_t index)
{
    const vtk_body *body = &scene->layout.bodies[index];
    scene->bodies.body_names[index] = body->name;
    scene->boundary.body_names[index] = body->name;
    for (size_t i = 0; i < body->fill.triangle_count; i++) {
        add_cell(&scene->bodies, index, body->fill.triangles + 3 * i);
    }
    for (size_t i = 0; i < body->fill.point_count; i++) {
        add_point(&scene->bodies, body->fill.points[i]);
    }
    for (size_t i = 0; i < body->station_count; i++) {
        if (!body->stations[i].ends_element) {
            add_cell(&scene->boundary, index, (const size_t[3]){i, i + 1});
        }
    }
    for (size_t i = 0; i < body->station_count; i++) {
        add_point(&scene->boundary, vtk_position(body, i));
    }
}

ecbem_status vtk_scene_create(ecbem_solver *solver, arena *pool, vtk_scene *scene, message *why)
{
    *scene = (vtk_scene){.solver = solver};
    TRY(vtk_lay_out(solver, pool, &scene->layout, why));
    const size_t count = scene->layout.body_count;
    size_t points = 0;
    size_t triangles = 0;
    size_t stations = 0;
    for (size_t i = 0; i < count; i++) {
        const vtk_body *body = &scene->layout.bodies[i];
        points += body->fill.point_count;
        triangles += body->fill.triangle_count;
        stations += body->station_count;
    }
    scene->bodies = (vtk_grid){.cell_size = 3, .body_count = count, .field_count = TRACTION};
    scene->boundary = (vtk_grid){.cell_size = 2, .body_count = count, .field_count = FIELD_COUNT};
    TRY(reserve(&scene->bodies, points, triangles, pool, why));
    TRY(reserve(&scene->boundary, stations, stations, pool, why));
    TRY_ALLOCATE(why, pool, scene->at_nodes, stations);
    TRY_ALLOCATE(why, pool, scene->places, 2 * points);
    TRY_ALLOCATE(why, pool, scene->displacements, 2 * points);
    TRY_ALLOCATE(why, pool, scene->stresses, 3 * points);
    for (size_t i = 0; i < count; i++) {
        add_body(scene, i);
    }
    return ECBEM_OK;
}

/* Straight from node to node, since a polynomial would leave the range from 0 to 1. */
static double damage_at(const vtk_station *at, const double *at_nodes)
{
    const double *pair = at_nodes + at->node_before;
    if (at->share == 0) {
        return pair[0];
    }
    const bool under_adhesive = pair[0] >= 0 && pair[1] >= 0;
    return under_adhesive ? pair[0] + at->share * (pair[1] - pair[0]) : pair[at->share > 0.5];
}

/* One component along the boundary, and on the rim of the triangles if they have it. */
static void show_source(vtk_scene *scene, const vtk_body *body, offsets first, source part)
{
    for (size_t i = 0; i < body->station_count; i++) {
        value_at(&scene->boundary, part.to, first.boundary + i)[part.component] =
            part.to == DAMAGE ? damage_at(&body->stations[i], scene->at_nodes)
                              : vtk_interpolate(body, i, scene->at_nodes);
    }
    for (size_t i = 0; i < body->corner_count && part.to < TRACTION; i++) {
        const size_t *pair = body->corner_stations + 2 * i;
        const double *after = value_at(&scene->boundary, part.to, first.boundary + pair[0]);
        const double *before = value_at(&scene->boundary, part.to, first.boundary + pair[1]);
        value_at(&scene->bodies, part.to, first.bodies + i)[part.component] =
            (before[part.component] + after[part.component]) / 2;
    }
}

static ecbem_status show_interior(vtk_scene *scene, size_t step, const vtk_body *body, size_t first)
{
    const size_t count = body->fill.point_count - body->corner_count;
    for (size_t i = 0; i < count; i++) {
        scene->places[2 * i] = body->fill.points[body->corner_count + i].x;
        scene->places[2 * i + 1] = body->fill.points[body->corner_count + i].y;
    }
    TRY(ecbem_solver_sample(scene->solver, step, body->name, count, scene->places,
                            scene->displacements, scene->stresses));
    for (size_t i = 0; i < count; i++) {
        const size_t index = first + body->corner_count + i;
        value_at(&scene->bodies, DISPLACEMENT, index)[0] = scene->displacements[2 * i];
        value_at(&scene->bodies, DISPLACEMENT, index)[1] = scene->displacements[2 * i + 1];
        *value_at(&scene->bodies, STRESS_XX, index) = scene->stresses[3 * i];
        *value_at(&scene->bodies, STRESS_YY, index) = scene->stresses[3 * i + 1];
        *value_at(&scene->bodies, STRESS_XY, index) = scene->stresses[3 * i + 2];
    }
    return ECBEM_OK;
}

/* The larger of the two in the plane, from Mohr's circle. */
static void show_principal_stress(const vtk_grid *grid)
{
    for (size_t i = 0; i < grid->point_count; i++) {
        const double xx = *value_at(grid, STRESS_XX, i);
        const double yy = *value_at(grid, STRESS_YY, i);
        *value_at(grid, STRESS_PRINCIPAL, i) =
            (xx + yy) / 2 + hypot((xx - yy) / 2, *value_at(grid, STRESS_XY, i));
    }
}

ecbem_status vtk_scene_show(vtk_scene *scene, size_t step)
{
    offsets first = {0};
    for (size_t i = 0; i < scene->layout.body_count; i++) {
        const vtk_body *body = &scene->layout.bodies[i];
        for (size_t k = 0; k < sizeof SOURCES / sizeof *SOURCES; k++) {
            TRY(ecbem_solver_get_boundary_field(scene->solver, step, body->name, SOURCES[k].from,
                                                body->node_count, scene->at_nodes));
            show_source(scene, body, first, SOURCES[k]);
        }
        TRY(show_interior(scene, step, body, first.bodies));
        first.bodies += body->fill.point_count;
        first.boundary += body->station_count;
    }
    show_principal_stress(&scene->bodies);
    show_principal_stress(&scene->boundary);
    return ECBEM_OK;
}
