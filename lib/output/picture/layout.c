#include "mesh/triangulation.h"
#include "output/picture/picture.h"
#include "stepping/solver.h"

#include <string.h>

/* Edges of triangles are sized to put about this many squares in the whole model, */
static const double SQUARES_IN_MODEL[] = {[PICTURE_FINE] = 2500, [PICTURE_SKETCH] = 900};
/* and this many across a thin body, */
static const double EDGES_ACROSS[] = {[PICTURE_FINE] = 4, [PICTURE_SKETCH] = 1};
/* but no more than these in a body or along its boundary. */
static const double MOST_SQUARES = 4000;
static const double MOST_SIDES = 8000;

enum {
    MOST_INNER_POINTS = 12000,
    /* Beyond this many nodes a sketch passes some over. */
    SKETCH_CORNERS = 8000,
    /* The cost of a sketch is its inner points times the elements that each sees. */
    SKETCH_PAIRS = 120000,
    POINTS_FOR_AN_ELEMENT = 16 /* more show no more of its field */
};

typedef struct drafting {
    picture *layout;
    const model *meshed;
    picture_detail detail;
    double area;
    double shortest;
    arena *pool;
    arena scratch;
    message *why;
} drafting;

static void measure_model(drafting *work)
{
    double perimeter = 0;
    size_t nodes = 0;
    for (size_t part = 0; part < work->layout->part_count; part++) {
        work->area += shape_area(&work->meshed->shapes[part]);
        perimeter += shape_perimeter(&work->meshed->shapes[part]);
        nodes += mesh_node_count(&work->meshed->meshes[part]);
    }
    const bool is_crowded = work->detail == PICTURE_SKETCH && nodes > SKETCH_CORNERS;
    work->shortest = is_crowded ? perimeter / SKETCH_CORNERS : 0;
}

static double edge_size(const drafting *work, const shape *outline)
{
    const double area = shape_area(outline);
    const double perimeter = shape_perimeter(outline);
    const double wanted = fmin(sqrt(work->area / SQUARES_IN_MODEL[work->detail]),
                               2 * area / perimeter / EDGES_ACROSS[work->detail]);
    return fmax(fmax(wanted, work->shortest),
                fmax(sqrt(area / MOST_SQUARES), perimeter / MOST_SIDES));
}

static size_t most_inner_points(const drafting *work, size_t part)
{
    if (work->detail == PICTURE_FINE) {
        return MOST_INNER_POINTS;
    }
    const double share = shape_area(&work->meshed->shapes[part]) / work->area;
    const double elements = (double)work->meshed->meshes[part].element_count;
    const double affordable =
        fmin(share * SKETCH_PAIRS / elements, POINTS_FOR_AN_ELEMENT * elements);
    const double least = (double)work->layout->parts[part].corner_count / 6;
    return (size_t)fmin(fmax(affordable, least), MOST_INNER_POINTS);
}

static ecbem_status trace_polygon(drafting *work, picture_part *own, polygon *outline)
{
    const station_list *stations = &own->stations;
    const element *elements = stations->mesh->elements;
    TRY_ALLOCATE(work->why, &work->scratch, outline->corners, stations->count);
    TRY_ALLOCATE(work->why, &work->scratch, outline->successors, stations->count);
    TRY_ALLOCATE(work->why, work->pool, own->corner_stations, stations->count);
    size_t first_corner = 0;
    for (size_t i = 0; i < stations->count; i++) {
        const station *at = &stations->at[i];
        if (!at->ends_element) {
            const size_t corner = outline->count++;
            outline->corners[corner] = station_position(stations, i);
            outline->successors[corner] = corner + 1;
            own->corner_stations[corner][0] = i;
            own->corner_stations[corner][1] = i > 0 && at[-1].ends_element ? i - 1 : i;
        } else if (i + 1 == stations->count ||
                   elements[at[1].element].loop != elements[at->element].loop) {
            outline->successors[outline->count - 1] = first_corner;
            own->corner_stations[first_corner][1] = i;
            first_corner = outline->count;
        }
    }
    own->corner_count = outline->count;
    return ECBEM_OK;
}

