/* On short elements theta is a cubic spline, whose knots depend on the outline alone. The model is
 * then the same at each place of a uniform strip, so that its J-integral holds. */
#include "bem/rotations/frames.h"

#include "core/gauss.h"
#include "geometry/thickness.h"

/* Per thickness. The spline then averages over about as much to each side. */
static const double KNOTS = 2;
/* An element that spans a whole basis function is smooth enough, and has frames of its own. */
static const double SUPPORT = 4;
/* The most by which the thickness rises per distance, as it does round the end of a strip. */
static const double THICKENING = 0.5;

typedef struct frame_builder {
    body_frames *made;
    const boundary_mesh *mesh;
    arena *pool;
    arena scratch;
    message *why;
    double places[MAX_ORDER]; /* of the Gauss rule */
    double weights[MAX_ORDER];
    /* For each element. */
    double *thicknesses;
    double *starts; /* in knots, from the start of its loop */
    double *spans;
    size_t *own_frames;  /* the first of those that a long one has */
    size_t *knot_counts; /* of its loop */
    size_t **knot_frames;
} frame_builder;

static double length_of(const boundary_mesh *mesh, size_t index)
{
    return point_norm(mesh_velocity(mesh, index, 0.5));
}

static void find_thicknesses(const frame_builder *work, segment_index *index)
{
    const boundary_mesh *mesh = work->mesh;
    const size_t count = mesh->element_count;
    for (size_t k = 0; k < count; k++) {
        const element *own = &mesh->elements[k];
        work->thicknesses[k] = thickness_at(index, own->segment, element_parameter(own, 0.5),
                                            2 * work->made->problem->radius);
    }
    /* Twice round each loop, forwards and then backwards. */
    for (size_t step = 0; step < 4 * count; step++) {
        const bool is_forwards = step < 2 * count;
        const size_t k = is_forwards ? step % count : count - 1 - step % count;
        const size_t other = is_forwards ? mesh->elements[k].previous : mesh->elements[k].next;
        const double distance = (length_of(mesh, k) + length_of(mesh, other)) / 2;
        work->thicknesses[k] =
            fmin(work->thicknesses[k], work->thicknesses[other] + THICKENING * distance);
    }
}

static ecbem_status place_knots(frame_builder *work, size_t first)
{
    const size_t end = mesh_loop_end(work->mesh, first);
    double total = 0;
    for (size_t k = first; k < end; k++) {
        work->starts[k] = total;
        total += work->spans[k] = KNOTS * length_of(work->mesh, k) / work->thicknesses[k];
    }
    const size_t count = (size_t)ceil(total);
    size_t *frames;
    TRY_ALLOCATE(work->why, &work->scratch, frames, count);
    for (size_t k = 0; k < count; k++) {
        frames[k] = NONE;
    }
    for (size_t k = first; k < end; k++) {
        work->starts[k] *= (double)count / total;
        work->spans[k] *= (double)count / total;
        work->own_frames[k] = NONE;
        work->knot_counts[k] = count;
        work->knot_frames[k] = frames;
    }
    return ECBEM_OK;
}

static ecbem_status begin_frame(const frame_builder *work, size_t anchor)
{
    body_frames *made = work->made;
    TRY_GROW(work->why, work->pool, made->frames, made->frame_count + 1);
    made->frames[made->frame_count++] = (rotating_frame){.anchor = anchor};
    return ECBEM_OK;
}

ecbem_status frame_add_term(rotating_frame *own, fit_term added, arena *pool, message *why)
{
    for (size_t k = own->count; k-- > 0;) {
        if (own->terms[k].node == added.node) {
            own->terms[k].weight += added.weight;
            return ECBEM_OK;
        }
    }
    TRY_GROW(why, pool, own->terms, larger(MAX_NODES, own->count + 1));
    own->terms[own->count++] = added;
    return ECBEM_OK;
}

static ecbem_status add_term(const frame_builder *work, size_t node, double complex weight)
{
    return frame_add_term(&work->made->frames[work->made->frame_count - 1],
                          (fit_term){node, weight}, work->pool, work->why);
}

