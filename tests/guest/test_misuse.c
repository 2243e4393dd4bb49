/* Every function answers NULL, NaN, unknown names and calls out of order with a status. */
#define _GNU_SOURCE

#include "guest/misuse.h"

#define UNKNOWN 99
#define BAD ECBEM_ERROR_ARGUMENT
#define EARLY ECBEM_ERROR_ORDER
#define LATE ECBEM_ERROR_ORDER

static const double ONES[] = {1, 1, 1};
static const double NANS[] = {NAN, NAN, NAN};
static const double RATIOS[] = {0.25, 0.25, 0.25};
static const double INSIDE[] = {3, 0.5};
static const char *const EDGES[] = {"top"};

static size_t count;
static const char *name;

static double flat(double x, double y, void *context)
{
    (void)x;
    (void)y;
    (void)context;
    return 0;
}

static void calls_without_other_arguments_take_null(void **state)
{
    (void)state;
    assert_int_equal(ecbem_geometry_create(NULL), BAD);
    assert_int_equal(ecbem_interfaces_create(NULL), BAD);
    assert_int_equal(ecbem_solver_create(NULL), BAD);
    assert_int_equal(ecbem_geometry_begin_loop(NULL), BAD);
    assert_int_equal(ecbem_solver_prepare(NULL), BAD);
    assert_int_equal(ecbem_solver_start(NULL), BAD);
    assert_int_equal(ecbem_solver_take_back(NULL), BAD);
    assert_int_equal(ecbem_solver_set_threads(NULL, 1), BAD);
    assert_int_equal(ecbem_solver_set_progress_callback(NULL, NULL, NULL), BAD);
    ecbem_geometry_destroy(NULL);
    ecbem_subdomain_destroy(NULL);
    ecbem_interfaces_destroy(NULL);
    ecbem_solver_destroy(NULL);
    assert_string_equal(ecbem_geometry_message(NULL), "");
    assert_string_equal(ecbem_subdomain_message(NULL), "");
    assert_string_equal(ecbem_interfaces_message(NULL), "");
    assert_string_equal(ecbem_solver_message(NULL), "");
    assert_string_equal(ecbem_status_name((ecbem_status)UNKNOWN), "unknown status");
    assert_mentions(ecbem_version(), ".");
}

static void a_geometry_refuses_bad_arguments(void **state)
{
    (void)state;
    GEOMETRY(BAD, "missing", begin_body, NULL);
    GEOMETRY(BAD, "already", begin_body, "block");
    GEOMETRY(BAD, "nan", add_line, "edge", NAN, 0);
    GEOMETRY(BAD, "inf", add_arc, "edge", 0, 0, INFINITY, 0);
    GEOMETRY(BAD, "NULL", add_curve, "edge", 0, 0, 1, NULL);
    GEOMETRY(BAD, "nan", add_curve, "edge", 0, 0, 1, NANS);
    GEOMETRY(BAD, "missing", add_edge_name, NULL);
    GEOMETRY(BAD, "NULL", read_gmsh, NULL);
    GEOMETRY(BAD, "NULL", read_mesh, NULL);
    GEOMETRY(BAD, "'brick'", add_crack, "brick", "slit", 2, (const double[]){1, 0.5, 2, 0.5});
    GEOMETRY(BAD, "nan", add_crack, "block", "slit", 2, (const double[]){1, 0.5, 2, NAN});
    GEOMETRY(BAD, "NULL", set_layup, "block", NULL, "top");
    GEOMETRY(BAD, "missing", set_layup, "block", "[0/90]", NULL);
    GEOMETRY(BAD, "'brick'", set_layup, "brick", "[0/90]", "top");
    GEOMETRY(BAD, "'slit'", open_crack, "slit");
    GEOMETRY(BAD, "'absent'", name_joint, "absent", "absent", "seam");
    GEOMETRY(BAD, "NULL", get_warning_count, NULL);
    GEOMETRY(BAD, "NULL", get_warning, NULL);
    GEOMETRY(BAD, "nan", set_edge_size, "top", NAN);
    GEOMETRY(BAD, "'tip'", set_edge_elements, "tip", 3);
    GEOMETRY(BAD, "positive", set_mesh_size, 0);
    GEOMETRY(BAD, "nan", set_refinement, NAN);
    GEOMETRY(BAD, "order", set_order, 4);
    GEOMETRY(BAD, "known discretisation", set_discretisation, UNKNOWN);
    GEOMETRY(BAD, "NULL", describe, NULL);
    GEOMETRY(BAD, "NULL", get_body_count, NULL);
    GEOMETRY(BAD, "1", get_body_name, 1, &name);
    GEOMETRY(BAD, "NULL", get_body_name, 0, NULL);
    GEOMETRY(BAD, "missing", get_body_area, NULL, numbers);
    GEOMETRY(BAD, "NULL", get_body_area, "block", NULL);
    GEOMETRY(BAD, "NULL", get_edge_count, NULL);
    GEOMETRY(BAD, "2", get_edge_name, 2, &name);
    GEOMETRY(BAD, "NULL", get_edge_name, 0, NULL);
    GEOMETRY(BAD, "missing", get_edge_length, NULL, NULL, numbers);
    GEOMETRY(BAD, "NULL", get_edge_length, NULL, "top", NULL);
}

