#include "mesh/partition.h"

#include "mesh/cuts.h"

typedef struct divider {
    const boundary_mesh *mesh;
    cut_plan plan;
    size_t *first_nodes; /* of each cut */
    size_t *loops;       /* of each piece, so far */
    bool *is_taken;      /* for each element */
    mesh_partition *made;
} divider;

static size_t add_element(mesh_piece *piece, element added, size_t loop)
{
    const size_t index = piece->mesh.element_count++;
    added.loop = loop;
    added.previous = index - 1;
    added.next = index + 1;
    piece->mesh.elements[index] = added;
    return index * piece->mesh.order;
}

/* Both pieces compute a node from the same end, and so to the same bits. */
static void add_cut(const divider *work, size_t from, size_t loop, mesh_piece *piece)
{
    const size_t order = work->mesh->order;
    const size_t number = work->plan.cut_at[from];
    const cut *across = &work->plan.cuts[number];
    const point start = work->mesh->nodes[order * across->ends[0]];
    const point end = work->mesh->nodes[order * across->ends[1]];
    const size_t count = order * across->element_count;
    const size_t first = order * piece->mesh.element_count;
    for (size_t k = 0; k < across->element_count; k++) {
        add_element(piece, (element){.segment = NONE, .to = 1, .starts_at_corner = k == 0}, loop);
    }
    piece->nodes[first] = order * from;
    piece->mesh.nodes[first] = work->mesh->nodes[order * from];
    for (size_t k = 1; k < count; k++) {
        const size_t along = from == across->ends[0] ? k : count - k;
        const double low = cut_share(across, order, along / order);
        const double high = cut_share(across, order, along / order + 1);
        piece->nodes[first + k] = work->first_nodes[number] + along - 1;
        piece->mesh.nodes[first + k] =
            point_between(start, end, low + basis_nodes(order)[along % order] * (high - low));
    }
    for (size_t k = 0; k < count; k++) {
        work->made->is_shared[piece->nodes[first + k]] = true;
    }
}

/* Along the boundary, and across every cut that it meets. */
static void add_loop(const divider *work, size_t index)
{
    const boundary_mesh *mesh = work->mesh;
    const size_t owner = work->plan.piece_of[index];
    mesh_piece *piece = &work->made->pieces[owner];
    const size_t loop = work->loops[owner]++;
    const size_t first = piece->mesh.element_count;
    while (!work->is_taken[index]) {
        work->is_taken[index] = true;
        element own = mesh->elements[index];
        own.starts_at_corner = own.starts_at_corner || work->plan.cut_at[index] != NONE;
        const size_t node = add_element(piece, own, loop);
        for (size_t k = 0; k < mesh->order; k++) {
            piece->nodes[node + k] = mesh_node(mesh, index, k);
            piece->mesh.nodes[node + k] = mesh->nodes[mesh_node(mesh, index, k)];
        }
        index = own.next;
        if (work->plan.cut_at[index] != NONE) {
            const cut *across = &work->plan.cuts[work->plan.cut_at[index]];
            add_cut(work, index, loop, piece);
            index = across->ends[across->ends[0] == index];
        }
    }
    piece->mesh.elements[first].previous = piece->mesh.element_count - 1;
    piece->mesh.elements[piece->mesh.element_count - 1].next = first;
}

static ecbem_status make_room(const divider *work, arena *pool, message *why)
{
    const boundary_mesh *mesh = work->mesh;
    const cut_plan *plan = &work->plan;
    mesh_partition *made = work->made;
    *made = (mesh_partition){.piece_count = plan->piece_count, .node_count = mesh_node_count(mesh)};
    for (size_t k = 0; k < plan->cut_count; k++) {
        work->first_nodes[k] = made->node_count;
        made->node_count += mesh->order * plan->cuts[k].element_count - 1;
    }
    TRY_ALLOCATE(why, pool, made->is_shared, made->node_count);
    TRY_ALLOCATE(why, pool, made->pieces, made->piece_count);
    for (size_t index = 0; index < mesh->element_count; index++) {
        const size_t next = plan->cut_at[mesh->elements[index].next];
        made->pieces[plan->piece_of[index]].mesh.element_count +=
            1 + (next == NONE ? 0 : plan->cuts[next].element_count);
    }
    for (mesh_piece *piece = made->pieces; piece < made->pieces + made->piece_count; piece++) {
        const size_t count = piece->mesh.element_count;
        piece->mesh =
            (boundary_mesh){.outline = mesh->outline, .order = mesh->order, .is_piece = true};
        TRY_ALLOCATE(why, pool, piece->mesh.elements, count);
        TRY_ALLOCATE(why, pool, piece->mesh.nodes, count * mesh->order);
        TRY_ALLOCATE(why, pool, piece->nodes, count * mesh->order);
    }
    return ECBEM_OK;
}

static ecbem_status divide(divider *work, const double *shares, bool bends, arena *scratch,
                           arena *pool, message *why)
{
    TRY(cuts_choose(work->mesh, shares, bends, scratch, &work->plan, why));
    if (work->plan.piece_count == 1) {
        return ECBEM_OK;
    }
    TRY_ALLOCATE(why, scratch, work->first_nodes, work->plan.cut_count);
    TRY_ALLOCATE(why, scratch, work->loops, work->plan.piece_count);
    TRY_ALLOCATE(why, scratch, work->is_taken, work->mesh->element_count);
    TRY(make_room(work, pool, why));
    for (size_t index = 0; index < work->mesh->element_count; index++) {
        if (!work->is_taken[index]) {
            add_loop(work, index);
        }
    }
    return ECBEM_OK;
}

ecbem_status partition_create(const boundary_mesh *mesh, const double *shares, bool bends,
                              arena *pool, mesh_partition *made, message *why)
{
    *made = (mesh_partition){0};
    arena scratch = {0};
    divider work = {.mesh = mesh, .made = made};
    const ecbem_status status = divide(&work, shares, bends, &scratch, pool, why);
    arena_free(&scratch);
    return status;
}
