#include "interface/space.h"

typedef struct space_builder {
    const face *surface;
    const integration_points *list;
    ecbem_space kind;
    size_t *following; /* for each element, the next on its chain, or NONE */
    size_t *last;      /* and its last unknown */
    size_t each;       /* the unknowns that an element owns */
    space *built;
} space_builder;

static ecbem_status find_following(space_builder *work, arena *pool, message *why)
{
    const face *surface = work->surface;
    size_t *after_start;
    TRY_ALLOCATE(why, pool, after_start, surface->node_count);
    TRY_ALLOCATE(why, pool, work->following, surface->element_count);
    for (size_t index = 0; index < surface->element_count; index++) {
        after_start[surface->elements[index].nodes[0]] = index + 1;
    }
    for (size_t index = 0; index < surface->element_count; index++) {
        size_t end = surface->elements[index].nodes[surface->order];
        /* At a corner the next element starts on a node of its own. */
        if (after_start[end] == 0 && surface->nodes[end].next != NONE) {
            end = surface->nodes[end].next;
        }
        work->following[index] = after_start[end] == 0 ? NONE : after_start[end] - 1;
    }
    return ECBEM_OK;
}

static void number_unknowns(space_builder *work)
{
    const size_t elements = work->surface->element_count;
    work->each = work->kind == ECBEM_SPACE_POINTWISE              ? work->surface->order + 1
                 : work->kind == ECBEM_SPACE_DISCONTINUOUS_LINEAR ? 2
                                                                  : 1;
    work->built->count = work->list->are_nodes ? work->list->count : work->each * elements;
    for (size_t index = 0; index < elements; index++) {
        work->last[index] = (index + 1) * work->each - 1;
        if (work->kind == ECBEM_SPACE_CONTINUOUS_LINEAR) {
            work->last[index] =
                work->following[index] == NONE ? work->built->count++ : work->following[index];
        }
    }
}

static ecbem_status add_shapes(const space_builder *work, size_t index, arena *pool, message *why)
{
    const integration_point *at = &work->list->at[index];
    sparse_rows *shapes = &work->built->shapes;
    TRY(sparse_begin_row(shapes, pool, why));
    if (work->kind == ECBEM_SPACE_POINTWISE || work->kind == ECBEM_SPACE_CONSTANT) {
        TRY(sparse_add(shapes, work->kind == ECBEM_SPACE_POINTWISE ? index : at->element, 1, pool,
                       why));
    } else {
        TRY(sparse_add(shapes, at->element * work->each, 1 - at->t, pool, why));
        TRY(sparse_add(shapes, work->last[at->element], at->t, pool, why));
    }
    sparse_scatter(shapes, index, at->weight, work->built->weights);
    return ECBEM_OK;
}

/* Unknowns that share a place are taken to lie at the middles of their weights. */
static void add_link(space *built, size_t first, size_t second, double length)
{
    const double between =
        length > 0 ? length : (built->weights[first] + built->weights[second]) / 2;
    if (first != second) {
        built->links[built->link_count++] = (chain_link){first, second, between};
    }
}

static void link_nodes(const face *surface, space *built)
{
    for (size_t index = 0; index < surface->node_count; index++) {
        const face_node *node = &surface->nodes[index];
        if (node->next != NONE) {
            const double length =
                point_distance(node->position, surface->nodes[node->next].position);
            add_link(built, index, node->next, length > 1e-3 * node->weight ? length : 0);
        }
    }
}

static void link_element(const space_builder *work, size_t index)
{
    const size_t first = index * work->each;
    if (work->kind == ECBEM_SPACE_CONTINUOUS_LINEAR) {
        add_link(work->built, first, work->last[index], face_element_length(work->surface, index));
        return;
    }
    for (size_t k = first; k < work->last[index]; k++) {
        add_link(work->built, k, k + 1, 0);
    }
    if (work->following[index] != NONE) {
        add_link(work->built, work->last[index], work->following[index] * work->each, 0);
    }
}

ecbem_status space_build(const face *surface, const integration_points *list, ecbem_space kind,
                         arena *pool, space *built, message *why)
{
    *built = (space){0};
    space_builder work = {.surface = surface, .list = list, .kind = kind, .built = built};
    TRY(find_following(&work, pool, why));
    TRY_ALLOCATE(why, pool, work.last, surface->element_count);
    number_unknowns(&work);
    TRY_ALLOCATE(why, pool, built->weights, built->count);
    TRY_ALLOCATE(why, pool, built->links, built->count);
    for (size_t index = 0; index < list->count; index++) {
        TRY(add_shapes(&work, index, pool, why));
    }
    if (list->are_nodes) {
        link_nodes(surface, built);
    }
    for (size_t index = 0; !list->are_nodes && index < surface->element_count; index++) {
        link_element(&work, index);
    }
    return ECBEM_OK;
}