static void a_geometry_refuses_calls_out_of_order(void **state)
{
    (void)state;
    ecbem_geometry_destroy(geometry);
    assert_ok(ecbem_geometry_create(&geometry));
    GEOMETRY(EARLY, "body", add_line, "edge", 0, 0);
    GEOMETRY(EARLY, "body", add_arc, "edge", 0, 0, 1, 0);
    GEOMETRY(EARLY, "body", add_curve, "edge", 0, 0, 1, ONES);
    GEOMETRY(EARLY, "edge", add_edge_name, "edge");
    GEOMETRY(EARLY, "edge", set_edge_size, NULL, 1);
    GEOMETRY(EARLY, "edge", set_edge_elements, NULL, 1);
    assert_int_equal(ecbem_geometry_begin_loop(geometry), EARLY);
    draw_block();
}

static void a_subdomain_refuses_bad_arguments(void **state)
{
    (void)state;
    ecbem_subdomain *other = subdomain;
    assert_int_equal(ecbem_subdomain_create(NULL, "block", &other), BAD);
    assert_null(other);
    assert_int_equal(ecbem_subdomain_create(geometry, NULL, &other), BAD);
    assert_int_equal(ecbem_subdomain_create(geometry, "block", NULL), BAD);
    assert_int_equal(ecbem_subdomain_create(geometry, "brick", &other), BAD);
    assert_mentions(ecbem_geometry_message(geometry), "'brick'");
    SUBDOMAIN(BAD, "99", set_plane, UNKNOWN);
    SUBDOMAIN(BAD, "modulus is -3", set_isotropic, -3, 0.25);
    SUBDOMAIN(BAD, "nan", set_isotropic, 1, NAN);
    SUBDOMAIN(BAD, "Poisson", set_isotropic, 1, 0.5);
    SUBDOMAIN(BAD, "NULL", set_orthotropic, NULL, RATIOS, 1, 0);
    SUBDOMAIN(BAD, "NULL", set_orthotropic, ONES, NULL, 1, 0);
    SUBDOMAIN(BAD, "nan", set_orthotropic, ONES, RATIOS, 1, NAN);
    SUBDOMAIN(BAD, "positive definite", set_orthotropic, ONES, ONES, 1, 0);
    SUBDOMAIN(BAD, "shear_23", set_ply, 1, 0, 0);
    SUBDOMAIN(BAD, "nan", set_ply, 1, 1, NAN);
    SUBDOMAIN(BAD, "yield strength", set_yield_strength, -1);
    SUBDOMAIN(BAD, "NULL", set_expansion, NULL);
    SUBDOMAIN(BAD, "nan", set_expansion, NANS);
    SUBDOMAIN(BAD, "missing", add_condition, NULL, ECBEM_CONDITION_UX, 0, NULL);
    SUBDOMAIN(BAD, "'tip'", add_condition, "tip", ECBEM_CONDITION_UX, 0, NULL);
    SUBDOMAIN(BAD, "99", add_condition, "top", UNKNOWN, 0, NULL);
    SUBDOMAIN(BAD, "nan", add_condition, "top", ECBEM_CONDITION_UX, NAN, NULL);
    SUBDOMAIN(ECBEM_ERROR_MODEL, "conflicting", add_condition, "top", ECBEM_CONDITION_UY, 1, NULL);
    SUBDOMAIN(BAD, "NULL", add_varying_condition, "top", ECBEM_CONDITION_TX, NULL, NULL, NULL);
    SUBDOMAIN(BAD, "pin", add_varying_condition, "top", ECBEM_CONDITION_MEAN_UX, flat, NULL, NULL);
    SUBDOMAIN(BAD, "total moment", add_varying_condition, "top", ECBEM_CONDITION_MZ, flat, NULL,
              NULL);
    SUBDOMAIN(BAD, "nan", add_heating, NAN, NULL);
    SUBDOMAIN(BAD, "nan", add_body_force, NANS, NULL);
    SUBDOMAIN(BAD, "NULL", add_body_force, NULL, NULL);
    SUBDOMAIN(BAD, "width", set_width, 0);
    ecbem_solver_destroy(solver);
    assert_ok(ecbem_solver_create(&solver));
    assert_ok(ecbem_solver_add_subdomain(solver, subdomain));
    assert_ok(ecbem_solver_set_interfaces(solver, interfaces));
}

