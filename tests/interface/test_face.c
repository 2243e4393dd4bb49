/* The nodes of interfaces, and the patch test: a uniform strain opens no gap, and the tractions of
 * a uniform stress give each side its consistent nodal forces. */
#include "geometry/model.h"

static double linear_field(point place)
{
    return 0.3 + 0.7 * place.x - 0.4 * place.y;
}

/* One component of the traction of a uniform stress. */
static double traction_on(point tangent)
{
    return point_dot((point){0.6, 0.8}, point_outward(point_unit(tangent)));
}

static double largest_jump(const model *made)
{
    double largest = 0;
    for (size_t i = 0; i < made->joint.node_count; i++) {
        const face_node *node = &made->joint.nodes[i];
        double jump = 0;
        double sum = 0;
        for (size_t j = 0; j < node->term_count; j++) {
            const jump_term term = node->terms[j];
            jump += term.factor * linear_field(made->meshes[term.part].nodes[term.node]);
            sum += term.factor;
        }
        assert_near(sum, 0, 1e-12);
        largest = fmax(largest, fabs(jump));
    }
    return largest;
}

/* Lobatto's rule is exact here, as the normal times the speed is a polynomial. */
static double nodal_force(const boundary_mesh *mesh, size_t index, size_t local)
{
    return mesh_weight(mesh, index, local) *
           traction_on(mesh_velocity(mesh, index, basis_nodes(mesh->order)[local]));
}

/* The largest force that is out of balance on a node of `part`, over the largest force. */
static double force_error(model *made, size_t part)
{
    const boundary_mesh *mesh = &made->meshes[part];
    double *forces = test_calloc(mesh_node_count(mesh), sizeof *forces);
    double scale = 0;
    for (size_t i = 0; i < mesh->element_count; i++) {
        for (size_t j = 0; made->roles[part][mesh->elements[i].segment].faced && j <= mesh->order;
             j++) {
            forces[mesh_node(mesh, i, j)] += nodal_force(mesh, i, j);
            scale = fmax(scale, fabs(nodal_force(mesh, i, j)));
        }
    }
    const face *joint = &made->joint;
    for (size_t i = 0; i < joint->element_count; i++) {
        const face_element *laid = &joint->elements[i];
        const boundary_mesh *fine = &made->meshes[laid->part];
        for (size_t j = 0; j <= joint->order; j++) {
            const double force = laid->on_second
                                     ? -nodal_force(fine, laid->element, joint->order - j)
                                     : nodal_force(fine, laid->element, j);
            const face_node *node = &joint->nodes[laid->nodes[j]];
            for (size_t k = 0; k < node->term_count; k++) {
                if (node->terms[k].part == part) {
                    forces[node->terms[k].node] -= force * node->terms[k].factor;
                }
            }
        }
    }
    const double error = dense_largest(mesh_node_count(mesh), forces) / scale;
    test_free(forces);
    return error;
}

/* Frees the model. */
static void assert_patch_test(model *made, double tolerance)
{
    assert_near(largest_jump(made), 0, tolerance);
    assert_near(force_error(made, 0), 0, tolerance);
    assert_near(force_error(made, 1), 0, tolerance);
    arena_free(&made->pool);
}

static void matching_face_has_two_terms_a_node(void **state)
{
    (void)state;
    model made = joined("lower", "upper");
    made.tied = true;
    model_build(&made, two_blocks(PLAIN, (stroke){0}, (stroke){0}, 13));
    const face *joint = &made.joint;
    assert_int_equal(joint->node_count, 3 * joint->element_count + 1);
    double length = 0;
    for (size_t i = 0; i < joint->node_count; i++) {
        const face_node *node = &joint->nodes[i];
        assert_int_equal(node->term_count, 2);
        assert_true(node->terms[0].part == 1 && node->terms[0].factor == 1);
        assert_true(node->terms[1].part == 0 && node->terms[1].factor == -1);
        assert_near(node->distance, 13 - node->position.x, 1e-13);
        assert_near(node->tangent.x, -1, 1e-15);
        assert_int_equal(node->previous, i == 0 ? NONE : i - 1);
        assert_int_equal(node->next, i + 1 == joint->node_count ? NONE : i + 1);
        /* The blocks end flush at x = 13, and the lower runs on past x = 3. */
        assert_int_equal(node->at_notch, node->next == NONE);
        length += node->weight;
    }
    assert_near(length, 10, 1e-13);
    assert_patch_test(&made, 1e-12);
}

static void corner_on_a_rigid_base_has_two_nodes(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_body("block");
    LOOP(geometry, PLAIN, {{0, 0}, "seat", .elements = 2}, {{2, 0}}, {{4, 0}}, {{4, 1}},
         {{0, 1}, "seat", .elements = 1});
    model made = joined("seat", NULL);
    model_build(&made, geometry);
    const face_node *nodes = made.joint.nodes;
    assert_int_equal(made.joint.node_count, 11);
    assert_true(nodes[3].term_count == 1 && nodes[3].terms->factor == 1);
    assert_int_equal(nodes[3].terms->node, nodes[4].terms->node);
    assert_int_equal(nodes[3].next, 4);
    assert_true(nodes[3].tangent.y == -1 && nodes[4].tangent.x == 1);
    assert_true(!nodes[0].at_notch && nodes[10].at_notch);
    assert_near(nodes[10].distance, 3, 1e-15);
    arena_free(&made.pool);
}