/* Adds `weight` times du / dX at a point of an element to the last frame. */
static ecbem_status add_slope(const frame_builder *work, size_t index, double t, double weight)
{
    double slopes[MAX_NODES];
    basis_slopes(work->mesh->order, t, slopes);
    const double complex factor = weight / complex_of(mesh_velocity(work->mesh, index, t));
    for (size_t k = 0; k <= work->mesh->order; k++) {
        TRY(add_term(work, mesh_node(work->mesh, index, k), slopes[k] * factor));
    }
    return ECBEM_OK;
}

static double spline(double distance)
{
    return (pow(fmax(0, 2 - fabs(distance)), 3) - 4 * pow(fmax(0, 1 - fabs(distance)), 3)) / 6;
}

/* The mean of du / dX under one basis function. Element `index` begins at `start` from its knot. */
static ecbem_status add_knot_frame(const frame_builder *work, size_t index, double start)
{
    double places[MAX_ORDER];
    double weights[MAX_ORDER];
    gauss_rule(MAX_ORDER, places, weights);
    TRY(begin_frame(work, mesh_node(work->mesh, index, 0)));
    while (start > -SUPPORT / 2) {
        index = work->mesh->elements[index].previous;
        start -= work->spans[index];
    }
    for (double from = -SUPPORT / 2; from < SUPPORT / 2;) {
        const double end = start + work->spans[index];
        const double to = fmin(floor(from) + 1, end);
        for (size_t q = 0; to > from && q < MAX_ORDER; q++) {
            const double place = from + places[q] * (to - from);
            TRY(add_slope(work, index, (place - start) / work->spans[index],
                          weights[q] * (to - from) * spline(place)));
        }
        from = fmax(from, to);
        if (to == end) {
            start = end;
            index = work->mesh->elements[index].next;
        }
    }
    return ECBEM_OK;
}

static ecbem_status blend_knots(const frame_builder *work, size_t index, double t,
                                sparse_rows *rows)
{
    const double place = work->starts[index] + t * work->spans[index];
    const size_t count = work->knot_counts[index];
    for (size_t k = 0; k < 4; k++) {
        const double knot = floor(place) - 1 + (double)k;
        size_t *number = &work->knot_frames[index][((size_t)place + count - 1 + k) % count];
        if (*number == NONE) {
            *number = work->made->frame_count;
            TRY(add_knot_frame(work, index, work->starts[index] - knot));
        }
        TRY(sparse_add(rows, *number, spline(place - knot), work->pool, work->why));
    }
    return ECBEM_OK;
}

/* The polynomial that is 1 at Gauss point q, and 0 at the others. */
static double lagrange(const frame_builder *work, size_t q, double t)
{
    double value = 1;
    for (size_t k = 0; k < work->mesh->order; k++) {
        value *= k == q ? 1 : (t - work->places[k]) / (work->places[q] - work->places[k]);
    }
    return value;
}

/* Adds the row of theta at a point of an element. */
static ecbem_status blend_at(const frame_builder *work, size_t index, double t, sparse_rows *rows)
{
    TRY(sparse_begin_row(rows, work->pool, work->why));
    if (work->spans[index] < SUPPORT) {
        return blend_knots(work, index, t, rows);
    }
    const bool is_new = work->own_frames[index] == NONE;
    work->own_frames[index] = is_new ? work->made->frame_count : work->own_frames[index];
    for (size_t q = 0; q < work->mesh->order; q++) {
        TRY(is_new ? begin_frame(work, mesh_node(work->mesh, index, q)) : ECBEM_OK);
        TRY(is_new ? add_slope(work, index, work->places[q], 1) : ECBEM_OK);
        TRY(sparse_add(rows, work->own_frames[index] + q, lagrange(work, q, t), work->pool,
                       work->why));
    }
    return ECBEM_OK;
}

/* That of the straight line between two nodes of a piece, of which one is on the boundary. */
static ecbem_status add_chord_frame(const frame_builder *work, const turning_piece *piece,
                                    size_t from, size_t to)
{
    const double complex chord =
        complex_of(point_subtract(piece->mesh->nodes[to], piece->mesh->nodes[from]));
    TRY(begin_frame(work, smaller(piece->nodes[from], piece->nodes[to])));
    TRY(add_term(work, piece->nodes[from], -1 / chord));
    return add_term(work, piece->nodes[to], 1 / chord);
}