static void an_interface_set_refuses_bad_arguments(void **state)
{
    (void)state;
    assert_ok(ecbem_interfaces_add(interfaces, "glue", ECBEM_LAW_PLASTIC_SLIP, "top", NULL));
    INTERFACES(BAD, "missing", add, NULL, ECBEM_LAW_TIED, "top", NULL);
    INTERFACES(BAD, "missing", add, "other", ECBEM_LAW_TIED, NULL, NULL);
    INTERFACES(BAD, "99", add, "other", UNKNOWN, "top", NULL);
    INTERFACES(BAD, "missing", set_parameter, NULL, ECBEM_FRICTION, 1);
    INTERFACES(BAD, "99", set_parameter, "glue", UNKNOWN, 1);
    INTERFACES(BAD, "nan", set_parameter, "glue", ECBEM_HARDENING, NAN);
    INTERFACES(BAD, "NULL", set_damage_profile, "glue", NULL, NULL);
    INTERFACES(BAD, "99", set_spaces, "glue", UNKNOWN, ECBEM_SPACE_DEFAULT);
    INTERFACES(BAD, "'paste'", check, "paste");
    INTERFACES(ECBEM_ERROR_MODEL, "glue", set_tables, "glue", 1, ONES, 1, ONES);
    INTERFACES(ECBEM_ERROR_MODEL, "rigid", allow_gap, "glue");
    INTERFACES(BAD, "99", set_compression, "glue", UNKNOWN);
    INTERFACES(BAD, "width", set_width, "glue", NAN);
    INTERFACES(ECBEM_ERROR_MODEL, "stiffness", check, "glue");
    INTERFACES(BAD, "nan", set_layer, "glue", 1, NAN, 1);
    INTERFACES(BAD, "nan", fit_plastic_slip, "glue", 1, NAN);
    INTERFACES(ECBEM_ERROR_MODEL, "stiffness", fit_plastic_slip, "glue", 1, 2);
    INTERFACES(BAD, "NULL", get_parameter, "glue", ECBEM_FRICTION, NULL);
    INTERFACES(BAD, "NULL", get_toughness, "glue", 0, NULL);
    INTERFACES(BAD, "nan", get_toughness, "glue", NAN, numbers);
    INTERFACES(BAD, "NULL", get_mixity, "glue", ECBEM_MIXITY_ENERGY, 1, 1, NULL);
    INTERFACES(BAD, "nan", get_mixity, "glue", ECBEM_MIXITY_ENERGY, NAN, 1, numbers);
}

static void a_solver_refuses_a_bad_description(void **state)
{
    (void)state;
    SOLVER(BAD, "NULL", add_subdomain, NULL);
    SOLVER(ECBEM_ERROR_MODEL, "already", add_subdomain, subdomain);
    SOLVER(BAD, "NULL", set_interfaces, NULL);
    SOLVER(BAD, "the name of the linked load is", add_linked_load, NULL, 1, EDGES, ONES, 1, NULL);
    SOLVER(BAD, "'edges'", add_linked_load, "lever", 1, NULL, ONES, 1, NULL);
    SOLVER(BAD, "'factors'", add_linked_load, "lever", 1, EDGES, NULL, 1, NULL);
    SOLVER(BAD, "nan", add_linked_load, "lever", 1, EDGES, NANS, 1, NULL);
    SOLVER(BAD, "needs an edge", add_linked_load, "lever", 0, EDGES, ONES, 1, NULL);
    SOLVER(BAD, "displacement", add_linked_load, "lever", 1, EDGES, ONES, NAN, NULL);
    SOLVER(BAD, "width", set_width, NAN);
    SOLVER(BAD, "NULL", set_periodic, 1, NULL);
    SOLVER(EARLY, "periodic", add_mean_strain, ONES, NULL);
    SOLVER(EARLY, "periodic", free_mean_strain, ECBEM_COMPONENT_XX);
    SOLVER(BAD, "ratio", set_cycling, 1, 1);
    SOLVER(BAD, "'oven'", set_steady, "oven");
    SOLVER(BAD, "NULL", set_profile_range, NULL, NULL);
    SOLVER(BAD, "99 is not a known scheme", set_scheme, UNKNOWN);
    SOLVER(BAD, "tolerance", set_tolerance, NAN);
    SOLVER(BAD, "tolerance", set_tolerance, 0.9e-6);
    SOLVER(BAD, "tolerance", set_tolerance, 0.11);
    SOLVER(BAD, "share", set_stop_below, 1);
    SOLVER(BAD, "share", set_stop_below, NAN);
    SOLVER(BAD, "to follow", set_follow, UNKNOWN);
    SOLVER(BAD, "99", set_rotations, UNKNOWN);
    SOLVER(BAD, "back end", set_back_end, UNKNOWN);
    SOLVER(BAD, "'times'", run_times, 1, NULL, NULL, NULL);
    SOLVER(BAD, "at least one", run_times, 0, ONES, NULL, NULL);
    SOLVER(ECBEM_ERROR_LIMIT, "fewer steps", run_times, (size_t)1 << 40, ONES, NULL, NULL);
    SOLVER(BAD, "time", run_times, 2, ONES, NULL, NULL);
    SOLVER(BAD, "time", run_times, 1, (const double[]){NAN}, NULL, NULL);
    SOLVER(BAD, "known minimiser", set_minimisers, UNKNOWN, ECBEM_DAMAGE_GLPK);
    SOLVER(BAD, "of damage", set_minimisers, ECBEM_MINIMISER_MPRGP, UNKNOWN);
    SOLVER(BAD, "vector path", set_vector_path, UNKNOWN);
    SOLVER(BAD, "above 0", set_memory_limit, 0);
    SOLVER(BAD, "NULL", set_history, NULL, 1, NULL);
    SOLVER(BAD, "one pair", set_history, NULL, 0, ONES);
    SOLVER(BAD, "nan", set_history, NULL, 1, NANS);
    SOLVER(BAD, "must rise", set_history, NULL, 2, (const double[]){1, 0, 1, 2});
    SOLVER(BAD, "'wind'", set_sine_history, "wind", 1);
    SOLVER(BAD, "frequency", set_sine_history, NULL, NAN);
    SOLVER(BAD, "amplitude", set_amplitude, NULL, INFINITY);
    SOLVER(BAD, "time step", step, 0);
    SOLVER(BAD, "end time", run, NAN, 1, NULL, NULL);
    SOLVER(BAD, "one step", run, 1, 0, NULL, NULL);
    SOLVER(BAD, "NULL", restore, NULL);
}

