#include "model/meshing.h"

#include "core/hash.h"
#include "model/resolution.h"

static uint64_t condition_signature(const condition *acting)
{
    const uint64_t hash = hash_text(hash_word(1, acting->kind), acting->load);
    return acting->profile == NULL ? hash_number(hash, acting->value)
                                   : hash_text(hash, acting->edge);
}

static segment_role role_of_conditions(const body *owner, const segment *edge)
{
    segment_role role = {.twin.part = NONE};
    for (const condition *acting = owner->conditions;
         acting < owner->conditions + owner->condition_count; acting++) {
        if (segment_has_name(edge, acting->edge)) {
            role.signature += (size_t)condition_signature(acting);
            role.held[0] = role.held[0] || acting->kind == ECBEM_CONDITION_UX;
            role.held[1] = role.held[1] || acting->kind == ECBEM_CONDITION_UY;
        }
    }
    return role;
}

static void face_role(segment_role **roles, segment_address where, segment_address twin,
                      const interface *bond, size_t index)
{
    if (where.part != NONE) {
        segment_role *role = &roles[where.part][where.segment];
        role->signature += (size_t)hash_word(2, index);
        role->faced = true;
        role->rigid_face = !adhesive_is_present(&bond->glue);
        role->twin = twin;
    }
}

static void add_shared_roles(const model *meshed, segment_role **roles)
{
    const dof_map *dofs = &meshed->dofs;
    for (size_t index = 0; index < dofs->interface_count; index++) {
        const pairing *pairs = &meshed->pairings[index];
        for (size_t k = 0; k < pairs->seam_count; k++) {
            face_role(roles, pairs->seams[k].first, pairs->seams[k].second,
                      &dofs->interfaces[index], index);
            face_role(roles, pairs->seams[k].second, pairs->seams[k].first,
                      &dofs->interfaces[index], index);
        }
    }
    for (size_t index = 0; index < dofs->link_count; index++) {
        for (size_t k = 0; k < dofs->links[index].share_count; k++) {
            const link_share share = dofs->links[index].shares[k];
            roles[share.where.part][share.where.segment].signature += (size_t)hash_number(
                hash_number(hash_word(3, index), share.density.x), share.density.y);
        }
    }
}

ecbem_status meshing_run(model *meshed, message *why)
{
    const size_t parts = meshed->dofs.part_count;
    segment_role **roles;
    mesh_settings *settings;
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers. */
    TRY_ALLOCATE(why, &meshed->pool, roles, parts);
    TRY_ALLOCATE(why, &meshed->pool, settings, parts);
    for (size_t part = 0; part < parts; part++) {
        const shape *piece = &meshed->shapes[part];
        settings[part] = model_body(meshed, part)->settings;
        TRY_ALLOCATE(why, &meshed->pool, roles[part], piece->segment_count);
        for (size_t index = 0; index < piece->segment_count; index++) {
            roles[part][index] =
                role_of_conditions(model_body(meshed, part), &piece->segments[index]);
        }
    }
    add_shared_roles(meshed, roles);
    resolution needs;
    TRY(resolution_measure(meshed, &needs, why));
    /* One matrix of all the unknowns of a part must fit. */
    const double most_unknowns = sqrt((double)meshed->given->memory_limit / sizeof(double));
    const mesh_request request = {
        .part_count = parts,
        .shapes = meshed->shapes,
        .settings = settings,
        .roles = roles,
        .process_zone = resolution_size,
        .context = &needs,
        .most_elements = (size_t)most_unknowns / (2 * settings[0].order),
    };
    return mesher_run(&request, &meshed->pool, meshed->meshes, why);
}
