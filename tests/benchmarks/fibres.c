/* Cells of 10 and of 100 glass fibres that debond from their matrix under a transverse strain of
 * 2%. Units are mN and micrometres. Every fibre has 16 cubic elements. */
#include "trial.h"

static const double RADIUS = 7.5;
static const double PITCH = 22;

/* A grid, which a sequence of low discrepancy disturbs. */
static void draw_circles(const rig *model, size_t count, size_t columns, const char *edge,
                         bool is_first_loop)
{
    for (size_t k = 0; k < count; k++) {
        const size_t row = k / columns;
        const double x =
            PITCH * ((double)(k % columns) + 0.5) + 3 * (fmod(0.7549 * (double)k, 1) - 0.5);
        const double y = PITCH * ((double)row + 0.5) + 3 * (fmod(0.5698 * (double)k, 1) - 0.5);
        must(model,
             is_first_loop && k == 0 ? ECBEM_OK : ecbem_geometry_begin_loop(model->geometry));
        must(model, ecbem_geometry_add_arc(model->geometry, edge, x + RADIUS, y, x, y));
        must(model, ecbem_geometry_add_arc(model->geometry, edge, x, y + RADIUS, x, y));
        must(model, ecbem_geometry_add_arc(model->geometry, edge, x - RADIUS, y, x, y));
        must(model, ecbem_geometry_add_arc(model->geometry, edge, x, y - RADIUS, x, y));
    }
    must(model, ecbem_geometry_set_edge_elements(model->geometry, edge, 4));
}

static rig cell(size_t count)
{
    const size_t columns = count == 10 ? 5 : 10;
    const double width = PITCH * (double)columns;
    const double height = PITCH * (double)count / (double)columns;
    rig model = rig_create();
    RIG_DRAW(&model, "matrix", {"bottom", 0, 0}, {"right", width, 0}, {NULL, width, height},
             {"left", 0, height});
    draw_circles(&model, count, columns, "holes", false);
    must(&model, ecbem_geometry_begin_body(model.geometry, "fibres"));
    draw_circles(&model, count, columns, "skins", true);
    rig_body(&model, "fibres", 70.8, 0.22);
    rig_body(&model, "matrix", 2.79, 0.33);
    rig_load(&model, "left", ECBEM_CONDITION_UX, 0, NULL);
    rig_load(&model, "bottom", ECBEM_CONDITION_UY, 0, NULL);
    rig_load(&model, "right", ECBEM_CONDITION_UX, 0.02 * width, NULL);
    rig_join(&model, "joint", ECBEM_LAW_BRITTLE, "skins", "holes",
             (constants){{2, 0.5, 0.002, [ECBEM_MODE_SENSITIVITY] = 0.25}});
    rig_assemble(&model);
    return model;
}

int main(void)
{
    print_heading();
    const trial small = run_trial("10 fibres", cell, 10, 50, 3);
    print_growth("ten times the fibres", small, run_trial("100 fibres", cell, 100, 50, 1));
    return EXIT_SUCCESS;
}
