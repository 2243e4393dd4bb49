#include "fracture/softening.h"

#include "fracture/process_zone.h"

/* Friction would make a point that has just broken stick, mend and break again. */
static zone_point point_of(const interface *bond, size_t node, const double *ceiling,
                           const snapshot *now)
{
    const size_t i = bond->first_damage + node;
    const double *jumps = now->state.x + interface_node_dof(bond, node);
    const bool stays_broken = bond->glue.friction > 0 && now->state.integrity[i] == 0;
    return (zone_point){
        bond, node, stays_broken ? 0 : ceiling[i], {jumps[0], jumps[1]}, {NONE, NONE}};
}

double softening_error(assembled_model *work, const snapshot *now)
{
    const double *ceiling = work->ceiling;
    const dof_map *dofs = work->dofs;
    double error = 0;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        const adhesive *glue = &bond->glue;
        for (size_t node = 0; bond->glue.law->soften != NULL && node < bond->damage.count; node++) {
            const size_t i = bond->first_damage + node;
            if (ceiling[i] == 0) {
                continue;
            }
            const zone_point at = point_of(bond, node, ceiling, now);
            const double reach =
                glue->normal_stiffness * fabs(at.jumps[0]) / glue->normal_strength +
                glue->tangential_stiffness * fabs(at.jumps[1]) / glue->shear_strength;
            error = fmax(error, reach * fabs(zone_point_integrity(&at) - now->state.integrity[i]));
            if (now->state.integrity[i] > 0) {
                work->path.mode_ratio[i] = adhesive_mode_ratio(glue, at.jumps[0], at.jumps[1]);
            }
        }
    }
    return error;
}

/* Marks the points that soften, and two elements' worth on either side for the zone to move into.
 */
static void mark_zone(const interface *bond, const double *ceiling, const snapshot *now,
                      bool *marked)
{
    const face_node *nodes = bond->surface.nodes;
    for (size_t node = 0; node < bond->damage.count; node++) {
        const double present = now->state.integrity[bond->first_damage + node];
        const zone_point at = point_of(bond, node, ceiling, now);
        const double wanted = at.ceiling == 0 ? 0 : zone_point_integrity(&at);
        if (wanted == present && (wanted == 0 || wanted == at.ceiling)) {
            continue;
        }
        size_t ahead = node;
        size_t behind = node;
        for (size_t k = 0; k <= 2 * bond->surface.order; k++) {
            marked[ahead] = true;
            marked[behind] = true;
            ahead = nodes[ahead].next == NONE ? ahead : nodes[ahead].next;
            behind = nodes[behind].previous == NONE ? behind : nodes[behind].previous;
        }
    }
}

typedef struct gathering {
    arena scratch;
    process_zone zone;
    size_t size;
    size_t *dof_laws;
} gathering;

static void add_point(const assembled_model *work, zone_point at, gathering *found)
{
    for (size_t c = 0; c < 2; c++) {
        const size_t i = interface_node_dof(at.bond, at.node) + c;
        if (!work->dofs->redundant[i] &&
            (!isinf(work->contact.linear->lines[i].stiffness) || work->contact.x[i] > 0)) {
            at.unknowns[c] = found->size;
            found->dof_laws[found->size++] = i;
        }
    }
    found->zone.points[found->zone.count++] = at;
}

static ecbem_status gather(const assembled_model *work, const double *ceiling, const snapshot *now,
                           gathering *found, message *why)
{
    const dof_map *dofs = work->dofs;
    bool *marked;
    TRY_ALLOCATE(why, &found->scratch, marked, dofs->damage_count);
    TRY_ALLOCATE(why, &found->scratch, found->zone.points, dofs->damage_count);
    TRY_ALLOCATE(why, &found->scratch, found->dof_laws, 2 * dofs->damage_count);
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        if (bond->glue.law->soften == NULL) {
            continue;
        }
        mark_zone(bond, ceiling, now, marked + bond->first_damage);
        for (size_t node = 0; node < bond->damage.count; node++) {
            if (marked[bond->first_damage + node] &&
                point_of(bond, node, ceiling, now).ceiling > 0) {
                add_point(work, point_of(bond, node, ceiling, now), found);
            }
        }
    }
    return ECBEM_OK;
}

/* The inverse of the compliance at the dofs, less their own springs. */
static ecbem_status find_stiffness(assembled_model *work, gathering *found, bool *is_regular,
                                   message *why)
{
    const size_t size = found->size;
    process_zone *zone = &found->zone;
    matrix response;
    int *pivots;
    double *state;
    TRY(matrix_create(&found->scratch, size, size, &response, why));
    TRY(matrix_create(&found->scratch, size, size, &zone->stiffness, why));
    TRY_ALLOCATE(why, &found->scratch, pivots, size);
    TRY_ALLOCATE(why, &found->scratch, state, 2 * size);
    TRY(linear_respond(work->contact.linear, size, found->dof_laws, response, (matrix){0}, why));
    *is_regular = dense_lu(response, pivots);
    for (size_t k = 0; k < size; k++) {
        *matrix_at(zone->stiffness, k, k) = -1;
        state[k] = work->contact.x[found->dof_laws[k]];
        state[size + k] = work->contact.f[found->dof_laws[k]];
    }
    if (*is_regular) {
        dense_solve_lu(response, pivots, AS_IS, zone->stiffness);
    }
    for (size_t k = 0; k < size; k++) {
        *matrix_at(zone->stiffness, k, k) -=
            work->contact.linear->lines[found->dof_laws[k]].stiffness;
    }
    zone->x = state;
    zone->f = state + size;
    return ECBEM_OK;
}

/* False if the jumps of the zone leave all integrity as it is. */
static bool adopt_zone(assembled_model *work, const process_zone *zone, const snapshot *now)
{
    bool has_changed = false;
    for (const zone_point *at = zone->points; at < zone->points + zone->count; at++) {
        const size_t i = at->bond->first_damage + at->node;
        work->proposal[i] = zone_point_integrity(at);
        work->path.mode_ratio[i] = adhesive_mode_ratio(&at->bond->glue, at->jumps[0], at->jumps[1]);
        has_changed = has_changed || work->proposal[i] != now->state.integrity[i];
    }
    return has_changed;
}

static ecbem_status propose(assembled_model *work, const snapshot *now, gathering *found,
                            message *why)
{
    bool is_regular;
    process_zone *zone = &found->zone;
    TRY(gather(work, work->ceiling, now, found, why));
    TRY(find_stiffness(work, found, &is_regular, why));
    if (is_regular) {
        TRY(process_zone_solve(zone, &found->scratch, why));
    }
    /* The zone can be wrong about a body that is all but loose. The true jumps then lead on. */
    if (!adopt_zone(work, zone, now)) {
        for (zone_point *at = zone->points; at < zone->points + zone->count; at++) {
            *at = point_of(at->bond, at->node, work->ceiling, now);
        }
        adopt_zone(work, zone, now);
    }
    return ECBEM_OK;
}

ecbem_status softening_propose(assembled_model *work, const snapshot *now, message *why)
{
    gathering found = {0};
    const ecbem_status status = propose(work, now, &found, why);
    arena_free(&found.scratch);
    return status;
}
