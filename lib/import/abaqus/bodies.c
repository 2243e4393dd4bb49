/* From sets to the names of bodies and edges.
 *
 * An element belongs to the set that has its section, or else to its instance. If smaller sets
 * cover all of that, it belongs to the smallest of those. */
#include "import/abaqus/deck.h"

#include <string.h>

/* A set as one instance has it. */
typedef struct placed_set {
    const deck_set *set;
    deck_set_kind kind;
    uint32_t instance;
    const char *name;
    size_t size;       /* in cells */
    bool is_automatic; /* as Gmsh names every surface */
    bool has_gaps;     /* between the smaller sets */
    uint32_t part;     /* one more than that of its cells, or 0 */
} placed_set;

typedef struct naming {
    deck *in;
    cell_mesh *mesh;
    size_t count; /* the first, one for each instance, stand for all its elements */
    placed_set *sets;
    uint32_t *sections; /* for each cell */
    uint32_t *smallest; /* likewise, or 0 */
} naming;

static ecbem_status add_set(naming *work, placed_set added)
{
    TRY(deck_spend(work->in, &(size_t){work->count}, 1, DECK_MOST_NAMES, "sets in instances"));
    TRY_GROW(work->in->why, work->in->pool, work->sets, work->count + 1);
    work->sets[work->count++] = added;
    return ECBEM_OK;
}

static ecbem_status list_scope(naming *work, const deck_scope *scope, uint32_t instance,
                               size_t *members)
{
    for (deck_set_kind kind = 0; scope != NULL && kind < SET_KINDS; kind++) {
        for (size_t k = 0; k < scope->names[kind].count; k++) {
            const char *name = scope->names[kind].names[k];
            const bool is_automatic = strncmp(name, "Surface", 7) == 0 &&
                                      name[7 + strspn(name + 7, "0123456789")] == '\0';
            TRY(deck_spend(work->in, members, (double)scope->sets[kind][k].count, DECK_MOST_MEMBERS,
                           "members of sets"));
            TRY(add_set(work, (placed_set){&scope->sets[kind][k], kind, instance, name,
                                           .is_automatic = is_automatic}));
        }
    }
    return ECBEM_OK;
}

/* A name that several instances use gets that of its own in front. */
static ecbem_status qualify_names(naming *work)
{
    deck *in = work->in;
    deck_names seen = {0};
    uint32_t *owners; /* one more than the instance, or NO_INDEX if there are several */
    TRY_ALLOCATE(in->why, in->pool, owners, work->count);
    for (const placed_set *own = work->sets; own < work->sets + work->count; own++) {
        uint32_t index;
        TRY(deck_add_name(in, &seen, own->name, &index));
        owners[index] =
            owners[index] == 0 || owners[index] == own->instance + 1 ? own->instance + 1 : NO_INDEX;
    }
    for (placed_set *own = work->sets; own < work->sets + work->count; own++) {
        message name;
        const bool is_shared = own->set != NULL && own->instance > 0 &&
                               owners[deck_find_name(&seen, own->name)] == NO_INDEX;
        message_set(&name, "%s%s%s", is_shared ? in->instance_names.names[own->instance] : "",
                    is_shared ? "." : "", own->name);
        TRY(mesh_text_name((mesh_text){name.text, strlen(name.text)}, in->pool, &own->name,
                           in->why));
    }
    return ECBEM_OK;
}

static ecbem_status list_sets(naming *work)
{
    const deck *in = work->in;
    size_t members = 0;
    TRY(add_set(work, (placed_set){.kind = SET_OF_ELEMENTS, .name = "body", .size = SIZE_MAX}));
    for (uint32_t k = 1; k < in->instance_names.count; k++) {
        TRY(add_set(work, (placed_set){.kind = SET_OF_ELEMENTS,
                                       .instance = k,
                                       .name = in->instance_names.names[k],
                                       .size = SIZE_MAX}));
    }
    for (uint32_t k = 0; k < in->instance_names.count; k++) {
        TRY(list_scope(work, in->instances[k].part, k, &members));
        TRY(list_scope(work, in->instances[k].own, k, &members));
    }
    return qualify_names(work);
}

/* The node or the cell of a member, or NO_INDEX. A range may pass over labels that are not used.
 */
