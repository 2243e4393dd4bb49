#include "model/model.h"

#include "linear/blas_buffers.h"
#include "model/back_end.h"
#include "model/edge_frame.h"
#include "model/joints.h"
#include "model/links.h"
#include "model/meshing.h"
#include "model/review.h"
#include "model/rotations.h"
#include "model/snapshot.h"
#include "model/widths.h"

static ecbem_status copy_parts(model *meshed, message *why)
{
    const description *given = meshed->given;
    size_t count = 0;
    for (size_t index = 0; index < given->body_count; index++) {
        count += given->bodies[index].piece_count;
    }
    TRY_ALLOCATE(why, &meshed->pool, meshed->owners, count);
    TRY_ALLOCATE(why, &meshed->pool, meshed->shapes, count);
    TRY_ALLOCATE(why, &meshed->pool, meshed->meshes, count);
    TRY_ALLOCATE(why, &meshed->pool, meshed->dofs.problems, count);
    for (size_t index = 0; index < given->body_count; index++) {
        for (size_t piece = 0; piece < given->bodies[index].piece_count; piece++) {
            const size_t part = meshed->dofs.part_count++;
            meshed->owners[part] = index;
            TRY(shape_copy(&given->bodies[index].pieces[piece], &meshed->pool,
                           &meshed->shapes[part], why));
        }
    }
    return ECBEM_OK;
}

static ecbem_status take_stored_meshes(model *meshed, const stored_meshes *stored, message *why)
{
    if (stored->count != meshed->dofs.part_count) {
        return FAIL(why, ECBEM_ERROR_FORMAT, "its mesh has another number of bodies");
    }
    for (size_t part = 0; part < stored->count; part++) {
        boundary_mesh *mesh = &meshed->meshes[part];
        *mesh = (boundary_mesh){.outline = &meshed->shapes[part],
                                .order = model_body(meshed, part)->settings.order,
                                .element_count = stored->meshes[part].element_count};
        mesh->elements = arena_copy(&meshed->pool, stored->meshes[part].elements,
                                    mesh->element_count, sizeof(element));
        if (mesh->elements == NULL) {
            return OUT_OF_MEMORY(why);
        }
        TRY(mesh_complete(mesh, &meshed->pool, why));
    }
    return ECBEM_OK;
}

static size_t longest_segment(const shape *piece)
{
    size_t longest = 0;
    for (size_t k = 1; k < piece->segment_count; k++) {
        /* The margin breaks ties alike, whatever the rounding. */
        longest = curve_length(&piece->segments[k].path, 0, 1) >
                          1.0001 * curve_length(&piece->segments[longest].path, 0, 1)
                      ? k
                      : longest;
    }
    return longest;
}

static ecbem_status pose_problem(model *meshed, size_t part, bool needs_ports, message *why)
{
    const dof_map *dofs = &meshed->dofs;
    bool *ported;
    TRY_ALLOCATE(why, &meshed->pool, ported, meshed->shapes[part].segment_count);
    for (size_t index = 0; index < meshed->shapes[part].segment_count; index++) {
        ported[index] = meshed->interface_on[part][index] != NONE;
    }
    for (size_t index = 0; index < dofs->link_count; index++) {
        for (size_t k = 0; k < dofs->links[index].share_count; k++) {
            const segment_address where = dofs->links[index].shares[k].where;
            if (where.part == part) {
                ported[where.segment] = true;
            }
        }
    }
    if (needs_ports) {
        ported[longest_segment(&meshed->shapes[part])] = true;
    }
    return boundary_problem_create(model_body(meshed, part), &meshed->meshes[part], ported,
                                   meshed->sampling, &meshed->given->loads, &meshed->pool,
                                   &dofs->problems[part], why);
}