static ecbem_status begin_sample(const frame_builder *work, point drawn, double weight,
                                 double gap_share)
{
    body_frames *made = work->made;
    const size_t index = made->slopes.count;
    TRY_GROW(work->why, work->pool, made->drawn, index + 1);
    TRY_GROW(work->why, work->pool, made->weights, index + 1);
    TRY_GROW(work->why, work->pool, made->gap_shares, index + 1);
    made->drawn[index] = complex_of(drawn);
    made->weights[index] = weight;
    made->gap_shares[index] = gap_share;
    return sparse_begin_row(&made->slopes, work->pool, work->why);
}

static ecbem_status blend_one(const frame_builder *work, size_t number)
{
    TRY(sparse_begin_row(&work->made->blends, work->pool, work->why));
    return sparse_add(&work->made->blends, number, 1, work->pool, work->why);
}

/* A cut has one frame, which is the last until the cut ends. What d fails to close by is the
 * curvature times the strain, so it is put where the piece is thin. */
static ecbem_status sample_element(const frame_builder *work, const turning_piece *piece,
                                   size_t index, double *thickness)
{
    const boundary_mesh *mesh = piece->mesh;
    const bool is_cut = mesh->elements[index].segment == NONE;
    const size_t whole = piece->nodes[mesh_node(mesh, index, 0)] / mesh->order;
    if (is_cut && mesh->elements[index].starts_at_corner) {
        size_t end = index;
        while (mesh->elements[end].segment == NONE) {
            end = mesh->elements[end].next;
        }
        TRY(add_chord_frame(work, piece, mesh_node(mesh, index, 0), mesh_node(mesh, end, 0)));
    }
    *thickness = is_cut ? *thickness : work->thicknesses[whole];
    for (size_t q = 0; q < mesh->order; q++) {
        const point drawn = mesh_velocity(mesh, index, work->places[q]);
        const double *slopes = work->made->derivatives[q];
        TRY(begin_sample(work, drawn, work->weights[q],
                         point_norm(drawn) / (*thickness * *thickness)));
        for (size_t k = 0; k <= mesh->order; k++) {
            TRY(sparse_add(&work->made->slopes, piece->nodes[mesh_node(mesh, index, k)], slopes[k],
                           work->pool, work->why));
        }
        TRY(is_cut ? blend_one(work, work->made->frame_count - 1)
                   : blend_at(work, whole, work->places[q], &work->made->blends));
    }
    return ECBEM_OK;
}

static ecbem_status sample_loop(const frame_builder *work, const turning_piece *piece, size_t first)
{
    const body_frames *made = work->made;
    const size_t first_sample = made->slopes.count;
    double thickness = 0;
    for (size_t index = first; index < mesh_loop_end(piece->mesh, first); index++) {
        TRY(sample_element(work, piece, index, &thickness));
    }
    const size_t count = made->slopes.count - first_sample;
    const double sum =
        dense_dot(count, made->weights + first_sample, made->gap_shares + first_sample);
    for (size_t k = first_sample; k < made->slopes.count; k++) {
        made->gap_shares[k] /= sum;
    }
    return ECBEM_OK;
}

/* By the shortest chord to an earlier loop. */
static ecbem_status link_loop(const frame_builder *work, turning_piece *piece, size_t first)
{
    const boundary_mesh *mesh = piece->mesh;
    loop_link link = {0, mesh->order * first};
    for (size_t to = link.to; to < mesh->order * mesh_loop_end(mesh, first); to++) {
        const bool is_on_boundary = mesh->elements[to / mesh->order].segment != NONE;
        for (size_t from = 0; is_on_boundary && from < mesh->order * first; from++) {
            if (point_distance(mesh->nodes[from], mesh->nodes[to]) <
                point_distance(mesh->nodes[link.from], mesh->nodes[link.to])) {
                link = (loop_link){from, to};
            }
        }
    }
    TRY_GROW(work->why, work->pool, piece->links, piece->link_count + 1);
    piece->links[piece->link_count++] = link;
    TRY(add_chord_frame(work, piece, link.from, link.to));
    TRY(begin_sample(work, point_subtract(mesh->nodes[link.to], mesh->nodes[link.from]), 1, 0));
    TRY(sparse_add(&work->made->slopes, piece->nodes[link.from], -1, work->pool, work->why));
    TRY(sparse_add(&work->made->slopes, piece->nodes[link.to], 1, work->pool, work->why));
    return blend_one(work, work->made->frame_count - 1);
}