static ecbem_status add_lines(drafting *work, size_t part, const polygon *outline)
{
    picture *layout = work->layout;
    const picture_part *own = &layout->parts[part];
    const boundary_mesh *mesh = own->stations.mesh;
    TRY_GROW(work->why, work->pool, layout->stations, layout->station_count + own->stations.count);
    TRY_GROW(work->why, work->pool, layout->lines, layout->line_count + outline->count);
    for (size_t i = 0; i < own->stations.count; i++) {
        layout->stations[layout->station_count++] = station_position(&own->stations, i);
    }
    for (size_t corner = 0; corner < outline->count; corner++) {
        const size_t from = own->corner_stations[corner][0];
        const size_t on = mesh->elements[own->stations.at[from].element].segment;
        if (!segment_is_inner(&mesh->outline->segments[on])) {
            layout->lines[layout->line_count++] = (picture_line){
                own->first_station + from,
                {own->first_point + corner, own->first_point + outline->successors[corner]},
                work->meshed->owners[part]};
        }
    }
    return ECBEM_OK;
}

static ecbem_status add_triangles(drafting *work, size_t part, const triangulation *fill)
{
    picture *layout = work->layout;
    picture_part *own = &layout->parts[part];
    TRY_GROW(work->why, work->pool, layout->points, layout->point_count + fill->point_count);
    TRY_GROW(work->why, work->pool, layout->triangles,
             layout->triangle_count + fill->triangle_count + 1);
    memcpy(layout->points + layout->point_count, fill->points, fill->point_count * sizeof(point));
    layout->point_count += fill->point_count;
    own->inner_count = fill->point_count - own->corner_count;
    for (size_t i = 0; i < fill->triangle_count; i++) {
        picture_triangle *added = &layout->triangles[layout->triangle_count++];
        added->body = work->meshed->owners[part];
        for (size_t k = 0; k < 3; k++) {
            added->points[k] = own->first_point + fill->triangles[3 * i + k];
        }
    }
    return ECBEM_OK;
}

static ecbem_status add_part(drafting *work, size_t part)
{
    picture_part *own = &work->layout->parts[part];
    own->first_station = work->layout->station_count;
    own->first_point = work->layout->point_count;
    const double size = edge_size(work, &work->meshed->shapes[part]);
    TRY(stations_place(&work->meshed->meshes[part], work->shortest, size, work->pool,
                       &own->stations, work->why));
    polygon outline = {0};
    TRY(trace_polygon(work, own, &outline));
    TRY(add_lines(work, part, &outline));
    triangulation fill;
    message cause;
    const ecbem_status status = triangulation_fill(&outline, size, most_inner_points(work, part),
                                                   &work->scratch, &fill, &cause);
    if (status == ECBEM_ERROR_MODEL && work->detail == PICTURE_SKETCH) {
        fill = (triangulation){.point_count = outline.count, .points = outline.corners};
    } else if (status == ECBEM_ERROR_MODEL) {
        return FAIL(work->why, status,
                    "cannot draw body '%s' with its present elements: %s; refine the mesh",
                    model_body(work->meshed, part)->name, cause.text);
    } else if (status != ECBEM_OK) {
        return FAIL(work->why, status, "%s", cause.text);
    }
    return add_triangles(work, part, &fill);
}

ecbem_status picture_lay_out(ecbem_solver *solver, size_t step, picture_detail detail, arena *pool,
                             picture *layout)
{
    const model *meshed = history_row(&solver->solved.steps, step)->meshed;
    *layout = (picture){.solver = solver, .part_count = meshed->dofs.part_count};
    drafting work = {layout, meshed, detail, .pool = pool, .why = &solver->why};
    TRY_ALLOCATE(work.why, pool, layout->parts, layout->part_count);
    measure_model(&work);
    ecbem_status status = ECBEM_OK;
    for (size_t part = 0; part < layout->part_count && status == ECBEM_OK; part++) {
        status = add_part(&work, part);
        arena_free(&work.scratch);
    }
    return status;
}
