/* From physical groups and entities to the names of bodies and edges. */
#include "io/gmsh/mesh.h"

#include <stdio.h>
#include <string.h>

/* FNV-1a */
static uint64_t hash_name(int dimension, const char *name)
{
    uint64_t hash = 0xcbf29ce484222325U + (uint64_t)dimension;
    for (; *name != '\0'; name++) {
        hash = (hash ^ (unsigned char)*name) * 0x100000001b3U;
    }
    return hash;
}

ecbem_status gmsh_group_called(gmsh_mesh *mesh, int dimension, const char *name, uint32_t *group)
{
    for (uint64_t key = hash_name(dimension, name);; key++) {
        TRY(gmsh_table_add(&mesh->group_by_name, key, mesh->group_count, group, mesh->pool,
                           mesh->why));
        if (*group == mesh->group_count) {
            break;
        }
        const gmsh_group *old = &mesh->groups[*group];
        if (old->dimension == dimension && strcmp(old->name, name) == 0) {
            return ECBEM_OK;
        }
    }
    if (mesh->group_count == GMSH_MOST_GROUPS) {
        return FAIL(mesh->why, ECBEM_ERROR_LIMIT,
                    "the names of bodies and edges exceed the limit of %d; gather the curves and "
                    "surfaces into fewer physical groups",
                    GMSH_MOST_GROUPS);
    }
    TRY_GROW(mesh->why, mesh->pool, mesh->groups, mesh->group_count + 1);
    gmsh_group *fresh = &mesh->groups[mesh->group_count++];
    fresh->dimension = dimension;
    TRY_COPY_TEXT(mesh->why, mesh->pool, fresh->name, name);
    return ECBEM_OK;
}

ecbem_status gmsh_group_numbered(gmsh_mesh *mesh, int dimension, const char *prefix, int number,
                                 uint32_t *group)
{
    char name[32];
    (void)snprintf(name, sizeof name, "%s%d", prefix, number);
    return gmsh_group_called(mesh, dimension, name, group);
}

/* Puts `group`, which is above all its members, at the head of `set`. */
static ecbem_status set_prepend(gmsh_mesh *mesh, uint32_t *set, uint32_t group)
{
    const gmsh_set longer = {group, *set, *set == GMSH_NONE ? 1 : mesh->sets[*set].count + 1};
    const size_t fresh = mesh->set_by_members.count;
    if (longer.count > GMSH_MOST_GROUPS_OF_ONE || fresh == GMSH_MOST_ENTITIES) {
        return FAIL(mesh->why, ECBEM_ERROR_LIMIT,
                    "physical group '%s' overlaps too many others; put each curve or surface in "
                    "fewer groups, and in %d at most",
                    mesh->groups[group].name, GMSH_MOST_GROUPS_OF_ONE);
    }
    TRY_GROW(mesh->why, mesh->pool, mesh->sets, fresh + 1);
    TRY(gmsh_table_add(&mesh->set_by_members, gmsh_key(group, *set), fresh, set, mesh->pool,
                       mesh->why));
    mesh->sets[*set] = longer;
    return ECBEM_OK;
}

ecbem_status gmsh_set_insert(gmsh_mesh *mesh, uint32_t *set, uint32_t group)
{
    if (*set == GMSH_NONE || mesh->sets[*set].group < group) {
        return set_prepend(mesh, set, group);
    }
    const gmsh_set head = mesh->sets[*set];
    if (head.group == group) {
        return ECBEM_OK;
    }
    *set = head.rest;
    TRY(gmsh_set_insert(mesh, set, group));
    return set_prepend(mesh, set, head.group);
}

ecbem_status gmsh_set_join(gmsh_mesh *mesh, uint32_t *set, uint32_t more)
{
    if (*set == GMSH_NONE) {
        *set = more;
    }
    for (; more != GMSH_NONE && more != *set; more = mesh->sets[more].rest) {
        TRY(gmsh_set_insert(mesh, set, mesh->sets[more].group));
    }
    return ECBEM_OK;
}

const gmsh_entity *gmsh_find_entity(const gmsh_mesh *mesh, int dimension, int tag)
{
    const uint32_t index = gmsh_table_find(&mesh->entity_by_tag, gmsh_tag_key(dimension, tag));
    return index == GMSH_NONE ? NULL : &mesh->entities[index];
}