static ecbem_status add_piece(const frame_builder *work, size_t number)
{
    const mesh_partition *partition = &work->made->problem->partition;
    turning_piece *piece = &work->made->pieces[number];
    const boundary_mesh *mesh = piece->mesh = boundary_piece(work->made->problem, number).mesh;
    size_t *nodes;
    TRY_ALLOCATE(work->why, work->pool, nodes, mesh_node_count(mesh));
    for (size_t k = 0; k < mesh_node_count(mesh); k++) {
        nodes[k] = partition->piece_count > 0 ? partition->pieces[number].nodes[k] : k;
    }
    piece->nodes = nodes;
    for (size_t first = 0; first < mesh->element_count; first = mesh_loop_end(mesh, first)) {
        TRY(sample_loop(work, piece, first));
    }
    for (size_t first = mesh_loop_end(mesh, 0); first < mesh->element_count;
         first = mesh_loop_end(mesh, first)) {
        TRY(link_loop(work, piece, first));
    }
    piece[1].first_node = piece->first_node + mesh_node_count(mesh);
    piece[1].first_sample = work->made->slopes.count;
    return ECBEM_OK;
}

static void find_integrals(const frame_builder *work)
{
    const size_t order = work->mesh->order;
    for (size_t q = 0; q < order; q++) {
        basis_slopes(order, work->places[q], work->made->derivatives[q]);
    }
    for (size_t k = 0; k < (order + 1) * order * order; k++) {
        const size_t local = k / (order * order);
        const double end = basis_nodes(order)[local];
        work->made->integrals[local][k / order % order] +=
            end * work->weights[k % order] *
            lagrange(work, k / order % order, end * work->places[k % order]);
    }
}

static ecbem_status build(frame_builder *work, segment_index *index)
{
    body_frames *made = work->made;
    const boundary_mesh *mesh = work->mesh;
    const size_t count = mesh->element_count;
    TRY_ALLOCATE(work->why, &work->scratch, work->thicknesses, 3 * count);
    TRY_ALLOCATE(work->why, &work->scratch, work->own_frames, 2 * count);
    TRY_ALLOCATE(work->why, &work->scratch, work->knot_frames, count);
    TRY_ALLOCATE(work->why, work->pool, made->pieces, made->piece_count + 1);
    work->starts = work->thicknesses + count;
    work->spans = work->starts + count;
    work->knot_counts = work->own_frames + count;
    gauss_rule(mesh->order, work->places, work->weights);
    find_integrals(work);
    find_thicknesses(work, index);
    for (size_t first = 0; first < count; first = mesh_loop_end(mesh, first)) {
        TRY(place_knots(work, first));
    }
    for (size_t node = 0; node < mesh_node_count(mesh); node++) {
        TRY(blend_at(work, node / mesh->order, basis_nodes(mesh->order)[node % mesh->order],
                     &made->node_blends));
    }
    for (size_t number = 0; number < made->piece_count; number++) {
        TRY(add_piece(work, number));
    }
    return ECBEM_OK;
}

ecbem_status body_frames_create(const boundary_problem *problem, segment_index *index, arena *pool,
                                body_frames *made, message *why)
{
    *made = (body_frames){.problem = problem,
                          .node_count =
                              larger(mesh_node_count(problem->mesh), problem->partition.node_count),
                          .piece_count = boundary_piece_count(problem)};
    frame_builder work = {.made = made, .mesh = problem->mesh, .pool = pool, .why = why};
    const ecbem_status status = build(&work, index);
    arena_free(&work.scratch);
    return status;
}