static void assert_no_such_step(size_t step, const char *words)
{
    SOLVER(EARLY, words, get_quantity, step, ECBEM_TIME, numbers);
    SOLVER(EARLY, words, get_amplitude, step, NULL, numbers);
    SOLVER(EARLY, words, get_load_force, step, NULL, numbers);
    SOLVER(EARLY, words, get_edge_moment, step, "top", numbers, numbers);
    SOLVER(EARLY, words, get_law_state, step, "bond", 0, ROOM, numbers);
    SOLVER(EARLY, words, get_edge_force, step, "top", numbers);
    SOLVER(EARLY, words, get_edge_displacement, step, "top", numbers);
    SOLVER(EARLY, words, get_linked_load, step, "lever", numbers, numbers);
    SOLVER(EARLY, words, get_debonded_length, step, "bond", numbers);
    SOLVER(EARLY, words, get_tip_count, step, "bond", &count);
    SOLVER(EARLY, words, get_tip_field, step, "bond", ECBEM_TIP_G1, ROOM, numbers);
    SOLVER(EARLY, words, get_interface_field, step, "bond", ECBEM_INTERFACE_OPENING, ROOM, numbers);
    SOLVER(EARLY, words, get_boundary_field, step, "block", ECBEM_BOUNDARY_DAMAGE, ROOM, numbers);
    SOLVER(EARLY, words, get_step_interface_size, step, "bond", &count);
    SOLVER(EARLY, words, get_step_interface_field, step, "bond", ECBEM_INTERFACE_X, ROOM, numbers);
    SOLVER(EARLY, words, get_step_boundary_size, step, "block", &count);
    SOLVER(EARLY, words, get_step_boundary_field, step, "block", ECBEM_BOUNDARY_X, ROOM, numbers);
    SOLVER(EARLY, words, sample, step, NULL, 1, INSIDE, numbers, NULL);
}

static void assert_model_is_fixed(void)
{
    SOLVER(LATE, "fixed", add_subdomain, subdomain);
    SOLVER(LATE, "fixed", set_interfaces, interfaces);
    SOLVER(LATE, "fixed", add_linked_load, "lever", 1, EDGES, ONES, 1, NULL);
    SOLVER(LATE, "fixed", set_width, 2);
    SOLVER(LATE, "fixed", set_tolerance, 0.01);
    SOLVER(LATE, "fixed", set_follow, ECBEM_FOLLOW_PATH);
    SOLVER(LATE, "fixed", set_back_end, ECBEM_BACK_END_DENSE);
    SOLVER(LATE, "fixed", set_scheme, ECBEM_SCHEME_ENERGETIC);
    SOLVER(LATE, "fixed", set_minimisers, ECBEM_MINIMISER_MPRGP, ECBEM_DAMAGE_GLPK);
}

