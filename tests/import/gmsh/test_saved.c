/* Meshes as Gmsh saves them. Areas and lengths are those of the models, in closed form. */
#include "import/gmsh/measure.h"

#include <stdio.h>
#include <stdlib.h>

#define SAVED "test_saved.msh"

static const double ROUNDING = 1e-12;

/* In the environment, so that the shell needs no quoting: GMSH, and the folder MODELS. */
static void save_model(const char *model, const char *format, const char *options)
{
    char command[512];
    (void)snprintf(command, sizeof command,
                   "\"$GMSH\" -v 1 \"$MODELS/%s.geo\" -format %s %s -o " SAVED, model, format,
                   options);
    assert_int_equal(system(command), 0);
}

static ecbem_status try_model(ecbem_geometry *geometry, const char *model, const char *format,
                              const char *options)
{
    save_model(model, format, options);
    const ecbem_status status = ecbem_geometry_read_gmsh(geometry, SAVED);
    assert_int_equal(remove(SAVED), 0);
    return status;
}

static ecbem_geometry *read_model(const char *model, const char *format, const char *options)
{
    print_message("%s -format %s %s\n", model, format, options);
    ecbem_geometry *geometry = NULL;
    assert_ok(ecbem_geometry_create(&geometry));
    (void)try_model(geometry, model, format, options);
    assert_string_equal(ecbem_geometry_message(geometry), "");
    return geometry;
}

static void check_cell(const char *format, const char *options)
{
    ecbem_geometry *cell = read_model("cell", format, options);
    assert_int_equal(count_bodies(cell), 2);
    assert_relative(area_of(cell, "matrix"), 8 - 1 - 0.125, ROUNDING);
    assert_relative(area_of(cell, "fibre"), 1.0, ROUNDING);
    assert_relative(length_of(cell, NULL, "bottom"), 4.0, ROUNDING);
    assert_relative(length_of(cell, NULL, "rim"), 12.0, ROUNDING);
    assert_relative(length_of(cell, "fibre", "bond line"), 4.0, ROUNDING);
    assert_relative(length_of(cell, "matrix", "bond line"), 4.0, ROUNDING);
    assert_relative(length_of(cell, NULL, "40"), 1 + sqrt(0.5), ROUNDING);
    assert_int_equal(count_segments(cell, "matrix"), 4 + 4 + 3);
    assert_int_equal(count_segments(cell, "fibre"), 4);
    ecbem_geometry_destroy(cell);
}

static void every_format_gives_the_same_cell(void **state)
{
    (void)state;
    const char *formats[] = {"msh22", "msh22 -bin", "msh40", "msh41", "msh41 -bin"};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        check_cell(formats[i], "-2");
        check_cell(formats[i], "-2 -save_parametric -setnumber overlap 1 -setnumber periodic 1");
        check_cell(formats[i], "-2 -part 3 -part_ghosts -order 2");
    }
    check_cell("msh41", "-2 -save_all");
    check_cell("msh41 -bin", "-2 -save_all -part 2 -save_topology");
}

static void every_element_gives_the_same_cell(void **state)
{
    (void)state;
    check_cell("msh41", "-2 -order 3");
    check_cell("msh22", "-2 -order 3 -string 'Mesh.SecondOrderIncomplete=1;'");
    check_cell("msh41", "-2 -setnumber quads 1");
    check_cell("msh41", "-2 -setnumber quads 1 -order 2");
    check_cell("msh22", "-2 -setnumber quads 1 -order 3");
    check_cell("msh22", "-2 -setnumber quads 1 -order 2 -string 'Mesh.SecondOrderIncomplete=1;'");
    check_cell("msh41", "-2 -setnumber quads 1 -order 3 -string 'Mesh.SecondOrderIncomplete=1;'");
}

static void lines_take_their_bodies_from_the_listed_surfaces(void **state)
{
    (void)state;
    check_cell("msh41", "-1");
    check_cell("msh40", "-1 -order 3 -setnumber overlap 1");
    check_cell("msh41 -bin", "-1 -save_all");
}

static void entities_give_names_where_groups_do_not(void **state)
{
    (void)state;
    const char *ways[][2] = {{"msh41", "-2 -setnumber groups 0"},
                             {"msh41", "-2 -setnumber groups 0 -part 2"},
                             {"msh41", "-1 -setnumber groups 0"},
                             {"msh22", "-2 -save_all"}};
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        ecbem_geometry *cell = read_model("cell", ways[i][0], ways[i][1]);
        assert_int_equal(count_bodies(cell), 3);
        assert_relative(area_of(cell, "surface-1"), 3.0, ROUNDING);
        assert_relative(area_of(cell, "surface-2"), 4 - 0.125, ROUNDING);
        assert_relative(area_of(cell, "surface-3"), 1.0, ROUNDING);
        assert_relative(length_of(cell, "surface-2", "curve-7"), 2.0, ROUNDING);
        ecbem_geometry_destroy(cell);
    }
}

