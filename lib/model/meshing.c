#include "model/meshing.h"

#include "core/hash.h"
#include "model/features.h"
#include "model/paths/surroundings.h"

/* The relative error that a mesh aims at before there is any solution. */
static const double FIRST_LEVEL = 0.01;
/* A mesh that no solution will judge gives every interface this many cubic elements, and all of
 * them together at most so many more. Dense matrices then take about a second. */
static const double FEWEST_UNDER_AN_INTERFACE = 32;
static const double MOST_UNDER_INTERFACES = 240;
/* Of a body in pieces. More unknowns would take seconds to mesh, and so to refuse. */
static const double ENTRIES_PER_UNKNOWN = 2000;
static const double MOST_UNKNOWNS = 6e5;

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
                      const model *meshed, size_t index)
{
    if (where.part != NONE) {
        segment_role *role = &roles[where.part][where.segment];
        role->signature += (size_t)hash_word(2, index);
        role->faced = true;
        role->rigid_face = !adhesive_is_present(&meshed->dofs.interfaces[index].glue);
        role->is_seamless = index >= meshed->given->interface_count;
        role->twin = twin;
    }
}

static void add_shared_roles(const model *meshed, segment_role **roles)
{
    const dof_map *dofs = &meshed->dofs;
    for (size_t index = 0; index < dofs->interface_count; index++) {
        const pairing *pairs = &meshed->pairings[index];
        for (size_t k = 0; k < pairs->seam_count; k++) {
            face_role(roles, pairs->seams[k].first, pairs->seams[k].second, meshed, index);
            face_role(roles, pairs->seams[k].second, pairs->seams[k].first, meshed, index);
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

static double interface_length(const model *meshed, size_t index)
{
    const pairing *pairs = &meshed->pairings[index];
    double length = 0;
    for (size_t k = 0; k < pairs->seam_count; k++) {
        length += curve_length(&segment_at(meshed->shapes, pairs->seams[k].first)->path, 0, 1);
    }
    return length;
}

typedef struct fixed_mesh {
    const model *meshed;
    double *lengths; /* of each interface */
    double total_length;
} fixed_mesh;

/* Without a solution nothing tells where a crack will run. So a whole interface resolves the
 * transfer length of its adhesive, or the thickness, over which a release rate varies. */
static double fixed_size(const void *context, segment_address where, double thickness)
{
    const fixed_mesh *known = context;
    const model *meshed = known->meshed;
    const size_t index = meshed->interface_on[where.part][where.segment];
    const adhesive *glue = &meshed->dofs.interfaces[index].glue;
    if (glue->law->bond == BOND_PERFECT) {
        return INFINITY;
    }
    const surroundings around = surroundings_at(meshed, where, 0.5);
    const double springs =
        adhesive_is_present(glue)
            ? transfer_length(&around, glue->normal_stiffness, glue->tangential_stiffness)
            : thickness;
    const double wanted =
        fmin(fmax(springs, thickness / 2), shortest_softening_length(&around, glue) / 3);
    const double size = fmin(fmax(wanted, known->total_length / MOST_UNDER_INTERFACES),
                             known->lengths[index] / FEWEST_UNDER_AN_INTERFACE);
    return size * (double)model_body(meshed, where.part)->settings.order / MAX_ORDER;
}

/* One matrix of all the unknowns of a whole part must fit, or the blocks of its pieces. */
static size_t most_elements(const description *given, mesh_settings settings)
{
    const double entries = (double)given->memory_limit / sizeof(double);
    const bool stays_whole = given->back_end == ECBEM_BACK_END_DENSE ||
                             settings.discretisation == ECBEM_DISCRETISATION_PAPER;
    const double in_pieces = stays_whole ? 0 : fmin(entries / ENTRIES_PER_UNKNOWN, MOST_UNKNOWNS);
    return (size_t)fmax(sqrt(entries), in_pieces) / (2 * settings.order);
}

static ecbem_status mesh_to(model *meshed, const mesh_needs *needs, message *why)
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
    fixed_mesh known = {.meshed = meshed};
    TRY_ALLOCATE(why, &meshed->pool, known.lengths, meshed->dofs.interface_count);
    for (size_t index = 0; index < meshed->dofs.interface_count; index++) {
        known.lengths[index] = interface_length(meshed, index);
        known.total_length += known.lengths[index];
    }
    const bool adapts = description_adapts(meshed->given);
    const mesh_request request = {
        .part_count = parts,
        .shapes = meshed->shapes,
        .settings = settings,
        .roles = roles,
        .needs = needs,
        .adapts = adapts,
        .process_zone = adapts ? NULL : fixed_size,
        .context = &known,
        .most_elements = most_elements(meshed->given, settings[0]),
    };
    return mesher_run(&request, &meshed->pool, meshed->meshes, why);
}

ecbem_status meshing_run(model *meshed, mesh_plan plan, message *why)
{
    if (model_body(meshed, 0)->settings.discretisation == ECBEM_DISCRETISATION_PAPER) {
        return mesh_to(meshed, NULL, why);
    }
    if (plan.needs != NULL) {
        return mesh_to(meshed, plan.needs, why);
    }
    mesh_needs own = {0};
    ecbem_status status = needs_create(meshed->dofs.part_count, meshed->shapes, &own, why);
    status = status == ECBEM_OK ? features_add(meshed, FIRST_LEVEL, &own, why) : status;
    status = status == ECBEM_OK ? mesh_to(meshed, &own, why) : status;
    arena_free(&own.pool);
    return status;
}