static void a_solver_refuses_calls_out_of_order(void **state)
{
    (void)state;
    const ecbem_boundary_part part = ECBEM_PART_CONTACT;
    SOLVER(EARLY, "prepare", get_interface_size, "bond", &count);
    SOLVER(EARLY, "prepare", get_interface_field, 0, "bond", ECBEM_INTERFACE_X, ROOM, numbers);
    SOLVER(EARLY, "prepare", get_boundary_size, "block", &count);
    SOLVER(EARLY, "prepare", get_boundary_field, 0, "block", ECBEM_BOUNDARY_X, ROOM, numbers);
    SOLVER(EARLY, "prepare", find_body, INSIDE, &name);
    SOLVER(EARLY, "prepare", get_operator_unknowns, "block", part, 0, NULL, &count);
    SOLVER(EARLY, "prepare", get_operator_block, "block", part, part, ROOM, numbers);
    assert_int_equal(ecbem_solver_take_back(solver), EARLY);
    assert_ok(ecbem_solver_prepare(solver));
    assert_ok(
        ecbem_solver_get_interface_field(solver, 0, "bond", ECBEM_INTERFACE_X, ROOM, numbers));
    assert_ok(ecbem_solver_get_boundary_field(solver, 0, "block", ECBEM_BOUNDARY_X, ROOM, numbers));
    assert_model_is_fixed();
    assert_no_such_step(0, "no results yet");
    SOLVER(EARLY, "no results yet", get_onset, "bond", numbers);
    SOLVER(EARLY, "no results yet", get_edge_peak, "top", ECBEM_AXIS_Y, numbers, numbers, numbers);
    SOLVER(EARLY, "no results yet", save, "early.checkpoint");
    SOLVER(EARLY, "no step to write", write_vtk, "early.pvd", 1);
    assert_ok(ecbem_solver_start(solver));
    assert_int_equal(ecbem_solver_take_back(solver), EARLY);
    assert_no_such_step(1, "the last is step 0");
    assert_no_such_step(SIZE_MAX, "the last is step 0");
}

static bool meddle(ecbem_solver *running, size_t step, size_t first_changed, void *context)
{
    (void)first_changed;
    (void)context;
    SOLVER(LATE, "callback", step, 1);
    SOLVER(LATE, "callback", run, 9, 9, NULL, NULL);
    SOLVER(LATE, "callback", restore, "late.checkpoint");
    SOLVER(LATE, "callback", restore_bytes, sizeof numbers, numbers);
    assert_ok(ecbem_solver_get_tangent(running, 1, (const char *[]){NULL}, numbers));
    assert_int_equal(ecbem_solver_take_back(running), LATE);
    assert_model_is_fixed();
    return step < 2;
}

static void a_callback_cannot_change_the_history(void **state)
{
    (void)state;
    SOLVER(ECBEM_CANCELLED, "after step 2", run, 4, 4, meddle, NULL);
}

