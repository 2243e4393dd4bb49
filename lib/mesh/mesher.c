/* Samples the size along each segment, and gives each element an equal share of the integral of
 * ds / size. A size that grows linearly from a corner so gives a geometric series. */
#include "mesh/mesher.h"

#include "mesh/fixed_points.h"

enum {
    MOST_HALVINGS = 44
};

/* These are not round, so that round dimensions do not make ties for rounding to decide. */
static const double SAMPLE_SPACING = 0.4713; /* in sizes */
static const double NEARLY_UNIFORM = 1.2917; /* the ratio of sizes that equal elements serve */
static const double FACING_SLACK = 0.437;    /* in elements, between points that face others */
static const double KEPT_SLACK = 0.213;      /* in elements, for one of an earlier mesh */
static const double COUNT_SLACK = 1.37e-3;   /* in elements */

/* Sizes are in lengths of the segment. */
typedef struct sample {
    double share;
    double size;
    double behind; /* the integral of ds / size up to it */
    double slope;  /* the most by which the size may change on the way to the next */
} sample;

typedef struct mesher {
    const mesh_request *request;
    message *why;
    arena scratch;
    part_sizing *parts;
    size_t *totals;     /* for each shape: its elements so far */
    division **divided; /* for each of its segments */
    /* Of the segment in hand. */
    segment_address where;
    double refinement;
    size_t sample_count;
    sample *samples;
    fixed_points fixed;
    double least_count; /* a lower bound, which grows with the samples */
} mesher;

static const segment_sizing *sizing_in_hand(const mesher *work)
{
    return &work->parts[work->where.part].segments[work->where.segment];
}

static const char *remedy_for(const mesher *work)
{
    const segment_sizing *own = sizing_in_hand(work);
    if (work->refinement > 1) {
        return "lower the refinement, or set a larger size or fewer elements";
    }
    if (own->elements > 0 || own->size > 0) {
        return "set a larger size or fewer elements";
    }
    return isfinite(own->largest)
               ? "the adhesive's process zone is short: check its constants and their units, or "
                 "set a size on the edge"
               : "the body is slender or finely detailed: simplify it, or set a size on the edge";
}

/* Refuses `count` more elements on `where` if its shape has no room for them. */
static ecbem_status require_room(const mesher *work, segment_address where, double count)
{
    const mesh_request *request = work->request;
    const size_t most = smaller(request->most_elements, UINT32_MAX);
    if (count + (double)work->totals[where.part] <= (double)most) {
        return ECBEM_OK;
    }
    return FAIL(work->why, ECBEM_ERROR_LIMIT,
                "body '%s' needs more than the %zu elements that one body may have, of which %s "
                "takes at least %.9g; %s",
                request->shapes[where.part].body, most,
                segment_label(segment_at(request->shapes, where)).text, fmax(1, floor(count)),
                remedy_for(work));
}

static sample take_sample(mesher *work, double share)
{
    return (sample){
        share, sizing_at(work->parts, work->where, share) / sizing_in_hand(work)->length, 0, 0};
}

static ecbem_status keep_sample(mesher *work, sample taken)
{
    TRY_GROW(work->why, &work->scratch, work->samples, work->sample_count + 1);
    work->samples[work->sample_count++] = taken;
    return ECBEM_OK;
}

/* Samples from the last that was kept up to `end`. Halving treats both directions alike. */
static ecbem_status sample_up_to(mesher *work, sample end, size_t depth)
{
    const sample start = work->samples[work->sample_count - 1];
    const double span = end.share - start.share;
    if (depth < MOST_HALVINGS && span > SAMPLE_SPACING * fmin(start.size, end.size)) {
        TRY(sample_up_to(work, take_sample(work, start.share + span / 2), depth + 1));
        return sample_up_to(work, end, depth + 1);
    }
    work->least_count += span / fmax(start.size, end.size);
    TRY(require_room(work, work->where, floor(work->least_count * work->refinement)));
    return keep_sample(work, end);
}

static void set_slopes(const mesher *work, double slope)
{
    const mesh_needs *needs = work->request->needs;
    const segment_needs *own =
        needs == NULL ? NULL : &needs->of[work->where.part][work->where.segment];
    const curve *path = &segment_at(work->request->shapes, work->where)->path;
    for (sample *at = work->samples; at + 1 < work->samples + work->sample_count; at++) {
        at->slope = slope;
        if (own != NULL && own->stretch_count > 0) {
            const double t = curve_parameter(path, (at->share + at[1].share) / 2);
            at->slope =
                fmin(slope, needs_slope_at(own, t, at->size * sizing_in_hand(work)->length));
        }
    }
}

