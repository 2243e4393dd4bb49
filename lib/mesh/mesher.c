/* Samples the size along each segment, and gives each element an equal share of the integral of
 * ds / size. A size that grows linearly from a corner so gives a geometric series. */
#include "mesh/mesher.h"

#include "mesh/sizing.h"

enum {
    MOST_HALVINGS = 44
};

/* These are not round, so that round dimensions do not make ties for rounding to decide. */
static const double SAMPLE_SPACING = 0.4713; /* in sizes */
static const double NEARLY_UNIFORM = 1.2917; /* the ratio of sizes that equal elements serve */
static const double COUNT_SLACK = 1.37e-3;   /* in elements */

/* Both in lengths of the segment. */
typedef struct sample {
    double share;
    double size;
} sample;

/* The count + 1 ends of a segment's elements, as shares of its length. */
typedef struct division {
    size_t count;
    double *shares;
} division;

typedef struct divided_shape {
    size_t total; /* of its elements so far */
    division *segments;
} divided_shape;

typedef struct mesher {
    const mesh_request *request;
    message *why;
    arena scratch;
    part_sizing *parts;
    divided_shape *divided;
    /* Of the segment in hand. */
    segment_address where;
    double refinement;
    size_t sample_count;
    sample *samples;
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
    if (count + (double)work->divided[where.part].total <= (double)most) {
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
    return (sample){share,
                    sizing_at(work->parts, work->where, share) / sizing_in_hand(work)->length};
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

static void limit_growth(size_t count, sample *samples, double slope)
{
    for (size_t i = 1; i < count; i++) {
        const double rise = slope * (samples[i].share - samples[i - 1].share);
        samples[i].size = fmin(samples[i].size, samples[i - 1].size + rise);
    }
    for (size_t i = count - 1; i > 0; i--) {
        const double rise = slope * (samples[i].share - samples[i - 1].share);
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

static ecbem_status sample_sizes(mesher *work, double *integral, bool *uniform)
{
    const segment_sizing *own = sizing_in_hand(work);
    TRY(require_room(work, work->where, floor(own->length / own->largest * work->refinement)));
    work->sample_count = 0;
    work->least_count = 0;
    TRY(keep_sample(work, take_sample(work, 0)));
    TRY(sample_up_to(work, take_sample(work, 0.5), 1));
    TRY(sample_up_to(work, take_sample(work, 1), 1));
    const size_t facing = own->twin.part == NONE ? work->where.part : own->twin.part;
    limit_growth(
        work->sample_count, work->samples,
        fmin(sizing_slope(&work->parts[work->where.part]), sizing_slope(&work->parts[facing])));
    double least = work->samples->size;
    double most = least;
    *integral = 0;
    for (size_t i = 1; i < work->sample_count; i++) {
        *integral += elements_after(&work->samples[i - 1]);
        least = fmin(least, work->samples[i].size);
        most = fmax(most, work->samples[i].size);
    }
    *uniform = most < NEARLY_UNIFORM * least;
    return ECBEM_OK;
}

static void spread_by_size(const mesher *work, double integral, division *parted)
{
    const sample *start = work->samples;
    const sample *last_start = &work->samples[work->sample_count - 2];
    double behind = 0;
    for (size_t i = 1; i < parted->count; i++) {
        const double wanted = integral * (double)i / (double)parted->count;
        while (start < last_start && behind + elements_after(start) < wanted) {
            behind += elements_after(start++);
        }
        parted->shares[i] = share_after(start, wanted - behind);
    }
}

static double whole_count(double count)
{
    return fmax(1, ceil(count - COUNT_SLACK));
}

static ecbem_status divide_equally(mesher *work, segment_address where, double count,
                                   division **made)
{
    TRY(require_room(work, where, count));
    division *parted = &work->divided[where.part].segments[where.segment];
    parted->count = (size_t)count;
    TRY_ALLOCATE(work->why, &work->scratch, parted->shares, parted->count + 1);
    for (size_t i = 0; i <= parted->count; i++) {
        parted->shares[i] = (double)i / count;
    }
    work->divided[where.part].total += parted->count;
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
    double integral = (double)own->elements;
    bool uniform = true;
    if (own->elements == 0) {
        TRY(sample_sizes(work, &integral, &uniform));
    }
    const double count = whole_count(whole_count(integral) * work->refinement);
    division *parted = NULL;
    TRY(divide_equally(work, where, count, &parted));
    if (!uniform) {
        spread_by_size(work, integral, parted);
    }
    if (twinned) {
        division *mirrored = NULL;
        TRY(divide_equally(work, own->twin, count, &mirrored));
        for (size_t i = 1; !uniform && i < parted->count; i++) {
            mirrored->shares[i] = 1 - parted->shares[parted->count - i];
        }
    }
    return ECBEM_OK;
}

static ecbem_status lay_elements(const mesher *work, size_t part, arena *pool, boundary_mesh *mesh)
{
    const shape *outline = &work->request->shapes[part];
    *mesh = (boundary_mesh){.outline = outline, .order = work->request->settings[part].order};
    TRY_ALLOCATE(work->why, pool, mesh->elements, work->divided[part].total);
    for (size_t i = 0; i < outline->segment_count; i++) {
        const division *parted = &work->divided[part].segments[i];
        double from = 0;
        for (size_t j = 1; j <= parted->count; j++) {
            const double to = curve_parameter(&outline->segments[i].path, parted->shares[j]);
            mesh->elements[mesh->element_count++] = (element){.segment = i, .from = from, .to = to};
            from = to;
        }
    }
    return mesh_complete(mesh, pool, work->why);
}

static ecbem_status prepare(mesher *work)
{
    const mesh_request *request = work->request;
    TRY_ALLOCATE(work->why, &work->scratch, work->parts, request->part_count);
    TRY_ALLOCATE(work->why, &work->scratch, work->divided, request->part_count);
    for (size_t part = 0; part < request->part_count; part++) {
        const shape *outline = &request->shapes[part];
        if (outline->segment_count > request->most_elements) {
            return FAIL(work->why, ECBEM_ERROR_LIMIT,
                        "body '%s' has %zu edges, but one body may have only %zu elements; draw "
                        "its outline with fewer, curved edges, or from a coarser mesh",
                        outline->body, outline->segment_count, request->most_elements);
        }
        TRY_ALLOCATE(work->why, &work->scratch, work->divided[part].segments,
                     outline->segment_count);
    }
    return sizing_prepare(request, &work->scratch, work->parts, work->why);
}

static ecbem_status mesh_all(mesher *work, arena *pool, boundary_mesh *meshes)
{
    TRY(prepare(work));
    const mesh_request *request = work->request;
    for (size_t part = 0; part < request->part_count; part++) {
        for (size_t i = 0; i < request->shapes[part].segment_count; i++) {
            if (work->divided[part].segments[i].count == 0) {
                TRY(divide_segment(work, (segment_address){part, i}));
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