static void reading_numbers_refuses_bad_arguments(void **state)
{
    (void)state;
    assert_ok(ecbem_solver_step(solver, 1));
    SOLVER(BAD, "rounding", step, 1e-30);
    SOLVER(BAD, "NULL", save, NULL);
    SOLVER(BAD, "NULL", write_vtk, NULL, 1);
    SOLVER(BAD, "stride", write_vtk, "late.pvd", 0);
    SOLVER(BAD, "statistic", get_statistic, UNKNOWN, &count);
    SOLVER(BAD, "NULL", get_statistic, ECBEM_STATISTIC_BODIES, NULL);
    SOLVER(BAD, "phase", get_seconds, UNKNOWN, numbers);
    SOLVER(BAD, "NULL", get_seconds, ECBEM_PHASE_MESHING, NULL);
    SOLVER(BAD, "no warning", get_warning, 0, &name);
    SOLVER(BAD, "no body", get_body_name, 1, &name);
    SOLVER(BAD, "NULL", get_body_name, 0, NULL);
    SOLVER(BAD, "no interface", get_interface_name, 1, &name);
    SOLVER(BAD, "NULL", get_interface_name, 0, NULL);
    SOLVER(BAD, "quantity", get_quantity, 1, UNKNOWN, numbers);
    SOLVER(BAD, "NULL", get_quantity, 1, ECBEM_TIME, NULL);
    SOLVER(BAD, "'wind'", get_amplitude, 1, "wind", numbers);
    SOLVER(BAD, "NULL", get_amplitude, 1, NULL, NULL);
    SOLVER(BAD, "'edge'", get_edge_force, 1, NULL, numbers);
    SOLVER(BAD, "'tip'", get_edge_force, 1, "tip", numbers);
    SOLVER(BAD, "NULL", get_edge_displacement, 1, "top", NULL);
    SOLVER(BAD, "'name'", get_linked_load, 1, NULL, numbers, numbers);
    SOLVER(BAD, "'force'", get_linked_load, 1, "lever", NULL, numbers);
    SOLVER(BAD, "'displacement'", get_linked_load, 1, "lever", numbers, NULL);
    SOLVER(BAD, "'lever'", get_linked_load, 1, "lever", numbers, numbers);
    SOLVER(BAD, "'name'", get_debonded_length, 1, NULL, numbers);
    SOLVER(BAD, "'length'", get_debonded_length, 1, "bond", NULL);
    SOLVER(BAD, "axis", get_edge_peak, "top", UNKNOWN, numbers, numbers, numbers);
    SOLVER(BAD, "'force'", get_edge_peak, "top", ECBEM_AXIS_X, numbers, NULL, numbers);
    SOLVER(BAD, "'lever'", get_linked_peak, "lever", numbers, numbers, numbers);
    SOLVER(BAD, "axis", get_edge_first_drop, "top", UNKNOWN, numbers, numbers, numbers);
    SOLVER(BAD, "'lever'", get_linked_first_drop, "lever", numbers, numbers, numbers);
    SOLVER(BAD, "'time'", get_onset, "bond", NULL);
    SOLVER(BAD, "NULL", get_error_estimate, NULL);
    SOLVER(BAD, "NULL", get_tolerance, NULL);
    SOLVER(BAD, "NULL", get_life, NULL);
    SOLVER(BAD, "no crack", get_crack_name, 0, &name);
    SOLVER(BAD, "no inner step", get_inner_step, 2, &count);
    SOLVER(BAD, "NULL", get_inner_step, 1, NULL);
    SOLVER(EARLY, "not periodic", get_cell, 1, numbers, numbers);
    SOLVER(EARLY, "not periodic", get_cell_peak, ECBEM_COMPONENT_XX, numbers, numbers, numbers);
    SOLVER(EARLY, "not periodic", get_cell_first_drop, ECBEM_COMPONENT_XX, numbers, numbers,
           numbers);
    SOLVER(BAD, "NULL", sample_szz, 1, NULL, 1, INSIDE, NULL);
    SOLVER(BAD, "NULL", get_tip_count, 1, "bond", NULL);
    SOLVER(BAD, "field", get_tip_field, 1, "bond", UNKNOWN, ROOM, numbers);
}

static void reading_fields_refuses_bad_arguments(void **state)
{
    (void)state;
    const ecbem_boundary_part part = ECBEM_PART_CONTACT;
    assert_ok(ecbem_solver_step(solver, 1));
    SOLVER(BAD, "'paste'", get_interface_size, "paste", &count);
    SOLVER(BAD, "NULL", get_interface_size, "bond", NULL);
    SOLVER(BAD, "field", get_interface_field, 1, "bond", UNKNOWN, ROOM, numbers);
    SOLVER(BAD, "room for 1", get_interface_field, 1, "bond", ECBEM_INTERFACE_X, 1, numbers);
    SOLVER(BAD, "NULL", get_interface_field, 1, "bond", ECBEM_INTERFACE_X, ROOM, NULL);
    SOLVER(BAD, "'name'", get_boundary_size, NULL, &count);
    SOLVER(BAD, "'count'", get_boundary_size, "block", NULL);
    SOLVER(BAD, "field", get_boundary_field, 1, "block", UNKNOWN, ROOM, numbers);
    SOLVER(BAD, "room for 1", get_boundary_field, 1, "block", ECBEM_BOUNDARY_X, 1, numbers);
    SOLVER(BAD, "NULL", get_boundary_field, 1, "block", ECBEM_BOUNDARY_X, ROOM, NULL);
    SOLVER(BAD, "'paste'", get_step_interface_size, 1, "paste", &count);
    SOLVER(BAD, "NULL", get_step_interface_size, 1, "bond", NULL);
    SOLVER(BAD, "field", get_step_interface_field, 1, "bond", UNKNOWN, ROOM, numbers);
    SOLVER(BAD, "room for 1", get_step_interface_field, 1, "bond", ECBEM_INTERFACE_X, 1, numbers);
    SOLVER(BAD, "'brick'", get_step_boundary_size, 1, "brick", &count);
    SOLVER(BAD, "NULL", get_step_boundary_size, 1, "block", NULL);
    SOLVER(BAD, "room for 1", get_step_boundary_field, 1, "block", ECBEM_BOUNDARY_X, 1, numbers);
    SOLVER(BAD, "NULL", get_step_boundary_field, 1, "block", ECBEM_BOUNDARY_X, ROOM, NULL);
    SOLVER(BAD, "'position'", find_body, NULL, &name);
    SOLVER(BAD, "'name'", find_body, INSIDE, NULL);
    SOLVER(BAD, "nan", find_body, NANS, &name);
    SOLVER(BAD, "'brick'", sample, 1, "brick", 1, INSIDE, numbers, NULL);
    SOLVER(BAD, "NULL", sample, 1, NULL, 1, NULL, numbers, NULL);
    SOLVER(BAD, "nan", sample, 1, NULL, 1, NANS, numbers, NULL);
    SOLVER(BAD, "outside", sample, 1, NULL, 1, (const double[]){9, 9}, numbers, NULL);
    SOLVER(BAD, "part", get_operator_unknowns, "block", UNKNOWN, 0, NULL, &count);
    SOLVER(BAD, "room for 1", get_operator_unknowns, "block", part, 1, numbers, &count);
    SOLVER(BAD, "NULL", get_operator_unknowns, "block", part, 0, NULL, NULL);
    SOLVER(BAD, "part", get_operator_block, "block", part, UNKNOWN, ROOM, numbers);
    SOLVER(BAD, "room for 1", get_operator_block, "block", part, part, 1, numbers);
    SOLVER(BAD, "NULL", get_operator_block, "block", part, part, ROOM, NULL);
}

