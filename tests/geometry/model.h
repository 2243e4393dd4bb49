/* Takes a geometry through pairing, meshing and faces, as the solver does. */
#ifndef TESTS_GEOMETRY_MODEL_H
#define TESTS_GEOMETRY_MODEL_H

#include "geometry/geometry.h"
#include "interface/faces/face.h"
#include "sketch.h"

enum {
    MOST_PARTS = 128,
    MOST_PAIRINGS = 100,
    MOST_ELEMENTS = 5000
};

/* Edge names give conditions: "clamp" holds ux and uy, "y-axis" holds ux, "x-axis" holds uy, and
 * "load" has a traction. */
typedef struct model {
    arena pool;
    message why;
    size_t pairing_count;
    pairing pairings[MOST_PAIRINGS];
    bool tied;
    double process_zone; /* or 0 */
    size_t part_count;
    shape shapes[MOST_PARTS];
    mesh_settings settings[MOST_PARTS];
    segment_role *roles[MOST_PARTS];
    boundary_mesh meshes[MOST_PARTS];
    face joint; /* of the first pairing */
} model;

static inline model joined(const char *first, const char *second)
{
    return (model){.pairing_count = 1, .pairings = {{"joint", first, second}}};
}

/* Adds the bodies of `geometry`, and destroys it. */
static inline void model_take(model *made, ecbem_geometry *geometry)
{
    size_t body_count = 0;
    assert_ok(ecbem_geometry_get_body_count(geometry, &body_count));
    for (size_t i = 0; i < body_count; i++) {
        const char *name = NULL;
        size_t count = 0;
        shape *pieces = NULL;
        assert_ok(ecbem_geometry_get_body_name(geometry, i, &name));
        assert_ok(geometry_extract(geometry, name, &made->pool, &count, &pieces));
        for (size_t j = 0; j < count; j++) {
            assert_ok(geometry_settings(geometry, &made->settings[made->part_count]));
            made->shapes[made->part_count++] = pieces[j];
        }
    }
    ecbem_geometry_destroy(geometry);
}

static inline ecbem_status model_pair(model *made, ecbem_geometry *geometry)
{
    model_take(made, geometry);
    return pairings_find(made->part_count, made->shapes, made->pairing_count, made->pairings,
                         &made->pool, &made->why);
}

static inline segment_role role_by_name(const segment *edge)
{
    const bool clamp = segment_has_name(edge, "clamp");
    const bool x = clamp || segment_has_name(edge, "y-axis");
    const bool y = clamp || segment_has_name(edge, "x-axis");
    return (segment_role){.signature = 1U * x + 2U * y + 4U * segment_has_name(edge, "load"),
                          .held = {x, y},
                          .twin = {NONE, NONE}};
}

static inline void give_face(model *made, segment_address side, segment_address twin)
{
    if (side.part != NONE) {
        segment_role *role = &made->roles[side.part][side.segment];
        role->faced = true;
        role->rigid_face = made->tied;
        role->twin = twin;
    }
}

static inline double fixed_process_zone(const void *context, segment_address where,
                                        double thickness)
{
    (void)where;
    assert_true(thickness > 0 && isfinite(thickness));
    const model *made = context;
    return made->process_zone > 0 ? made->process_zone : INFINITY;
}

static inline ecbem_status model_try(model *made, ecbem_geometry *geometry)
{
    TRY(model_pair(made, geometry));
    for (size_t part = 0; part < made->part_count; part++) {
        const shape *piece = &made->shapes[part];
        TRY_ALLOCATE(&made->why, &made->pool, made->roles[part], piece->segment_count);
        for (size_t i = 0; i < piece->segment_count; i++) {
            made->roles[part][i] = role_by_name(&piece->segments[i]);
        }
    }
    for (size_t i = 0; i < made->pairing_count; i++) {
        for (size_t j = 0; j < made->pairings[i].seam_count; j++) {
            const seam sides = made->pairings[i].seams[j];
            give_face(made, sides.first, sides.second);
            give_face(made, sides.second, sides.first);
        }
    }
    const mesh_request request = {made->part_count,   made->shapes, made->settings,
                                  made->roles,        NULL,         false,
                                  fixed_process_zone, made,         MOST_ELEMENTS};
    TRY(mesher_run(&request, &made->pool, made->meshes, &made->why));
    return made->pairing_count == 0
               ? ECBEM_OK
               : face_build(made->pairings, made->meshes, &made->pool, &made->joint, &made->why);
}

static inline void model_build(model *made, ecbem_geometry *geometry)
{
    if (model_try(made, geometry) != ECBEM_OK) {
        fail_msg("%s", made->why.text);
    }
}

/* Frees the model. */
static inline void model_refuse(model *made, ecbem_geometry *geometry, ecbem_status status,
                                const char *words)
{
    assert_int_equal(model_try(made, geometry), status);
    assert_mentions(made->why.text, words);
    arena_free(&made->pool);
}

static inline double element_length(const boundary_mesh *mesh, size_t index)
{
    const element *piece = &mesh->elements[index];
    return curve_length(&mesh->outline->segments[piece->segment].path, piece->from, piece->to);
}

static inline size_t elements_on(const boundary_mesh *mesh, const char *edge)
{
    size_t count = 0;
    for (size_t i = 0; i < mesh->element_count; i++) {
        count += segment_has_name(&mesh->outline->segments[mesh->elements[i].segment], edge);
    }
    return count;
}

/* A block of `length` by 2 that carries one of 10 by 1 from x = 3, with the given meshes. */
static inline ecbem_geometry *two_blocks(placement view, stroke sole, stroke deck, double length)
{
    ecbem_geometry *geometry = new_geometry();
    sole.from = (point){3, 0};
    sole.name = "sole";
    deck.from = (point){length, 0};
    deck.name = "deck";
    for (size_t i = 0; i < 2; i++) {
        if (i == view.first / 4 % 2) {
            BODY(geometry, view, "upper", sole, {{13, 0}}, {{13, 1}}, {{3, 1}});
        } else {
            BODY(geometry, view, "lower", {{0, -2}, "clamp"}, {{length, -2}}, deck, {{0, 0}});
        }
    }
    return geometry;
}

#endif
