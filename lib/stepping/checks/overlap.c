#include "stepping/checks/overlap.h"

#include "geometry/layout.h"
#include "model/step_fields.h"

enum {
    SAMPLES = MAX_NODES /* of an element, which fix the polynomial of its displacement */
};

/* An overlap counts if it closes its segment by this share of the model's mean strain, and is this
 * share of the largest jump there. Less is the error of the mesh on faces that merely slide. */
static const double NOTABLE_OVERLAP = 0.01;

typedef struct boundary_place {
    size_t part;
    size_t element;
    double t;
} boundary_place;

typedef struct touching_point {
    boundary_place own;
    boundary_place other;
} touching_point;

typedef struct search {
    const model *meshed;
    layout drawn;
    arena *pool;
    touching_faces *found;
    message *why;
} search;

static segment_address segment_under(const model *meshed, boundary_place place)
{
    return (segment_address){place.part,
                             meshed->meshes[place.part].elements[place.element].segment};
}

static bool is_bare(const model *meshed, segment_address where)
{
    return meshed->interface_on[where.part][where.segment] == NONE;
}

static boundary_place place_on(const model *meshed, segment_address where, double parameter)
{
    const element *elements = meshed->meshes[where.part].elements;
    size_t index = 0;
    while (elements[index].segment != where.segment || elements[index].to < parameter) {
        index++;
    }
    const element *piece = &elements[index];
    return (boundary_place){where.part, index,
                            (parameter - piece->from) / (piece->to - piece->from)};
}

/* The ends of a segment do not count, since what touches there may lie beside it. */
static ecbem_status add_touches(search *work, boundary_place own)
{
    const model *meshed = work->meshed;
    const segment_address first = segment_under(meshed, own);
    const point where =
        curve_at(&segment_at(meshed->shapes, first)->path,
                 element_parameter(&meshed->meshes[own.part].elements[own.element], own.t));
    segment_index *index = &work->drawn.index;
    for (size_t k =
             segment_index_search(index, box_around(where, work->drawn.tolerances[own.part]));
         k-- > 0;) {
        const segment_address second = index->found[k];
        const curve *path = &segment_at(meshed->shapes, second)->path;
        if (!is_bare(meshed, second) || path == &segment_at(meshed->shapes, first)->path) {
            continue;
        }
        const double tolerance = layout_tolerance(&work->drawn, first, second);
        const double parameter = curve_nearest(path, where);
        if (point_distance(where, curve_at(path, parameter)) <= tolerance &&
            fmin(point_distance(where, path->start), point_distance(where, path->end)) >
                3 * tolerance) {
            touching_faces *found = work->found;
            TRY_GROW(work->why, work->pool, found->points, found->count + 1);
            found->points[found->count++] =
                (touching_point){own, place_on(meshed, second, parameter)};
        }
    }
    return ECBEM_OK;
}

static ecbem_status search_parts(search *work, arena *scratch)
{
    const model *meshed = work->meshed;
    TRY(layout_build(meshed->dofs.part_count, meshed->shapes, scratch, &work->drawn, work->why));
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        for (size_t k = 0; k < SAMPLES * meshed->meshes[part].element_count; k++) {
            const boundary_place own = {part, k / SAMPLES, (double)(k % SAMPLES) / SAMPLES};
            TRY(is_bare(meshed, segment_under(meshed, own)) ? add_touches(work, own) : ECBEM_OK);
        }
    }
    return ECBEM_OK;
}

ecbem_status touching_faces_find(const model *meshed, arena *pool, touching_faces *found,
                                 message *why)
{
    *found = (touching_faces){0};
    search work = {.meshed = meshed, .pool = pool, .found = found, .why = why};
    arena scratch = {0};
    const ecbem_status status = search_parts(&work, &scratch);
    arena_free(&scratch);
    return status;
}

static point displacement_at(const model *meshed, const boundary_state *boundaries,
                             boundary_place place)
{
    const boundary_mesh *mesh = &meshed->meshes[place.part];
    double shapes[MAX_NODES];
    basis_values(mesh->order, place.t, shapes);
    point sum = {0, 0};
    for (size_t local = 0; local <= mesh->order; local++) {
        const double *nodal =
            boundaries[place.part].displacements + 2 * mesh_node(mesh, place.element, local);
        sum = point_add(sum, point_scale(shapes[local], (point){nodal[0], nodal[1]}));
    }
    return sum;
}

static double angle_at(const snapshot *step, boundary_place place)
{
    const boundary_mesh *mesh = &step->meshed->meshes[place.part];
    const size_t local = (size_t)lround(place.t * (double)mesh->order);
    return snapshot_angle(step, place.part, mesh_node(mesh, place.element, local));
}

typedef struct overlap {
    double depth;
    double largest_jump;
    const touching_point *deepest;
} overlap;

/* Measures the points from `first` on that lie on one segment, and returns the next. */
static size_t measure_segment(const touching_faces *faces, const snapshot *step,
                              const boundary_state *boundaries, size_t first, overlap *found)
{
    const model *meshed = step->meshed;
    const segment_address where = segment_under(meshed, faces->points[first].own);
    *found = (overlap){.deepest = &faces->points[first]};
    size_t next = first;
    for (; next < faces->count && faces->points[next].own.part == where.part &&
           segment_under(meshed, faces->points[next].own).segment == where.segment;
         next++) {
        const touching_point *at = &faces->points[next];
        const point jump = point_subtract(displacement_at(meshed, boundaries, at->other),
                                          displacement_at(meshed, boundaries, at->own));
        const point tangent =
            mesh_tangent(&meshed->meshes[at->other.part], at->other.element, at->other.t);
        const double angle = (angle_at(step, at->own) + angle_at(step, at->other)) / 2;
        const double depth = cos(angle) * point_dot(jump, point_outward(tangent)) +
                             sin(angle) * point_dot(jump, tangent);
        found->largest_jump = fmax(found->largest_jump, point_norm(jump));
        if (depth > found->depth) {
            found->depth = depth;
            found->deepest = at;
        }
    }
    return next;
}

static double typical_strain(touching_faces *faces, const model *meshed,
                             const boundary_state *boundaries)
{
    double radius = 0;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const boundary_problem *problem = &meshed->dofs.problems[part];
        radius = fmax(radius, problem->radius);
        faces->peak_displacement =
            fmax(faces->peak_displacement,
                 dense_largest(boundary_unknown_count(problem), boundaries[part].displacements));
    }
    return faces->peak_displacement / (2 * radius);
}

bool touching_faces_warn(touching_faces *faces, const snapshot *step,
                         const boundary_state *boundaries, message *warning)
{
    const model *meshed = step->meshed;
    const double strain = typical_strain(faces, meshed, boundaries);
    for (size_t next = 0; next < faces->count;) {
        overlap found;
        next = measure_segment(faces, step, boundaries, next, &found);
        const boundary_place own = found.deepest->own;
        const curve *path = &segment_at(meshed->shapes, segment_under(meshed, own))->path;
        const double typical = fmax(found.largest_jump, strain * curve_length(path, 0, 1));
        if (found.depth > NOTABLE_OVERLAP * typical) {
            const point where = mesh_position(&meshed->meshes[own.part], own.element, own.t);
            message_set(warning,
                        "body '%s' passes through body '%s' by %.3g near (%g, %g) at time %g; they "
                        "touch there with no interface, so add one of contact",
                        meshed->shapes[own.part].body,
                        meshed->shapes[found.deepest->other.part].body, found.depth, where.x,
                        where.y, time_of(step));
            return true;
        }
    }
    return false;
}