static void coupling_refuses_bad_arguments(void **state)
{
    (void)state;
    const char *const loads[] = {NULL, "wind"};
    ecbem_solver *copy = solver;
    SOLVER(EARLY, "prepare", copy, &copy);
    assert_null(copy);
    SOLVER(EARLY, "no results yet", get_tangent, 1, loads, numbers);
    SOLVER(EARLY, "no results yet", save_bytes, 0, NULL, &count);
    assert_ok(ecbem_solver_step(solver, 1));
    SOLVER(BAD, "NULL", copy, NULL);
    SOLVER(BAD, "NULL", get_warning_count, NULL);
    SOLVER(BAD, "no load", get_load_name, 1, &name);
    SOLVER(BAD, "NULL", get_load_name, 0, NULL);
    SOLVER(BAD, "'wind'", get_load_force, 1, "wind", numbers);
    SOLVER(BAD, "NULL", get_load_force, 1, NULL, NULL);
    SOLVER(BAD, "'tip'", get_edge_moment, 1, "tip", numbers, numbers);
    SOLVER(BAD, "'rotation'", get_edge_moment, 1, "top", numbers, NULL);
    SOLVER(BAD, "'loads'", get_tangent, 1, NULL, numbers);
    SOLVER(BAD, "'tangent'", get_tangent, 1, loads, NULL);
    SOLVER(BAD, "'wind'", get_tangent, 1, loads + 1, numbers);
    SOLVER(BAD, "the solver has 1", get_tangent, 0, loads, numbers);
    SOLVER(BAD, "the solver has 1", get_tangent, (size_t)1 << 40, loads, numbers);
    SOLVER(BAD, "'size'", save_bytes, 0, NULL, NULL);
    SOLVER(BAD, "room for 8", save_bytes, 8, numbers, &count);
    SOLVER(BAD, "NULL", restore_bytes, 8, NULL);
    SOLVER(ECBEM_ERROR_FORMAT, "not a checkpoint", restore_bytes, 0, numbers);
    assert_ok(ecbem_solver_save_bytes(solver, sizeof numbers, numbers, &count));
    SOLVER(ECBEM_ERROR_FORMAT, "cut short", restore_bytes, count - 1, numbers);
    SOLVER(BAD, "no state number 0", get_law_state, 1, "bond", 0, ROOM, numbers);
    SOLVER(BAD, "NULL", get_law_state, 1, "bond", 0, ROOM, NULL);
}

/* It sets the tractions left of x = 2, and then fails. */
static ecbem_status failing_law(const ecbem_law_points *points, void *answer)
{
    const char *const loads[] = {NULL};
    SOLVER(LATE, "callback", step, 1);
    SOLVER(LATE, "callback", set_user_law, "bond", failing_law, answer);
    SOLVER(LATE, "within a step", copy, &(ecbem_solver *){NULL});
    assert_int_equal(ecbem_solver_start(solver), LATE);
    assert_int_equal(ecbem_solver_get_tangent(solver, 1, loads, numbers), LATE);
    for (size_t k = 0; k < 2 * points->count && points->position[k / 2 * 2] < 2; k++) {
        points->traction[k] = 0;
    }
    return *(const ecbem_status *)answer;
}