static uint32_t resolve(const naming *work, const placed_set *own, size_t index)
{
    const deck_member member = own->set->members[index];
    const deck_instance *placed =
        &work->in->instances[member.instance == NO_INDEX ? own->instance : member.instance];
    const uint32_t found =
        index_table_find(own->kind == SET_OF_NODES ? &placed->meshed->node_by_label
                                                   : &placed->meshed->element_by_label,
                         member.label);
    return found == NO_INDEX           ? NO_INDEX
           : own->kind == SET_OF_NODES ? (uint32_t)placed->first_node + found
                                       : placed->cells[found];
}

static bool is_better(const placed_set *a, const placed_set *b)
{
    return a->is_automatic != b->is_automatic ? b->is_automatic : a->size < b->size;
}

/* The sets of an assembly that reach into instances are there for loads and outputs. */
static void claim_cells(const naming *work, uint32_t number, bool as_section)
{
    const placed_set *own = &work->sets[number];
    for (size_t k = 0; k < own->set->count; k++) {
        const uint32_t cell = resolve(work, own, k);
        if (cell == NO_INDEX) {
            continue;
        }
        uint32_t *smallest = &work->smallest[cell];
        if (as_section) {
            work->sections[cell] = number;
        } else if (own->set->members[k].instance == NO_INDEX &&
                   is_better(own, &work->sets[work->sections[cell]]) &&
                   (*smallest == 0 || is_better(own, &work->sets[*smallest]))) {
            *smallest = number;
        }
    }
}

static void choose_sets(const naming *work)
{
    const deck *in = work->in;
    for (uint32_t k = 0; k < in->instance_names.count; k++) {
        const deck_instance *placed = &in->instances[k];
        work->sets[k].is_automatic = true;
        for (size_t i = 0; i < placed->meshed->element_count; i++) {
            if (placed->cells[i] != NO_INDEX) {
                work->sections[placed->cells[i]] = k;
            }
        }
    }
    for (size_t round = 0; round < 2; round++) {
        for (uint32_t k = (uint32_t)in->instance_names.count; k < work->count; k++) {
            placed_set *own = &work->sets[k];
            own->size = own->set->count;
            if (own->kind == SET_OF_ELEMENTS &&
                (round == 0 ? own->set->has_section : !own->set->is_helper)) {
                claim_cells(work, k, round == 0);
            }
        }
    }
    for (size_t cell = 0; cell < work->mesh->cell_count; cell++) {
        work->sets[work->sections[cell]].has_gaps |= work->sections[cell] != 0 &&
                                                     work->smallest[cell] == 0 &&
                                                     work->mesh->cells[cell].corners > 2;
    }
}

static ecbem_status find_part(const naming *work, placed_set *own, int dimension, uint32_t *part)
{
    cell_mesh *mesh = work->mesh;
    if (own->part == 0) {
        uint32_t group;
        cell_part added = {.dimension = dimension, .groups = NO_INDEX};
        TRY(cells_group_called(mesh, dimension, own->name, &group));
        TRY(group_set_insert(mesh, &added.groups, group));
        TRY_GROW(mesh->why, mesh->pool, mesh->parts, mesh->part_count + 1);
        mesh->parts[mesh->part_count++] = added;
        own->part = (uint32_t)mesh->part_count;
    }
    *part = own->part - 1;
    return ECBEM_OK;
}

/* Part 0 has the lines of the deck, with no name. */
static ecbem_status name_bodies(const naming *work)
{
    cell_mesh *mesh = work->mesh;
    size_t *picked; /* for each instance, its sections. The only one need not go by a name that CAE
                       made up */
    TRY_ALLOCATE(mesh->why, work->in->pool, picked, work->in->instance_names.count);
    TRY_GROW(mesh->why, mesh->pool, mesh->parts, 1);
    mesh->parts[mesh->part_count++] = (cell_part){.dimension = CELLS_CURVE, .groups = NO_INDEX};
    for (const placed_set *own = work->sets; own < work->sets + work->count; own++) {
        picked[own->instance] += own->set != NULL && own->set->has_section;
    }
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        placed_set *own = &work->sets[work->sections[cell]];
        if (!own->has_gaps && work->smallest[cell] > 0) {
            own = &work->sets[work->smallest[cell]];
        } else if (own->name[0] == '_' && own->instance > 0 && picked[own->instance] == 1) {
            own = &work->sets[own->instance];
        }
        if (mesh->cells[cell].corners > 2) {
            TRY(find_part(work, own, CELLS_SURFACE, &mesh->cells[cell].part));
            mesh->parts[mesh->cells[cell].part].cell_count++;
        }
    }
    return ECBEM_OK;
}

