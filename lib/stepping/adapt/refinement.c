#include "stepping/adapt/refinement.h"

#include "model/features.h"
#include "stepping/adapt/comparison.h"
#include "stepping/adapt/element_error.h"
#include "stepping/adapt/path_sizes.h"

/* An estimate from a coarse mesh is trusted this far, and towards a singular point this far. */
static const double MOST_DIVISION = 8;
static const double MOST_PATH_DIVISION = 24;
static const double MOST_GRADING = 64;
static const double MOST_PATH_GRADING = 512;
static const double MOST_GROWTH = 2;
/* Where a crack runs, a pass at a lower level is at least this much finer, so that the two differ.
 */
static const double LEAST_DIVISION = 1.3;
static const double FREE_SLOPE = 1.4;
static const double LEAST_SLOPE = 0.7;

typedef struct planner {
    const model *meshed;
    double level;
    bool is_finer;      /* than the pass */
    double most_growth; /* of an element of a path */
    refinement *plan;
    message *why;
} planner;

static bool has_setting(const model *meshed, segment_address where)
{
    if (where.part == NONE) {
        return false;
    }
    const segment *edge = segment_at(meshed->shapes, where);
    return edge->size > 0 || edge->elements > 0 ||
           model_body(meshed, where.part)->settings.size > 0;
}

bool segment_is_given(const model *meshed, segment_address where)
{
    return has_setting(meshed, where) ||
           has_setting(meshed, meshed->twins[where.part][where.segment]);
}

/* Before the user's refinement, which the mesher applies again. */
static double length_of(const model *meshed, size_t part, size_t index)
{
    return point_norm(mesh_velocity(&meshed->meshes[part], index, 0.5)) *
           model_body(meshed, part)->settings.refinement;
}

/* The source runs between two places of a boundary element, from 0 to 1. */
static ecbem_status add_source(const planner *work, size_t part, size_t index, double from,
                               double to, size_source source)
{
    const model *meshed = work->meshed;
    const element *own = &meshed->meshes[part].elements[index];
    const segment_address where = {part, own->segment};
    if (segment_is_given(meshed, where)) {
        return ECBEM_OK;
    }
    source.size =
        fmax(source.size, SMALLEST_SHARE * length_of(meshed, part, index) / (own->to - own->from));
    return needs_add_source(&work->plan->needs, where, meshed->twins[part][own->segment],
                            element_parameter(own, from), element_parameter(own, to), source,
                            work->why);
}

static void note_shortfall(const planner *work, size_t part, size_t index, double shortfall)
{
    const segment_address where = {part, work->meshed->meshes[part].elements[index].segment};
    if (!segment_is_given(work->meshed, where)) {
        work->plan->shortfall = fmax(work->plan->shortfall, shortfall);
    }
}

/* The energy that an element misses goes as its size to the power 2 p + 2, or as its size at a
 * point as singular as a crack. */
static ecbem_status refine_element(const planner *work, size_t part, size_t index,
                                   element_error error, double allowed)
{
    const boundary_mesh *mesh = &work->meshed->meshes[part];
    const element *own = &mesh->elements[index];
    const double length = length_of(work->meshed, part, index);
    const double excess = error.share / allowed;
    const double division = pow(excess, 1 / (2 * (double)mesh->order + 2));
    size_source source = {.gentle = FREE_SLOPE, .slope = FREE_SLOPE};
    note_shortfall(work, part, index, division);
    for (size_t end = 0; error.is_singular && excess > 1 / MOST_GROWTH && end < 2; end++) {
        source.size = length / fmin(excess, MOST_GRADING);
        TRY((end == 0 ? own->from == 0 : own->to == 1)
                ? add_source(work, part, index, (double)end, (double)end, source)
                : ECBEM_OK);
    }
    source.size =
        length / fmin(fmax(error.is_singular ? fmin(division, 1) : division, 1 / MOST_GROWTH),
                      MOST_DIVISION);
    return add_source(work, part, index, 0, 1, source);
}

static ecbem_status refine_boundaries(const planner *work, element_error *const *errors)
{
    const model *meshed = work->meshed;
    double count = 0;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        count += (double)meshed->meshes[part].element_count;
    }
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        for (size_t index = 0; index < meshed->meshes[part].element_count; index++) {
            work->plan->energy_error += errors[part][index].share;
            TRY(refine_element(work, part, index, errors[part][index], 2 * work->level / count));
        }
    }
    return ECBEM_OK;
}

/* Plastic slip has a kink at the tip, which leaves an error of the first order in the size. */
static double least_division(const interface *bond)
{
    return bond->slip.count > 0 ? 2 : LEAST_DIVISION;
}

static void bound_sizes(const planner *work, path_size *sizes)
{
    const crack_paths *paths = &work->meshed->paths;
    for (size_t index = 0; index < paths->count; index++) {
        const path_element *piece = &paths->elements[index];
        const double length = length_of(work->meshed, piece->part, piece->element);
        path_size *own = &sizes[index];
        const bool must_shrink = work->is_finer && own->level < 2 * work->level;
        note_shortfall(work, piece->part, piece->element,
                       fmax(length / own->size, cbrt(length / own->at_start)));
        own->at_start = fmax(own->at_start, length / MOST_PATH_GRADING);
        if (isfinite(own->size) || isfinite(own->level)) {
            own->size = fmin(fmax(own->size, length / MOST_PATH_DIVISION),
                             must_shrink ? length / least_division(piece->bond)
                                         : length * work->most_growth);
        }
    }
}