static void limit_growth(size_t count, sample *samples)
{
    for (size_t i = 1; i < count; i++) {
        const double rise = samples[i - 1].slope * (samples[i].share - samples[i - 1].share);
        samples[i].size = fmin(samples[i].size, samples[i - 1].size + rise);
    }
    for (size_t i = count - 1; i > 0; i--) {
        const double rise = samples[i - 1].slope * (samples[i].share - samples[i - 1].share);
        samples[i - 1].size = fmin(samples[i - 1].size, samples[i].size + rise);
    }
}

/* The integral of ds / size from one sample to the next, with the size linear between them. */
static double elements_after(const sample *start)
{
    const double growth = start[1].size / start->size - 1;
    return (start[1].share - start->share) / start->size *
           (growth == 0 ? 1 : log1p(growth) / growth);
}

/* Its inverse: the share at which the integral from `start` reaches `elements`. */
static double share_after(const sample *start, double elements)
{
    const double rise = elements * (start[1].size - start->size) / (start[1].share - start->share);
    return start->share + elements * start->size * (rise == 0 ? 1 : expm1(rise) / rise);
}

static ecbem_status sample_sizes(mesher *work, bool *uniform)
{
    const segment_sizing *own = sizing_in_hand(work);
    TRY(require_room(work, work->where, floor(own->length / own->largest * work->refinement)));
    work->sample_count = 0;
    work->least_count = 0;
    TRY(keep_sample(work, take_sample(work, 0)));
    TRY(sample_up_to(work, take_sample(work, 0.5), 1));
    TRY(sample_up_to(work, take_sample(work, 1), 1));
    const size_t facing = own->twin.part == NONE ? work->where.part : own->twin.part;
    const mesh_settings *settings = work->request->settings;
    set_slopes(work, fmin(sizing_slope(settings[work->where.part].order),
                          sizing_slope(settings[facing].order)));
    limit_growth(work->sample_count, work->samples);
    double least = work->samples->size;
    double most = least;
    for (size_t i = 1; i < work->sample_count; i++) {
        work->samples[i].behind =
            work->samples[i - 1].behind + elements_after(&work->samples[i - 1]);
        least = fmin(least, work->samples[i].size);
        most = fmax(most, work->samples[i].size);
    }
    *uniform = most < (work->request->adapts ? 1 + COUNT_SLACK : NEARLY_UNIFORM) * least;
    return ECBEM_OK;
}

/* The sample after which a share of the length lies, or else a value of the integral. */
static const sample *sample_before(const mesher *work, double value, bool is_share)
{
    size_t low = 0;
    size_t high = work->sample_count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        const sample *at = &work->samples[middle];
        *((is_share ? at->share : at->behind) < value ? &low : &high) = middle;
    }
    return &work->samples[low];
}

static double integral_up_to(const mesher *work, double share)
{
    const sample *start = sample_before(work, share, true);
    const double part = (share - start->share) / (start[1].share - start->share);
    const sample piece[2] = {*start,
                             {share, start->size + part * (start[1].size - start->size), 0, 0}};
    return start->behind + elements_after(piece);
}

static double whole_count(double count)
{
    return fmax(1, ceil(count - COUNT_SLACK));
}

/* Of the stretch that starts at fixed point `k`. */
static double count_between(const mesher *work, size_t k)
{
    const fixed_point *from = &work->fixed.at[k];
    const size_t given = sizing_in_hand(work)->elements;
    const double integral =
        given > 0 ? (double)given
                  : integral_up_to(work, from[1].share) - integral_up_to(work, from->share);
    if (from->is_kept && from[1].is_kept && integral * work->refinement < 1 + KEPT_SLACK) {
        return 1;
    }
    return from->is_facing || from[1].is_facing
               ? whole_count(integral * work->refinement - FACING_SLACK)
               : whole_count(whole_count(integral) * work->refinement);
}

/* An adapted mesh puts what rounding adds into the middle of a stretch, so that the elements on
 * both sides of a tip are as long as each other. */
static void spread_between(const mesher *work, size_t k, bool uniform, size_t count, double *shares)
{
    const double from = work->fixed.at[k].share;
    const double to = work->fixed.at[k + 1].share;
    const double first = uniform ? 0 : integral_up_to(work, from);
    const double integral = uniform ? 0 : integral_up_to(work, to) - first;
    const double surplus = (double)count / work->refinement - integral;
    const bool keeps_ends = work->request->adapts && fabs(surplus) < integral / 3;
    for (size_t i = 1; i < count; i++) {
        const double t = (double)i / (double)count;
        const double wanted =
            first + integral * t + (keeps_ends ? surplus * t * (1 - t) * (1 - 2 * t) : 0);
        const sample *start = uniform ? NULL : sample_before(work, wanted, false);
        shares[i] = uniform ? from + t * (to - from) : share_after(start, wanted - start->behind);
    }
    shares[count] = to;
}