static ecbem_status map_dofs(model *meshed, message *why)
{
    dof_map *dofs = &meshed->dofs;
    edge_frames_scale_moments(meshed);
    links_scale_turns(meshed);
    for (size_t part = 0; part < dofs->part_count; part++) {
        TRY(pose_problem(meshed, part, false, why));
    }
    /* A lone body without a support is solved on springs, which need ports. */
    message unheld;
    if (dofs->part_count == 1 && boundary_require_held(dofs->problems, &unheld) != ECBEM_OK) {
        TRY(pose_problem(meshed, 0, true, why));
    }
    for (size_t index = 0; index < dofs->interface_count; index++) {
        interface *bond = &dofs->interfaces[index];
        bond->host =
            bond->glue.law->number == ECBEM_LAW_USER ? &meshed->given->user_laws[index] : NULL;
        TRY(face_build(&meshed->pairings[index], meshed->meshes, &meshed->pool, &bond->surface,
                       why));
        TRY(interface_build(&meshed->entries[index], dofs->problems[0].discretisation,
                            meshed->sampling, &meshed->pool, bond, why));
    }
    TRY(dof_map_complete(dofs, &meshed->pool, why));
    TRY(crack_paths_find(meshed, why));
    if (model_may_be_replaced(meshed) && !meshed->keeps_stiffness) {
        surroundings_limit_stiffness(meshed);
    }
    return rigid_body_modes_find(dofs, ALL_MOTIONS, &meshed->pool, &meshed->modes, why);
}

static ecbem_status build(model *meshed, mesh_plan plan, message *why)
{
    if (meshed->given->body_count == 0) {
        return FAIL(why, ECBEM_ERROR_MODEL, "the model has no body; add a subdomain");
    }
    meshed->dofs.load_count = meshed->given->load_count;
    meshed->dofs.gap_load = load_index(meshed->given, GAP_LOAD);
    meshed->dofs.strain_count = meshed->given->strain_count;
    meshed->dofs.strains = meshed->given->strains;
    TRY(rotations_review(meshed->given, why));
    TRY(widths_scale_bodies(meshed, why));
    TRY(copy_parts(meshed, why));
    TRY(joints_find(meshed, why));
    TRY(review_faces(meshed, why));
    TRY(links_find(meshed, why));
    TRY(plan.stored == NULL ? meshing_run(meshed, plan, why)
                            : take_stored_meshes(meshed, plan.stored, why));
    TRY(map_dofs(meshed, why));
    TRY(back_end_choose(meshed, why));
    TRY(review_memory(meshed, why));
    TRY(rotations_find_frames(meshed, why));
    TRY(blas_reserve_buffers(why));
    TRY(review_mixity(meshed, why));
    TRY(review_shapes(meshed, why));
    return review_support(meshed, why);
}

ecbem_status model_create(const description *given, mesh_plan plan, model **made, message *why)
{
    arena pool = {0};
    model *meshed;
    TRY_ALLOCATE(why, &pool, meshed, 1);
    *meshed = (model){.pool = pool,
                      .given = given,
                      .sampling = plan.sampling,
                      .keeps_stiffness = plan.keeps_stiffness,
                      .is_fixed = plan.is_fixed || !description_adapts(given)};
    const ecbem_status status = build(meshed, plan, why);
    if (status != ECBEM_OK) {
        model_destroy(meshed);
        return status;
    }
    *made = meshed;
    return ECBEM_OK;
}

void model_destroy(model *meshed)
{
    if (meshed != NULL) {
        arena pool = meshed->pool;
        arena_free(&pool);
    }
}

ecbem_status model_require_room(const model *meshed, size_t count, message *why)
{
    const double needed = (double)meshed->memory + (double)count * (double)snapshot_bytes(meshed);
    if (needed > (double)meshed->given->memory_limit) {
        return FAIL(why, ECBEM_ERROR_LIMIT,
                    "the model with a history of %zu steps needs %.3g GB of memory, and the limit "
                    "is %.3g GB; take fewer steps, or use larger elements",
                    count - 1, needed / 1e9, (double)meshed->given->memory_limit / 1e9);
    }
    return ECBEM_OK;
}

static bool has_setting(const model *meshed, segment_address where)
{
    if (where.part == NONE) {
        return false;
    }
    const segment *edge = segment_at(meshed->shapes, where);
    return edge->size > 0 || edge->elements > 0 ||
           model_body(meshed, where.part)->settings.size > 0;
}

bool model_segment_is_given(const model *meshed, segment_address where)
{
    return meshed->is_fixed || has_setting(meshed, where) ||
           has_setting(meshed, meshed->twins[where.part][where.segment]);
}
