#include "model/review.h"

#include "geometry/proximity.h"
#include "laws/paris.h"
#include "model/paths/bimaterial.h"

/* Rounding in bending grows as the fourth power of length over thickness. */
static const double SAFE_SLENDERNESS = 1000;

/* The sparse matrix, its factor and the columns that are solved for, with the blocks, over the
 * blocks alone. Measured on grains, fibres and plies. */
static const double SPARSE_OVER_BLOCKS = 6;

/* Of a failure load or a life, as the mixity length changes tenfold. */
static const double NOTABLE_CHANGE = 0.05;

ecbem_status review_warn(model *meshed, const message *warning, message *why)
{
    TRY_GROW(why, &meshed->pool, meshed->warnings, meshed->warning_count + 1);
    TRY_COPY_TEXT(why, &meshed->pool, meshed->warnings[meshed->warning_count], warning->text);
    meshed->warning_count++;
    return ECBEM_OK;
}

static bool never_changes(const load_history *course)
{
    bool is_level = course->kind == LOAD_TABLE && course->pairs[1] != 0;
    for (size_t k = 1; is_level && k < course->pair_count; k++) {
        is_level = course->pairs[2 * k + 1] == course->pairs[1];
    }
    return is_level;
}

static ecbem_status review_cycled_loads(model *meshed, message *why)
{
    const description *given = meshed->given;
    size_t cycled = 0;
    for (size_t load = 0; load < given->load_count; load++) {
        const load_history *course = &given->histories[load];
        cycled += load_is_cycled(course);
        if (load_is_cycled(course) && never_changes(course)) {
            message warning;
            message_set(&warning,
                        "the load '%s' never changes before the cycles, yet it is cycled with the "
                        "rest; if it stays, as a cooling or a weight does, make it steady",
                        given->loads.names[load]);
            TRY(review_warn(meshed, &warning, why));
        }
    }
    return cycled > 0
               ? ECBEM_OK
               : FAIL(why, ECBEM_ERROR_MODEL,
                      "the cycles would change nothing, since every load is steady; leave at "
                      "least one load that is not");
}

static ecbem_status review_fatigue(model *meshed, message *why)
{
    const description *given = meshed->given;
    bool has_fatigue = false;
    for (size_t index = 0; index < given->interface_count; index++) {
        const adhesive *glue = &meshed->dofs.interfaces[index].glue;
        has_fatigue = has_fatigue || adhesive_has_fatigue(glue);
        if (glue->law->number == ECBEM_LAW_USER) {
            return FAIL(
                why, ECBEM_ERROR_MODEL,
                "interface '%s': a user law must see each cycle, which those of fatigue skip; "
                "give the loads a history that repeats",
                given->interfaces[index].name);
        }
    }
    if (!has_fatigue) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "the cycles would change nothing, since no adhesive has a law of fatigue; give "
                    "a brittle one its Paris coefficient and exponent");
    }
    if (given->scheme != ECBEM_SCHEME_LOCAL || given->follow != ECBEM_FOLLOW_TIME) {
        return FAIL(why, ECBEM_ERROR_MODEL, "cycles of fatigue cannot be combined with %s",
                    given->scheme != ECBEM_SCHEME_LOCAL
                        ? "the energetic scheme; use the local scheme"
                        : "the arc-length method; follow time, and not the path");
    }
    return review_cycled_loads(meshed, why);
}