static ecbem_status add_line(const naming *work, placed_set *own, uint32_t cell, size_t side)
{
    cell_mesh *mesh = work->mesh;
    plane_cell line = {(uint32_t)mesh->cell_node_count, 0, 2, 1};
    TRY(find_part(work, own, CELLS_CURVE, &line.part));
    TRY_GROW(mesh->why, mesh->pool, mesh->cells, mesh->cell_count + 1);
    TRY_GROW(mesh->why, mesh->pool, mesh->cell_nodes, mesh->cell_node_count + 2);
    const plane_cell whole = mesh->cells[cell];
    for (size_t end = 0; end < 2; end++) {
        mesh->cell_nodes[mesh->cell_node_count++] =
            mesh->cell_nodes[whole.first_node + (side + end) % whole.corners];
    }
    mesh->cells[mesh->cell_count++] = line;
    return ECBEM_OK;
}

static ecbem_status add_node(const naming *work, node_set *set, uint32_t node)
{
    TRY_GROW(work->mesh->why, work->mesh->pool, set->nodes, set->count + 1);
    set->nodes[set->count++] = node;
    return ECBEM_OK;
}

/* A surface that names no face of an element has all that are free. */
static ecbem_status add_member(const naming *work, placed_set *own, size_t index, node_set *nodes)
{
    const uint32_t found = resolve(work, own, index);
    if (found == NO_INDEX || own->kind == SET_OF_NODES) {
        return found == NO_INDEX ? ECBEM_OK : add_node(work, nodes, found);
    }
    const plane_cell cell = work->mesh->cells[found];
    const size_t side = own->set->members[index].face;
    if (cell.corners == 2 || (side > 0 && side <= cell.corners)) {
        return add_line(work, own, found, cell.corners == 2 ? 0 : side - 1);
    }
    for (size_t k = 0; own->kind == SET_OF_FACES && k < (size_t)cell.corners * cell.order; k++) {
        TRY(add_node(work, nodes, work->mesh->cell_nodes[cell.first_node + k]));
    }
    return ECBEM_OK;
}

/* CAE gives each set of elements a twin of all their nodes, which would only clash with the body.
 */
static bool is_twin_of_body(const naming *work, const deck_names *bodies, const placed_set *own)
{
    const uint32_t part = deck_find_name(bodies, own->name);
    return part != NO_INDEX && own->kind == SET_OF_NODES &&
           2 * own->size > work->mesh->parts[part].cell_count + 2;
}

static ecbem_status name_edges(const naming *work)
{
    cell_mesh *mesh = work->mesh;
    deck_names bodies = {0};
    for (size_t part = 0; part < mesh->part_count; part++) {
        uint32_t index;
        const uint32_t set = mesh->parts[part].groups;
        TRY(deck_add_name(work->in, &bodies,
                          set == NO_INDEX ? "" : mesh->groups[mesh->sets[set].group].name, &index));
    }
    for (placed_set *own = work->sets + work->in->instance_names.count;
         own < work->sets + work->count; own++) {
        node_set nodes = {0};
        own->part = 0;
        for (size_t k = 0, count = is_twin_of_body(work, &bodies, own) ? 0 : own->set->count;
             k < count; k++) {
            TRY(add_member(work, own, k, &nodes));
        }
        if (nodes.count > 1) {
            TRY(cells_group_called(mesh, CELLS_CURVE, own->name, &nodes.group));
            TRY_GROW(mesh->why, mesh->pool, mesh->node_sets, mesh->node_set_count + 1);
            mesh->node_sets[mesh->node_set_count++] = nodes;
        }
    }
    return ECBEM_OK;
}

ecbem_status deck_name(deck *in, cell_mesh *mesh)
{
    naming work = {.in = in, .mesh = mesh};
    TRY_ALLOCATE(in->why, in->pool, work.sections, mesh->cell_count);
    TRY_ALLOCATE(in->why, in->pool, work.smallest, mesh->cell_count);
    TRY(list_sets(&work));
    choose_sets(&work);
    TRY(name_bodies(&work));
    return name_edges(&work);
}