static void a_user_law_fails_with_its_point(void **state)
{
    (void)state;
    ecbem_status answer = ECBEM_ERROR_IO;
    SOLVER(BAD, "'paste'", set_user_law, "paste", failing_law, NULL);
    SOLVER(BAD, "'callback'", set_user_law, "bond", NULL, NULL);
    SOLVER(ECBEM_ERROR_MODEL, "tied law", set_user_law, "bond", failing_law, NULL);
    ecbem_interfaces *own;
    assert_ok(ecbem_interfaces_create(&own));
    assert_ok(ecbem_interfaces_add(own, "bond", ECBEM_LAW_USER, "base", NULL));
    assert_ok(ecbem_interfaces_set_layer(own, "bond", 1000, 0.25, 0.5));
    ecbem_solver *const sound = solver;
    assert_ok(ecbem_solver_create(&solver));
    assert_ok(ecbem_solver_add_subdomain(solver, subdomain));
    assert_ok(ecbem_solver_set_interfaces(solver, own));
    SOLVER(ECBEM_ERROR_MODEL, "no callback", step, 1);
    assert_ok(ecbem_solver_set_user_law(solver, "bond", failing_law, &answer));
    SOLVER(ECBEM_ERROR_IO, "at (2, 0)", step, 1);
    answer = ECBEM_OK;
    SOLVER(ECBEM_NO_CONVERGENCE, "'bond' gave no finite traction", step, 1);
    ecbem_solver_destroy(solver);
    ecbem_interfaces_destroy(own);
    solver = sound;
}

/* Each handle that is left must still work, which the sanitizers watch. */
static void destroy_and_use_the_rest(size_t which)
{
    if (which == 0) {
        ecbem_geometry_destroy(geometry);
        geometry = NULL;
    } else if (which == 1) {
        ecbem_subdomain_destroy(subdomain);
        subdomain = NULL;
    } else if (which == 2) {
        ecbem_interfaces_destroy(interfaces);
        interfaces = NULL;
    } else {
        assert_solves();
        ecbem_solver_destroy(solver);
        solver = NULL;
    }
    assert_ok(geometry == NULL ? ECBEM_OK
                               : ecbem_geometry_get_body_area(geometry, "block", numbers));
    assert_ok(subdomain == NULL
                  ? ECBEM_OK
                  : ecbem_subdomain_add_condition(subdomain, "top", ECBEM_CONDITION_TY, 1, NULL));
    assert_ok(interfaces == NULL ? ECBEM_OK : ecbem_interfaces_check(interfaces, "bond"));
}

static void handles_are_destroyed_in_any_order(void **state)
{
    for (size_t order = 0; order < 24; order++) {
        size_t left[] = {0, 1, 2, 3};
        make_handles(state);
        fedisableexcept(FE_ALL_EXCEPT);
        for (size_t choices = 4, digits = order; choices > 0; digits /= choices--) {
            destroy_and_use_the_rest(left[digits % choices]);
            left[digits % choices] = left[choices - 1];
        }
    }
}

/* Hosts have these offsets compiled in, so the struct may only grow at its end. */
static void the_points_of_a_user_law_keep_their_layout(void **state)
{
    (void)state;
    const size_t offsets[] = {
        offsetof(ecbem_law_points, count),      offsetof(ecbem_law_points, state_count),
        offsetof(ecbem_law_points, time),       offsetof(ecbem_law_points, time_step),
        offsetof(ecbem_law_points, position),   offsetof(ecbem_law_points, old_separation),
        offsetof(ecbem_law_points, separation), offsetof(ecbem_law_points, state),
        offsetof(ecbem_law_points, damage),     offsetof(ecbem_law_points, traction),
        offsetof(ecbem_law_points, tangent),    offsetof(ecbem_law_points, stored_energy),
    };
    size_t expected = 0;
    for (size_t k = 0; k < sizeof offsets / sizeof *offsets; k++) {
        assert_int_equal(offsets[k], expected);
        expected += k < 2 ? sizeof(size_t) : k < 4 ? sizeof(double) : sizeof(double *);
    }
}

#define WITH_HANDLES(test) cmocka_unit_test_setup_teardown(test, make_handles, destroy_handles)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(calls_without_other_arguments_take_null),
        WITH_HANDLES(a_geometry_refuses_bad_arguments),
        WITH_HANDLES(a_geometry_refuses_calls_out_of_order),
        WITH_HANDLES(a_subdomain_refuses_bad_arguments),
        WITH_HANDLES(an_interface_set_refuses_bad_arguments),
        WITH_HANDLES(a_solver_refuses_a_bad_description),
        WITH_HANDLES(a_solver_refuses_calls_out_of_order),
        WITH_HANDLES(a_callback_cannot_change_the_history),
        WITH_HANDLES(reading_numbers_refuses_bad_arguments),
        WITH_HANDLES(reading_fields_refuses_bad_arguments),
        WITH_HANDLES(coupling_refuses_bad_arguments),
        WITH_HANDLES(a_user_law_fails_with_its_point),
        cmocka_unit_test(the_points_of_a_user_law_keep_their_layout),
        cmocka_unit_test(handles_are_destroyed_in_any_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