/* What else asks for small elements under a crack must fade as gently as its own needs do. */
static void adopt_other_needs(const planner *work, path_size *sizes)
{
    const crack_paths *paths = &work->meshed->paths;
    for (size_t index = 0; index < paths->count; index++) {
        const path_element *piece = &paths->elements[index];
        const boundary_mesh *mesh = &work->meshed->meshes[piece->part];
        const segment_needs *own =
            &work->plan->needs.of[piece->part][mesh->elements[piece->element].segment];
        const point start = mesh_position(mesh, piece->element, piece->is_reversed ? 1 : 0);
        for (size_t k = 0; isfinite(sizes[index].level) && k < own->source_count; k++) {
            sizes[index].at_start =
                fmin(sizes[index].at_start, source_size_at(&own->sources[k], start));
        }
    }
}

static double slope_at(const path_size *wanted, double size)
{
    return isfinite(wanted->level) ? gentle_slope(wanted, size) : FREE_SLOPE;
}

/* The size at `distance` from a point of a path, element by element. */
static double grown_size(const path_size *wanted, double size, double distance)
{
    for (; distance > size && size < wanted->size; size += size * slope_at(wanted, size)) {
        distance -= size;
    }
    return isinf(size) ? size : size + distance * slope_at(wanted, size);
}

/* Makes the sizes at the ends of the elements change gently wherever a tip runs. */
static void smooth_sizes(const crack_paths *paths, path_size *sizes)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t turn = 0; turn < paths->count; turn++) {
            /* Each direction is swept in its own order, so that few rounds are needed. */
            const size_t index = turn % 2 == 0 ? turn : paths->count - turn;
            const path_element *piece = &paths->elements[index];

            const double behind =
                piece->previous == NONE ? INFINITY : sizes[piece->previous ^ 1].at_start;
            const double start = fmin(fmin(sizes[index].at_start, sizes[index].size), behind);
            const double end =
                fmin(sizes[index ^ 1].at_start, grown_size(&sizes[index], start, piece->length));
            has_changed =
                has_changed || start < sizes[index].at_start || end < sizes[index ^ 1].at_start;
            sizes[index].at_start = start;
            sizes[index ^ 1].at_start = end;
        }
    }
}

/* The opposite face must follow a load that moves along the path, so sizes grow less freely. */
static size_source source_of(const path_size *wanted, double size)
{
    const double gentle = slope_at(wanted, size);
    const double slope = fmax(2 * sqrt(gentle), LEAST_SLOPE);
    return (size_source){.size = size, .gentle = gentle, .slope = fmin(FREE_SLOPE, slope)};
}

static ecbem_status cover_element(const planner *work, const path_element *piece,
                                  const path_size sizes[2])
{
    const double ends[2] = {sizes[piece->is_reversed].at_start,
                            sizes[!piece->is_reversed].at_start};
    for (size_t end = 0; end < 2; end++) {
        TRY(ends[end] < piece->length * MOST_GROWTH
                ? add_source(work, piece->part, piece->element, (double)end, (double)end,
                             source_of(sizes, ends[end]))
                : ECBEM_OK);
    }
    double size = fmin(sizes->size, fmin(ends[0], grown_size(sizes, ends[1], piece->length)));
    for (double from = 0; isfinite(sizes->size) && from < 1;) {
        const double to = fmin(1, from + size / piece->length);
        size = fmin(sizes->size, fmin(grown_size(sizes, ends[0], to * piece->length),
                                      grown_size(sizes, ends[1], (1 - to) * piece->length)));
        TRY(add_source(work, piece->part, piece->element, from, to, source_of(sizes, size)));
        from = to;
    }
    return ECBEM_OK;
}

static ecbem_status plan_all(const planner *work, const pass *run, refinement_goal goal)
{
    const crack_paths *paths = &work->meshed->paths;
    arena *pool = &work->plan->needs.pool;
    element_error **errors;
    path_size *sizes;
    TRY(element_errors_find(run, goal.first, pool, &errors, work->why));
    TRY(refine_boundaries(work, errors));
    TRY(path_sizes_find(run, goal, pool, &sizes, work->why));
    bound_sizes(work, sizes);
    adopt_other_needs(work, sizes);
    smooth_sizes(paths, sizes);
    for (size_t index = 0; index < paths->count; index += 2) {
        TRY(cover_element(work, &paths->elements[index], &sizes[index]));
    }
    return ECBEM_OK;
}

ecbem_status refinement_plan(const pass *run, refinement_goal goal, refinement *plan, message *why)
{
    const model *meshed = run->meshed;
    const planner work = {meshed,
                          goal.level,
                          comparison_can_judge(run, goal.level, meshed->given->tolerance),
                          fmax(MOST_GROWTH, sqrt(goal.level / run->level)),
                          plan,
                          why};
    *plan = (refinement){0};
    TRY(needs_create(meshed->dofs.part_count, meshed->shapes, &plan->needs, why));
    TRY(features_add(meshed, goal.level, &plan->needs, why));
    return run->steps.count == 0 ? ECBEM_OK : plan_all(&work, run, goal);
}