ecbem_status review_laws(model *meshed, message *why)
{
    const description *given = meshed->given;
    TRY(given->cycling_from > 0 ? review_fatigue(meshed, why) : ECBEM_OK);
    if (given->follow == ECBEM_FOLLOW_PATH &&
        (!description_adapts(given) || given->scheme != ECBEM_SCHEME_LOCAL)) {
        return FAIL(
            why, ECBEM_ERROR_MODEL,
            "the arc-length method cannot follow the path of this model; follow time, or %s",
            given->scheme != ECBEM_SCHEME_LOCAL
                ? "use the local scheme"
                : "use the default discretisation with a tolerance");
    }
    for (size_t index = 0; index < given->interface_count; index++) {
        const char *name = given->interfaces[index].name;
        const adhesive *glue = &meshed->dofs.interfaces[index].glue;
        const char *obstacle = law_obstacle_to_minimum(glue);
        if (given->scheme == ECBEM_SCHEME_ENERGETIC && obstacle != NULL) {
            return FAIL(why, ECBEM_ERROR_MODEL,
                        "interface '%s': %s has no minimum principle, which the energetic scheme "
                        "needs; use the local scheme",
                        name, obstacle);
        }
        if (given->minimiser != ECBEM_MINIMISER_ACTIVE_SET &&
            (glue->friction > 0 || glue->is_compressible)) {
            return FAIL(why, ECBEM_ERROR_MODEL,
                        "interface '%s' has %s, which this minimiser cannot solve; use the "
                        "active set, which is the default",
                        name, glue->friction > 0 ? "friction" : "elastic compression");
        }
        message warning;
        if (glue->law->warn != NULL && glue->law->warn(name, glue, &warning)) {
            TRY(review_warn(meshed, &warning, why));
        }
    }
    return ECBEM_OK;
}

/* The most by which a failure load or a life changes as the phase of a tip turns. */
static double change_by_turn(const adhesive *glue, double turn, bool cycles)
{
    double most = 0;
    for (int degrees = 0; degrees < 90; degrees += 5) {
        double outcomes[2];
        for (int k = 0; k < 2; k++) {
            const double ratio = pow(sin(degrees * M_PI / 180 + k * turn), 2);
            const double rates[2] = {(1 - ratio) * glue->fracture_energy / 2,
                                     ratio * glue->fracture_energy / 2};
            outcomes[k] = cycles && adhesive_has_fatigue(glue)
                              ? paris_growth_at(glue, rates, 1).speed
                              : sqrt(adhesive_toughness(glue, ratio));
        }
        most = fmax(most, expm1(fabs(log(outcomes[1] / outcomes[0]))));
    }
    return most;
}

ecbem_status review_mixity(model *meshed, message *why)
{
    const interface *warned = NULL;
    for (size_t index = 0; index < meshed->paths.count; index += 2) {
        const path_element *piece = &meshed->paths.elements[index];
        const adhesive *glue = &piece->bond->glue;
        if (piece->bond == warned || !glue->is_rigid || glue->constants[ECBEM_MIXITY_LENGTH] > 0 ||
            meshed->meshes[piece->part].elements[piece->element].from > 0) {
            continue;
        }
        const bimaterial pair = bimaterial_at(meshed, piece);
        const double change =
            change_by_turn(glue, fabs(pair.epsilon) * M_LN10, meshed->given->cycling_from > 0);
        if (change > NOTABLE_CHANGE) {
            message warning;
            message_set(
                &warning,
                "interface '%s' bonds unlike solids perfectly, so its mode ratio is taken at "
                "a length of %.2g ahead of a tip, and ten times that could change the result "
                "by %.0f%%; give the mixity_length at which its toughness was measured",
                piece->bond->name, pair.length, 100 * change);
            TRY(review_warn(meshed, &warning, why));
            warned = piece->bond;
        }
    }
    return ECBEM_OK;
}

ecbem_status review_faces(model *meshed, message *why)
{
    name_table seen = {0};
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        for (size_t index = 0; index < meshed->shapes[part].segment_count; index++) {
            const segment *edge = &meshed->shapes[part].segments[index];
            const char *name;
            if (edge->origin == ORIGIN_PLAIN || meshed->interface_on[part][index] != NONE ||
                name_table_find(&seen, edge->names[0]) != NONE) {
                continue;
            }
            message warning;
            TRY(name_table_add(&seen, edge->names[0], &meshed->pool, &name, why));
            message_set(&warning,
                        "edge '%s' of body '%s' %s, and has no interface, so its faces are free; "
                        "add one between ['%s', '%s'], which may be tied",
                        name, meshed->shapes[part].body,
                        edge->origin == ORIGIN_EMBEDDED ? "is embedded in the mesh"
                                                        : "borders on cohesive elements",
                        name, name);
            TRY(review_warn(meshed, &warning, why));
        }
    }
    return ECBEM_OK;
}