static void straight_mortar_passes_the_patch_test(void **state)
{
    (void)state;
    uint64_t seed = 11;
    for (size_t trial = 0; trial < 90; trial++) {
        const stroke sole = {.size = random_between(&seed, 0.2, 3)};
        const stroke deck = {.elements = (size_t)random_between(&seed, 1, 60)};
        const placement view = {.scale = 1, .angle = random_between(&seed, 0, 7)};
        ecbem_geometry *geometry = two_blocks(view, sole, deck, 20);
        assert_ok(ecbem_geometry_set_order(geometry, 1 + trial % 3));
        model made = trial % 2 == 0 ? joined("upper", "lower") : joined("lower", "upper");
        made.tied = true;
        model_build(&made, geometry);
        assert_patch_test(&made, 1e-10);
    }
}

/* Each side has its own order and number of elements on each of `count` sides or arcs. */
static model inclusion(bool arcs, size_t count, const size_t orders[2], const size_t elements[2])
{
    model made = joined("core", "shell");
    for (size_t i = 0; i < 2; i++) {
        ecbem_geometry *geometry = new_body(i == 0 ? "core" : "shell");
        draw_round(geometry, PLAIN, (stroke){.arc = arcs, .elements = elements[i]}, 1, count, 0.1);
        assert_ok(ecbem_geometry_set_order(geometry, orders[i]));
        if (i == 0) {
            model_take(&made, geometry);
        } else {
            draw_box(geometry, PLAIN, (point){-2, -2}, (point){2, 2});
            model_build(&made, geometry);
        }
    }
    return made;
}

static void polygons_pass_the_patch_test_at_kinks_and_corners(void **state)
{
    (void)state;
    for (size_t trial = 0; trial < 54; trial++) {
        const size_t sides = trial % 2 == 0 ? 24 : 5;
        const size_t orders[2] = {1 + trial / 2 % 3, 1 + trial / 6 % 3};
        const size_t elements[2] = {3, (size_t[]){1, 3, 7}[trial / 18]};
        model made = inclusion(false, sides, orders, elements);
        const face *joint = &made.joint;
        assert_int_equal(joint->node_count,
                         joint->order * joint->element_count + (sides == 5 ? 5 : 0));
        assert_int_equal(joint->nodes[0].previous, joint->node_count - 1);
        assert_int_equal(joint->nodes[joint->node_count - 1].next, 0);
        if (sides == 24) {
            assert_near(point_cross(joint->nodes->position, joint->nodes->tangent), 1, 1e-13);
        }
        assert_patch_test(&made, 1e-11);
    }
}

/* On a curve the two sides differ by their interpolation, which goes as angle^4. */
static void curved_mortar_converges(void **state)
{
    (void)state;
    const size_t cubic[2] = {3, 3};
    model made = inclusion(true, 4, cubic, (size_t[]){4, 4});
    assert_patch_test(&made, 1e-12);
    made = inclusion(true, 4, cubic, (size_t[]){4, 7});
    const double coarse = largest_jump(&made);
    assert_patch_test(&made, 5e-4);
    made = inclusion(true, 4, cubic, (size_t[]){8, 14});
    assert_near(log2(coarse / largest_jump(&made)), 4, 0.3);
    assert_patch_test(&made, 5e-4 / 8);
}

static void parabolic_seam_is_split_and_matched(void **state)
{
    (void)state;
    /* Both follow y = x^2 / 4: one from x = -2 to 2, the other from 0 to 1. */
    ecbem_geometry *geometry = new_body("bowl");
    assert_ok(ecbem_geometry_add_curve(geometry, NULL, -2, 1, 1, (double[]){0, 0}));
    LOOP(geometry, PLAIN, {{2, 1}}, {{2, -1}}, {{-2, -1}});
    assert_ok(ecbem_geometry_begin_body(geometry, "plug"));
    assert_ok(ecbem_geometry_add_curve(geometry, NULL, 0, 0, 1, (double[]){0.5, 0.0625}));
    LOOP(geometry, PLAIN, {{1, 0.25}}, {{0, 1}});
    model made = joined("plug", "bowl");
    made.tied = true;
    model_build(&made, geometry);
    const face *joint = &made.joint;
    for (size_t i = 0; i < joint->node_count; i++) {
        const double slope = joint->nodes[i].position.x / 2;
        assert_int_equal(joint->nodes[i].term_count, 2);
        assert_near(joint->nodes[i].tangent.y / joint->nodes[i].tangent.x, slope, 1e-12);
        assert_near(joint->nodes[i].distance, slope * hypot(1, slope) + asinh(slope), 1e-10);
    }
    assert_patch_test(&made, 1e-9);
}

/* An oscillation would show as an error far above that of cubic interpolation, which is
 * (k h)^4 / 1920 for a wave number k. */
static void smooth_field_is_projected_smoothly(void **state)
{
    (void)state;
    model made = joined("upper", "lower");
    model_build(&made, two_blocks(PLAIN, (stroke){.elements = 23}, (stroke){.elements = 20}, 20));
    for (size_t i = 0; i < made.joint.node_count; i++) {
        const face_node *node = &made.joint.nodes[i];
        double jump = 0;
        for (size_t j = 0; j < node->term_count; j++) {
            const jump_term term = node->terms[j];
            jump += term.factor * sin(made.meshes[term.part].nodes[term.node].x);
        }
        assert_near(jump, 0, 1.5 / 1920);
    }
    arena_free(&made.pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matching_face_has_two_terms_a_node),
        cmocka_unit_test(corner_on_a_rigid_base_has_two_nodes),
        cmocka_unit_test(straight_mortar_passes_the_patch_test),
        cmocka_unit_test(polygons_pass_the_patch_test_at_kinks_and_corners),
        cmocka_unit_test(curved_mortar_converges),
        cmocka_unit_test(parabolic_seam_is_split_and_matched),
        cmocka_unit_test(smooth_field_is_projected_smoothly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