static ecbem_status make_division(mesher *work, segment_address where, double count,
                                  division **made)
{
    TRY(require_room(work, where, count));
    division *parted = &work->divided[where.part][where.segment];
    TRY_ALLOCATE(work->why, &work->scratch, parted->shares, (size_t)count + 1);
    parted->count = (size_t)count;
    work->totals[where.part] += parted->count;
    *made = parted;
    return ECBEM_OK;
}

static ecbem_status divide_segment(mesher *work, segment_address where)
{
    work->where = where;
    const segment_sizing *own = sizing_in_hand(work);
    const mesh_settings *settings = work->request->settings;
    const bool twinned = own->twin.part != NONE;
    work->refinement =
        fmax(settings[where.part].refinement, twinned ? settings[own->twin.part].refinement : 0);
    bool uniform = true;
    TRY(own->elements == 0 ? sample_sizes(work, &uniform) : ECBEM_OK);
    TRY(fixed_points_find(work->request, work->parts, work->divided, where, &work->scratch,
                          &work->fixed, work->why));
    double count = 0;
    for (size_t k = 0; k + 1 < work->fixed.count; k++) {
        count += count_between(work, k);
    }
    division *parted = NULL;
    TRY(make_division(work, where, count, &parted));
    for (size_t k = 0, done = 0; k + 1 < work->fixed.count; k++) {
        const size_t more = (size_t)count_between(work, k);
        spread_between(work, k, uniform, more, parted->shares + done);
        done += more;
    }
    if (twinned) {
        division *mirrored = NULL;
        TRY(make_division(work, own->twin, count, &mirrored));
        const bool is_even = uniform && work->fixed.count == 2;
        for (size_t i = 1; i <= parted->count; i++) {
            mirrored->shares[i] =
                is_even ? parted->shares[i] : 1 - parted->shares[parted->count - i];
        }
    }
    return ECBEM_OK;
}

static ecbem_status lay_elements(const mesher *work, size_t part, arena *pool, boundary_mesh *mesh)
{
    const shape *outline = &work->request->shapes[part];
    const mesh_needs *needs = work->request->needs;
    *mesh = (boundary_mesh){.outline = outline, .order = work->request->settings[part].order};
    TRY_ALLOCATE(work->why, pool, mesh->elements, work->totals[part]);
    for (size_t i = 0; i < outline->segment_count; i++) {
        const division *parted = &work->divided[part][i];
        double from = 0;
        for (size_t j = 1; j <= parted->count; j++) {
            const double to = curve_parameter(&outline->segments[i].path, parted->shares[j]);
            const bool is_uncut =
                needs != NULL && needs_is_uncut_at(&needs->of[part][i], (from + to) / 2);
            mesh->elements[mesh->element_count++] =
                (element){.segment = i, .from = from, .to = to, .is_uncut = is_uncut};
            from = to;
        }
    }
    return mesh_complete(mesh, pool, work->why);
}

static ecbem_status prepare(mesher *work)
{
    const mesh_request *request = work->request;
    TRY_ALLOCATE(work->why, &work->scratch, work->parts, request->part_count);
    TRY_ALLOCATE(work->why, &work->scratch, work->totals, request->part_count);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers. */
    TRY_ALLOCATE(work->why, &work->scratch, work->divided, request->part_count);
    for (size_t part = 0; part < request->part_count; part++) {
        const shape *outline = &request->shapes[part];
        if (outline->segment_count > request->most_elements) {
            return FAIL(work->why, ECBEM_ERROR_LIMIT,
                        "body '%s' has %zu edges, but one body may have only %zu elements; draw "
                        "its outline with fewer, curved edges, or from a coarser mesh",
                        outline->body, outline->segment_count, request->most_elements);
        }
        TRY_ALLOCATE(work->why, &work->scratch, work->divided[part], outline->segment_count);
    }
    return sizing_prepare(request, &work->scratch, work->parts, work->why);
}

static ecbem_status mesh_all(mesher *work, arena *pool, boundary_mesh *meshes)
{
    TRY(prepare(work));
    const mesh_request *request = work->request;
    /* Where faces follow each other's elements, those of interfaces lead. */
    for (size_t round = request->adapts ? 0 : 1; round < 2; round++) {
        for (size_t part = 0; part < request->part_count; part++) {
            for (size_t i = 0; i < request->shapes[part].segment_count; i++) {
                if (work->divided[part][i].count == 0 &&
                    (round == 1 || request->roles[part][i].faced)) {
                    TRY(divide_segment(work, (segment_address){part, i}));
                }
            }
        }
    }
    for (size_t part = 0; part < request->part_count; part++) {
        TRY(lay_elements(work, part, pool, &meshes[part]));
    }
    return ECBEM_OK;
}

ecbem_status mesher_run(const mesh_request *request, arena *pool, boundary_mesh *meshes,
                        message *why)
{
    mesher work = {.request = request, .why = why};
    const ecbem_status status = mesh_all(&work, pool, meshes);
    arena_free(&work.scratch);
    return status;
}