static bool is_slender(const model *meshed, size_t part)
{
    return part != NONE && 2 * meshed->dofs.problems[part].radius >
                               SAFE_SLENDERNESS * shape_mean_thickness(&meshed->shapes[part]);
}

/* By a pin, or by a displacement that is prescribed more across the element than along it. */
static bool is_held(const model *meshed, size_t part, size_t index)
{
    const boundary_mesh *mesh = &meshed->meshes[part];
    const point tangent = mesh_tangent(mesh, index, 0.5);
    const size_t across = fabs(tangent.x) > fabs(tangent.y);
    const ecbem_boundary_part kind = meshed->dofs.problems[part].element_parts[2 * index + across];
    const bool is_joined = meshed->interface_on[part][mesh->elements[index].segment] != NONE;
    return kind == ECBEM_PART_DIRICHLET || (kind == ECBEM_PART_CONTACT && !is_joined);
}

static bool is_bonded(const model *meshed, size_t index)
{
    return meshed->dofs.interfaces[index].glue.law->bond != BOND_NONE;
}

/* Marks the slender parts that are bonded to marked ones, and so bend with them. */
static bool widen_laminate(const model *meshed, bool *in_laminate)
{
    bool has_grown = false;
    for (size_t index = 0; index < meshed->dofs.interface_count; index++) {
        const pairing *pairs = &meshed->pairings[index];
        for (size_t k = 0; is_bonded(meshed, index) && k < pairs->seam_count; k++) {
            const size_t a = pairs->seams[k].first.part;
            const size_t b = pairs->seams[k].second.part;
            if (b != NONE && in_laminate[a] != in_laminate[b] && is_slender(meshed, a) &&
                is_slender(meshed, b)) {
                in_laminate[a] = in_laminate[b] = has_grown = true;
            }
        }
    }
    return has_grown;
}

/* To the nearest place where the laminate is held, or bonded to something stouter. */
static double distance_to_support(const model *meshed, const bool *in_laminate, point from)
{
    double nearest = INFINITY;
    for (size_t index = 0; index < meshed->dofs.interface_count; index++) {
        const pairing *pairs = &meshed->pairings[index];
        for (size_t k = 0; is_bonded(meshed, index) && k < pairs->seam_count; k++) {
            const seam *pair = &pairs->seams[k];
            if (in_laminate[pair->first.part] !=
                (pair->second.part != NONE && in_laminate[pair->second.part])) {
                nearest = fmin(
                    nearest, curve_distance(&segment_at(meshed->shapes, pair->first)->path, from));
            }
        }
    }
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const boundary_mesh *mesh = &meshed->meshes[part];
        for (size_t index = 0; in_laminate[part] && index < mesh->element_count; index++) {
            const size_t number = mesh->elements[index].segment;
            if (mesh->elements[index].from == 0 && is_held(meshed, part, index)) {
                nearest =
                    fmin(nearest, curve_distance(&mesh->outline->segments[number].path, from));
            }
        }
    }
    return nearest;
}

static double longest_overhang(const model *meshed, size_t part, bool *in_laminate)
{
    for (size_t other = 0; other < meshed->dofs.part_count; other++) {
        in_laminate[other] = other == part;
    }
    while (widen_laminate(meshed, in_laminate)) {
    }
    const boundary_mesh *mesh = &meshed->meshes[part];
    double longest = 0;
    for (size_t node = 0; node < mesh_node_count(mesh); node++) {
        longest = fmax(longest, distance_to_support(meshed, in_laminate, mesh->nodes[node]));
    }
    return fmin(longest, 2 * meshed->dofs.problems[part].radius);
}