/* Every edge of the core is an edge of the ring, run backwards. */
static void check_shared(ecbem_geometry *geometry, curve_kind kind)
{
    arena pool = {0};
    const shape core = shape_of(geometry, "core", &pool);
    const shape ring = shape_of(geometry, "ring", &pool);
    for (size_t i = 0; i < core.segment_count; i++) {
        const curve *inner = &core.segments[i].path;
        assert_int_equal(inner->kind, kind);
        size_t twins = 0;
        for (size_t j = 0; j < ring.segment_count; j++) {
            const curve *outer = &ring.segments[j].path;
            twins += point_distance(inner->start, outer->end) == 0 &&
                     point_distance(inner->end, outer->start) == 0 &&
                     point_distance(curve_at(inner, 0.3), curve_at(outer, 0.7)) < ROUNDING;
        }
        assert_int_equal(twins, 1);
    }
    arena_free(&pool);
}

static void coarse_circles_keep_the_shape_of_their_elements(void **state)
{
    (void)state;
    const double half = M_PI / 16;
    const double polygon = 16 * sin(half) * cos(half);
    /* Archimedes: a parabola adds two thirds of chord times rise. */
    const double parabolas = polygon + 16 * (4.0 / 3) * sin(half) * (1 - cos(half));
    const struct {
        const char *options;
        curve_kind kind;
        double area;
        double share;
    } orders[] = {{"-2", CURVE_LINE, polygon, 1e-10},
                  {"-2 -order 2", CURVE_CUBIC, parabolas, 1e-10},
                  {"-2 -order 3", CURVE_CUBIC, M_PI, 1e-5}};
    for (size_t i = 0; i < sizeof orders / sizeof *orders; i++) {
        ecbem_geometry *geometry = read_model("ring", "msh41", orders[i].options);
        assert_relative(area_of(geometry, "core"), orders[i].area, orders[i].share);
        assert_relative(area_of(geometry, "ring"), 3 * orders[i].area, orders[i].share);
        assert_int_equal(count_segments(geometry, "core"), 16);
        check_shared(geometry, orders[i].kind);
        ecbem_geometry_destroy(geometry);
    }
}

static void fine_circles_become_arcs(void **state)
{
    (void)state;
    const char *options[] = {"-1 -order 2 -setnumber count 700",
                             "-2 -order 3 -setnumber count 500"};
    for (size_t i = 0; i < 2; i++) {
        ecbem_geometry *geometry = read_model("ring", "msh41", options[i]);
        assert_relative(area_of(geometry, "core"), M_PI, ROUNDING);
        assert_int_equal(count_segments(geometry, "ring"), 6);
        check_shared(geometry, CURVE_ARC);
        ecbem_geometry_destroy(geometry);
    }
}

static void what_cannot_be_used_is_refused(void **state)
{
    (void)state;
    const char *refusals[][4] = {{"cube", "msh41", "-3", "3D mesh"},
                                 {"cube", "msh22 -bin", "-3 -order 2", "3D mesh"},
                                 {"cube", "msh41", "-2", "z runs from 0 to 1"},
                                 {"cell", "msh41", "-2 -order 4", "order 1 to 3"},
                                 {"cell", "msh1", "-2", "MSH version 1"},
                                 {"cell", "msh41", "-0", "gmsh -2"}};
    ecbem_geometry *geometry = NULL;
    assert_ok(ecbem_geometry_create(&geometry));
    for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
        assert_int_equal(try_model(geometry, refusals[i][0], refusals[i][1], refusals[i][2]),
                         ECBEM_ERROR_FORMAT);
        assert_mentions(ecbem_geometry_message(geometry), SAVED ": ");
        assert_mentions(ecbem_geometry_message(geometry), refusals[i][3]);
    }
    assert_int_equal(count_bodies(geometry), 0);
    ecbem_geometry_destroy(geometry);
}

static void one_partition_is_refused(void **state)
{
    (void)state;
    const char *formats[] = {"msh22", "msh22 -bin", "msh22 -string 'Mesh.PartitionOldStyleMsh2=0;'",
                             "msh40", "msh41",      "msh41 -bin"};
    const char *ways[] = {"-2 -part 2 -part_split", "-2 -part 2 -part_split -part_ghosts",
                          "-2 -part 2 -part_split -part_no_topo"};
    const char *shares[] = {"test_saved_1.msh", "test_saved_2.msh"};
    ecbem_geometry *geometry = NULL;
    assert_ok(ecbem_geometry_create(&geometry));
    for (size_t i = 0; i < 3 * sizeof formats / sizeof *formats; i++) {
        print_message("%s %s\n", formats[i / 3], ways[i % 3]);
        save_model("cell", formats[i / 3], ways[i % 3]);
        for (size_t k = 0; k < 2; k++) {
            assert_int_equal(ecbem_geometry_read_gmsh(geometry, shares[k]), ECBEM_ERROR_FORMAT);
            assert_mentions(ecbem_geometry_message(geometry), "only one partition");
            assert_int_equal(remove(shares[k]), 0);
        }
    }
    ecbem_geometry_destroy(geometry);
    check_cell("msh22", "-2 -part 1");
    check_cell("msh41", "-2 -part 1");
}

int main(void)
{
    if (getenv("GMSH") == NULL) {
        puts("Gmsh is not installed");
        return 77;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_gives_the_same_cell),
        cmocka_unit_test(every_element_gives_the_same_cell),
        cmocka_unit_test(lines_take_their_bodies_from_the_listed_surfaces),
        cmocka_unit_test(entities_give_names_where_groups_do_not),
        cmocka_unit_test(coarse_circles_keep_the_shape_of_their_elements),
        cmocka_unit_test(fine_circles_become_arcs),
        cmocka_unit_test(one_partition_is_refused),
        cmocka_unit_test(what_cannot_be_used_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