/* A physical group without a name goes by its number. */
static ecbem_status add_physical(gmsh_mesh *mesh, gmsh_part *part, int tag)
{
    if (tag == 0) {
        return ECBEM_OK;
    }
    uint32_t group = gmsh_table_find(&mesh->group_by_tag, gmsh_tag_key(part->dimension, tag));
    if (group == GMSH_NONE) {
        TRY(gmsh_group_numbered(mesh, part->dimension, "", tag, &group));
    }
    return gmsh_set_insert(mesh, &part->groups, group);
}

static ecbem_status name_after_entity(gmsh_mesh *mesh, gmsh_part *part)
{
    uint32_t group = GMSH_NONE;
    if (part->entity != 0) {
        TRY(gmsh_group_numbered(mesh, part->dimension,
                                part->dimension == GMSH_CURVE ? "curve-" : "surface-", part->entity,
                                &group));
    } else if (part->dimension == GMSH_SURFACE) {
        TRY(gmsh_group_called(mesh, GMSH_SURFACE, "body", &group));
    }
    return group == GMSH_NONE ? ECBEM_OK : gmsh_set_insert(mesh, &part->groups, group);
}

ecbem_status gmsh_resolve_part(gmsh_mesh *mesh, gmsh_part *part, bool name_all)
{
    part->groups = GMSH_NONE;
    const gmsh_entity *entity = gmsh_find_entity(mesh, part->dimension, part->entity);
    if (entity != NULL && entity->auxiliary) {
        return ECBEM_OK;
    }
    if (entity != NULL) {
        part->entity = entity->whole;
        const gmsh_entity *whole = gmsh_find_entity(mesh, part->dimension, entity->whole);
        const gmsh_tags physicals = (whole != NULL ? whole : entity)->physicals;
        for (size_t i = 0; i < physicals.count; i++) {
            TRY(add_physical(mesh, part, mesh->tags[physicals.first + i]));
        }
    }
    TRY(add_physical(mesh, part, part->physical));
    if (part->groups == GMSH_NONE && name_all) {
        TRY(name_after_entity(mesh, part));
    }
    for (uint32_t set = part->groups; set != GMSH_NONE; set = mesh->sets[set].rest) {
        mesh->groups[mesh->sets[set].group].size += part->cell_count;
    }
    return ECBEM_OK;
}

ecbem_status gmsh_resolve_parts(gmsh_mesh *mesh)
{
    bool has_physical_curves = false;
    for (size_t i = 0; i < mesh->part_count; i++) {
        gmsh_part *part = &mesh->parts[i];
        TRY(gmsh_resolve_part(mesh, part, part->dimension == GMSH_SURFACE));
        has_physical_curves |= part->dimension == GMSH_CURVE && part->groups != GMSH_NONE;
    }
    mesh->opens_embedded = mesh->opens_embedded && has_physical_curves;
    /* Otherwise no condition could refer to any edge. */
    for (size_t i = 0; i < mesh->part_count && !has_physical_curves; i++) {
        if (mesh->parts[i].dimension == GMSH_CURVE) {
            TRY(gmsh_resolve_part(mesh, &mesh->parts[i], true));
        }
    }
    return ECBEM_OK;
}

/* The most specific: a fibre stays a body when another group gathers the whole model. */
uint32_t gmsh_better_body(const gmsh_mesh *mesh, uint32_t a, uint32_t b)
{
    if (a == GMSH_NONE || b == GMSH_NONE) {
        return a == GMSH_NONE ? b : a;
    }
    const gmsh_group *first = &mesh->groups[a];
    const gmsh_group *second = &mesh->groups[b];
    if (first->named != second->named) {
        return first->named ? a : b;
    }
    if (first->size != second->size) {
        return first->size < second->size ? a : b;
    }
    return a < b ? a : b;
}

uint32_t gmsh_best_body(const gmsh_mesh *mesh, uint32_t set)
{
    uint32_t best = GMSH_NONE;
    for (; set != GMSH_NONE; set = mesh->sets[set].rest) {
        best = gmsh_better_body(mesh, best, mesh->sets[set].group);
    }
    return best;
}