ecbem_status review_shapes(model *meshed, message *why)
{
    bool *in_laminate;
    TRY_ALLOCATE(why, &meshed->pool, in_laminate, meshed->dofs.part_count);
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        if (!is_slender(meshed, part)) {
            continue;
        }
        const shape *piece = &meshed->shapes[part];
        const double slenderness =
            longest_overhang(meshed, part, in_laminate) / shape_mean_thickness(piece);
        if (slenderness > SAFE_SLENDERNESS) {
            message warning;
            message_set(&warning,
                        "body '%s' has no support over a stretch %.0f times as long as it is "
                        "thick, and rounding may spoil its bending; check it against beam theory",
                        piece->body, slenderness);
            TRY(review_warn(meshed, &warning, why));
        }
    }
    return ECBEM_OK;
}

ecbem_status review_support(model *meshed, message *why)
{
    const dof_map *dofs = &meshed->dofs;
    bool *restrained;
    TRY_ALLOCATE(why, &meshed->pool, restrained, dof_count(dofs));
    for (size_t i = 0; i < dofs->first_support; i++) {
        restrained[i] = true;
    }
    size_t part;
    size_t count;
    TRY(rigid_body_modes_find_loose(&meshed->modes, restrained, &meshed->pool, &count, &part, why));
    /* Collocation keeps no balance of forces. */
    if (count > 0 && dofs->problems->discretisation != ECBEM_DISCRETISATION_PAPER) {
        TRY(floating_find(&meshed->dofs, &meshed->pool, &meshed->drift, why));
    }
    if (count > meshed->drift.count) {
        return FAIL(
            why, ECBEM_ERROR_MODEL,
            "nothing holds body '%s' against moving as a whole; prescribe displacements or pins "
            "that stop both translations and the rotation, or join it to something that is held",
            meshed->shapes[part].body);
    }
    TRY(count > 0 ? floating_balance(&meshed->drift, dofs, meshed->given->width, why) : ECBEM_OK);
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        const bool is_smooth = bond->glue.law->bond == BOND_NONE && bond->glue.friction == 0;
        for (size_t node = 0; is_smooth && node < bond->surface.node_count; node++) {
            restrained[interface_node_dof(bond, node) + 1] = false;
        }
    }
    TRY(rigid_body_modes_find_loose(&meshed->modes, restrained, &meshed->pool, &count, &part, why));
    if (count > meshed->drift.count) {
        message warning;
        message_set(&warning,
                    "body '%s' can slide freely on its contact faces, so its position along them "
                    "is arbitrary; add friction or a pin",
                    meshed->shapes[part].body);
        return review_warn(meshed, &warning, why);
    }
    return ECBEM_OK;
}

ecbem_status review_memory(model *meshed, message *why)
{
    const dof_map *dofs = &meshed->dofs;
    const double dof_laws = (double)dof_count(dofs);
    /* The tableau, with room for the laws that are pending. */
    double passing =
        meshed->is_sparse ? 0 : sizeof(double) * dof_laws * (dof_laws + fmin(dof_laws, 1024));
    double kept = 0;
    size_t elements = 0;
    for (size_t part = 0; part < dofs->part_count; part++) {
        double own_kept;
        double own_passing;
        m_operator_memory(&dofs->problems[part], &own_kept, &own_passing);
        kept += meshed->is_sparse ? SPARSE_OVER_BLOCKS * own_kept : own_kept;
        passing = fmax(passing, own_passing);
        elements += meshed->meshes[part].element_count;
    }
    if (kept + passing > (double)meshed->given->memory_limit) {
        return FAIL(why, ECBEM_ERROR_LIMIT,
                    "the mesh of %zu elements needs %.3g GB of memory, and the limit is %.3g GB; "
                    "use larger elements, less refinement or a lower order",
                    elements, (kept + passing) / 1e9, (double)meshed->given->memory_limit / 1e9);
    }
    meshed->memory = (size_t)(kept + passing);
    return ECBEM_OK;
}
