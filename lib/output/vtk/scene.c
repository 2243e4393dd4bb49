#include "output/vtk/scene.h"

/* The bodies have the fields before TRACTION, and the boundary has all. */
typedef enum field_index {
    DISPLACEMENT,
    STRESS_XX,
    STRESS_YY,
    STRESS_XY,
    STRESS_ZZ,
    STRESS_PRINCIPAL,
    TRACTION,
    DAMAGE,
    FIELD_COUNT
} field_index;

static const vtk_field FIELDS[FIELD_COUNT] = {
    [DISPLACEMENT] = {"displacement", 3, NULL}, [STRESS_XX] = {"stress_xx", 1, NULL},
    [STRESS_YY] = {"stress_yy", 1, NULL},       [STRESS_XY] = {"stress_xy", 1, NULL},
    [STRESS_ZZ] = {"stress_zz", 1, NULL},       [STRESS_PRINCIPAL] = {"stress_principal", 1, NULL},
    [TRACTION] = {"traction", 3, NULL},         [DAMAGE] = {"damage", 1, NULL},
};

static const struct {
    field_index field;
    size_t component;
} TARGETS[PAINT_COUNT] = {
    [PAINT_UX] = {DISPLACEMENT, 0}, [PAINT_UY] = {DISPLACEMENT, 1}, [PAINT_SXX] = {STRESS_XX, 0},
    [PAINT_SYY] = {STRESS_YY, 0},   [PAINT_SXY] = {STRESS_XY, 0},   [PAINT_SZZ] = {STRESS_ZZ, 0},
    [PAINT_TX] = {TRACTION, 0},     [PAINT_TY] = {TRACTION, 1},     [PAINT_DAMAGE] = {DAMAGE, 0},
};

static double *value_at(const vtk_grid *grid, field_index field, size_t index)
{
    return grid->fields[field].values + FIELDS[field].components * index;
}

/* Gives the grid its points, and room for its cells. */
static ecbem_status begin_grid(ecbem_solver *solver, vtk_grid *grid, const point *points,
                               arena *pool, message *why)
{
    TRY(ecbem_solver_get_statistic(solver, ECBEM_STATISTIC_BODIES, &grid->body_count));
    TRY_ALLOCATE(why, pool, grid->points, 3 * grid->point_count);
    TRY_ALLOCATE(why, pool, grid->cells, grid->cell_size * grid->cell_count);
    TRY_ALLOCATE(why, pool, grid->cell_bodies, grid->cell_count);
    TRY_ALLOCATE(why, pool, grid->body_names, grid->body_count);
    TRY_ALLOCATE(why, pool, grid->fields, grid->field_count);
    for (size_t i = 0; i < grid->field_count; i++) {
        grid->fields[i] = FIELDS[i];
        TRY_ALLOCATE(why, pool, grid->fields[i].values, FIELDS[i].components * grid->point_count);
    }
    for (size_t i = 0; i < grid->body_count; i++) {
        TRY(ecbem_solver_get_body_name(solver, i, &grid->body_names[i]));
    }
    for (size_t i = 0; i < grid->point_count; i++) {
        grid->points[3 * i] = points[i].x;
        grid->points[3 * i + 1] = points[i].y;
    }
    return ECBEM_OK;
}

ecbem_status vtk_scene_create(ecbem_solver *solver, size_t step, arena *pool, vtk_scene *scene,
                              message *why)
{
    TRY(picture_lay_out(solver, step, PICTURE_FINE, pool, &scene->layout));
    const picture *layout = &scene->layout;
    scene->bodies = (vtk_grid){.point_count = layout->point_count,
                               .cell_count = layout->triangle_count,
                               .cell_size = 3,
                               .field_count = TRACTION};
    scene->boundary = (vtk_grid){.point_count = layout->station_count,
                                 .cell_count = layout->line_count,
                                 .cell_size = 2,
                                 .field_count = FIELD_COUNT};
    TRY(begin_grid(solver, &scene->bodies, layout->points, pool, why));
    TRY(begin_grid(solver, &scene->boundary, layout->stations, pool, why));
    for (size_t i = 0; i < 3 * layout->triangle_count; i++) {
        scene->bodies.cells[i] = (int32_t)layout->triangles[i / 3].points[i % 3];
        scene->bodies.cell_bodies[i / 3] = (int32_t)layout->triangles[i / 3].body;
    }
    for (size_t i = 0; i < 2 * layout->line_count; i++) {
        scene->boundary.cells[i] = (int32_t)(layout->lines[i / 2].first_station + i % 2);
        scene->boundary.cell_bodies[i / 2] = (int32_t)layout->lines[i / 2].body;
    }
    return ECBEM_OK;
}

static void fill_grid(const vtk_grid *grid, size_t count, double *const *fields)
{
    for (size_t k = 0; k < count; k++) {
        for (size_t i = 0; i < grid->point_count; i++) {
            value_at(grid, TARGETS[k].field, i)[TARGETS[k].component] = fields[k][i];
        }
    }
    /* The larger of the two in the plane, from Mohr's circle. */
    for (size_t i = 0; i < grid->point_count; i++) {
        const double half = (fields[PAINT_SXX][i] - fields[PAINT_SYY][i]) / 2;
        const double shear = fields[PAINT_SXY][i];
        *value_at(grid, STRESS_PRINCIPAL, i) =
            fields[PAINT_SYY][i] + half + sqrt(half * half + shear * shear);
    }
}

void vtk_scene_show(const vtk_scene *scene, const painting *fields)
{
    fill_grid(&scene->bodies, PAINT_TX, fields->at_points);
    fill_grid(&scene->boundary, PAINT_COUNT, fields->at_stations);
}
