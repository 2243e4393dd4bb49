#include "output/picture/picture.h"
#include "results/recovery.h"

static const ecbem_boundary_field SOURCES[PAINT_COUNT] = {
    [PAINT_UX] = ECBEM_BOUNDARY_UX,         [PAINT_UY] = ECBEM_BOUNDARY_UY,
    [PAINT_SXX] = ECBEM_BOUNDARY_SXX,       [PAINT_SYY] = ECBEM_BOUNDARY_SYY,
    [PAINT_SXY] = ECBEM_BOUNDARY_SXY,       [PAINT_SZZ] = ECBEM_BOUNDARY_SZZ,
    [PAINT_TX] = ECBEM_BOUNDARY_TX,         [PAINT_TY] = ECBEM_BOUNDARY_TY,
    [PAINT_DAMAGE] = ECBEM_BOUNDARY_DAMAGE,
};

/* Along the boundary, and on the rim of the triangles. */
static ecbem_status paint_boundary(const picture *layout, size_t part, const snapshot *step,
                                   const painting *fields, arena *scratch)
{
    message *why = &layout->solver->why;
    const picture_part *own = &layout->parts[part];
    const boundary_mesh *mesh = &step->meshed->meshes[part];
    station_list stations = own->stations;
    double *at_nodes;
    TRY(mesh == stations.mesh ? ECBEM_OK
                              : stations_move(&own->stations, mesh, scratch, &stations, why));
    TRY_ALLOCATE(why, scratch, at_nodes, boundary_point_count(mesh));
    for (paint field = 0; field < PAINT_COUNT; field++) {
        TRY(read_boundary_of_part(layout->solver, step, part, SOURCES[field], at_nodes));
        double *along = fields->at_stations[field] + own->first_station;
        for (size_t i = 0; i < own->stations.count; i++) {
            along[i] = field == PAINT_DAMAGE ? station_damage(&stations, i, at_nodes)
                                             : station_value(&stations, i, at_nodes);
        }
        for (size_t i = 0; field < PAINT_TX && i < own->corner_count; i++) {
            const size_t *pair = own->corner_stations[i];
            fields->at_points[field][own->first_point + i] = (along[pair[0]] + along[pair[1]]) / 2;
        }
    }
    return ECBEM_OK;
}

static ecbem_status paint_part(const picture *layout, size_t part, size_t count,
                               const size_t *steps, const painting *paintings, arena *scratch)
{
    message *why = &layout->solver->why;
    const picture_part *own = &layout->parts[part];
    const size_t first = own->first_point + own->corner_count;
    const size_t inner = own->inner_count;
    double *places;
    sample_room room;
    TRY_ALLOCATE(why, scratch, places, 2 * inner);
    TRY_ALLOCATE(why, scratch, room.displacements, 2 * inner * count);
    TRY_ALLOCATE(why, scratch, room.stresses, 3 * inner * count);
    TRY_ALLOCATE(why, scratch, room.szz, inner * count);
    for (size_t i = 0; i < inner; i++) {
        places[2 * i] = layout->points[first + i].x;
        places[2 * i + 1] = layout->points[first + i].y;
    }
    TRY(sample_part(layout->solver, count, steps, part, inner, places, room));
    for (size_t k = 0; k < count; k++) {
        TRY(paint_boundary(layout, part, history_row(&layout->solver->solved.steps, steps[k]),
                           &paintings[k], scratch));
        double *const *fields = paintings[k].at_points;
        for (size_t i = 0, from = k * inner; i < inner; i++, from++) {
            fields[PAINT_UX][first + i] = room.displacements[2 * from];
            fields[PAINT_UY][first + i] = room.displacements[2 * from + 1];
            fields[PAINT_SXX][first + i] = room.stresses[3 * from];
            fields[PAINT_SYY][first + i] = room.stresses[3 * from + 1];
            fields[PAINT_SXY][first + i] = room.stresses[3 * from + 2];
            fields[PAINT_SZZ][first + i] = room.szz[from];
        }
    }
    return ECBEM_OK;
}

static ecbem_status make_room(const picture *layout, arena *pool, painting *fields)
{
    const size_t points = layout->point_count;
    double *room;
    TRY_ALLOCATE(&layout->solver->why, pool, room,
                 PAINT_TX * points + PAINT_COUNT * layout->station_count);
    for (size_t field = 0; field < PAINT_TX; field++) {
        fields->at_points[field] = room + field * points;
    }
    for (size_t field = 0; field < PAINT_COUNT; field++) {
        fields->at_stations[field] = room + PAINT_TX * points + field * layout->station_count;
    }
    return ECBEM_OK;
}

ecbem_status picture_paint(const picture *layout, size_t count, const size_t *steps, arena *pool,
                           painting **paintings)
{
    TRY_ALLOCATE(&layout->solver->why, pool, *paintings, count);
    for (size_t k = 0; k < count; k++) {
        TRY(make_room(layout, pool, &(*paintings)[k]));
    }
    ecbem_status status = ECBEM_OK;
    for (size_t part = 0; part < layout->part_count && status == ECBEM_OK; part++) {
        arena scratch = {0};
        status = paint_part(layout, part, count, steps, *paintings, &scratch);
        arena_free(&scratch);
    }
    return status;
}
