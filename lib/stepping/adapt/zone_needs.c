#include "stepping/adapt/zone_needs.h"

#include "fracture/zone_size.h"
#include "model/back_end.h"

/* Elements of a zone that are this many times too short may merge. */
static const double MERGING = 4;

/* A new mesh lets the tractions of a young zone steepen by this. Without it, models of inclusions
 * took 1.7 times as many meshes. */
static const double STEEPENING = 1.6;

/* A notch that is driven less than this share of the foremost gets no window yet. */
static const double IDLE_NOTCH = 0.25;

/* A peel force is in proportion to the toughness, where that of a linear body goes as its root. */
static double error_factor(const description *given)
{
    return (description_turns(given) ? 2 : 1) * ZONE_ERROR;
}

double zone_needs_fineness(const description *given)
{
    return fmin(sqrt(FRONT_SHARE * given->tolerance / error_factor(given)), COARSEST);
}

double zone_needs_size(const refinement *plan, double softening_length)
{
    return zone_needs_fineness(plan->work->given) * softening_length * pow(plan->margin, 1.0 / 6);
}

void zone_needs_lengths(const refinement *plan, const snapshot *step, double *lengths)
{
    zone_lengths(step, zone_needs_fineness(plan->work->given), plan->needs == NULL ? 1 : STEEPENING,
                 lengths);
}

/* A perfect bond has an energy in proportion to the square of its traction over its length. */
static double drive_at(const refinement *plan, size_t index)
{
    const path_element *piece = &plan->work->paths->elements[index];
    const law_state at = interface_state_at(piece->bond, &plan->now->state, piece->nodes[0]);
    const adhesive *glue = &piece->bond->glue;
    const double share = at.shares[0];
    const double hidden = share * glue->normal_stiffness * piece->weights[0] *
                          piece->bond->body_compliance[piece->nodes[0]];
    return fmin(1, share * law_driving_energy(glue, at) * (1 + hidden) / glue->fracture_energy);
}

static bool follows_zone(const refinement *plan, size_t index)
{
    const crack_paths *paths = plan->work->paths;
    const size_t previous = paths->elements[index].previous;
    return previous != NONE && paths->elements[previous].bond->gauss.count > 0 &&
           zone_has_damage(paths, previous, &plan->now->state);
}

/* Whether an element is still sound, and the first such after a front. */
static bool is_ahead_of_front(const refinement *plan, size_t index)
{
    const crack_paths *paths = plan->work->paths;
    if (!paths->elements[index].bond->is_cohesive) {
        return false;
    }
    const integrity_range range = zone_integrity(paths, index, &plan->now->state);
    return range.most > 0 && !range.is_damaged &&
           (follows_zone(plan, index) || zone_follows_damage(paths, index, &plan->now->state));
}

/* Over what the front at the start of `index` has passed in this step, to which it may come back.
 */
static ecbem_status cover_behind(const refinement *plan, size_t index, double size)
{
    const crack_paths *paths = plan->work->paths;
    const size_t first = paths->elements[index ^ 1].next;
    double distance = 0;
    for (size_t back = first;
         back != NONE && distance < WINDOW * size / 2 && paths->elements[back].bond->is_cohesive &&
         !zone_integrity(paths, back, &plan->before->state).is_damaged &&
         zone_integrity(paths, back, &plan->now->state).is_damaged;
         back = paths->elements[back].next) {
        distance += paths->elements[back].length;
    }
    return distance > 0 ? refinement_cover(plan, first, 0, fmin(distance, WINDOW * size / 2),
                                           refinement_source(size))
                        : ECBEM_OK;
}

static ecbem_status open_windows(const refinement *plan, double window)
{
    const crack_paths *paths = plan->work->paths;
    double foremost = 0;
    double fronts = 0;
    for (size_t index = 0; index < paths->count; index++) {
        if (is_ahead_of_front(plan, index)) {
            fronts += follows_zone(plan, index);
            foremost = fmax(foremost, drive_at(plan, index));
        }
    }
    /* Many fronts share the elements, since one of them leaves its window in most steps anyway. */
    window = fmin(window, fmax(window / fronts, WINDOW / 6.0));
    for (size_t index = 0; index < paths->count; index++) {
        if (!is_ahead_of_front(plan, index)) {
            continue;
        }
        const size_t in_zone =
            isfinite(plan->work->cost[index / 2]) ? index : paths->elements[index].previous;
        const double size = zone_needs_size(plan, plan->work->cost[in_zone / 2]);
        if (isinf(size)) {
            continue;
        }
        const double count =
            follows_zone(plan, index) || drive_at(plan, index) >= IDLE_NOTCH * foremost ? window
                                                                                        : 0;
        TRY(refinement_cover(plan, index, 0, fmax(count, 1) * size, refinement_source(size)));
        TRY(refinement_spare(plan, index, count * size));
        TRY(count > 0 ? cover_behind(plan, index, size) : ECBEM_OK);
    }
    return ECBEM_OK;
}

ecbem_status zone_needs_judge(refinement *plan, double window)
{
    const crack_paths *paths = plan->work->paths;
    const double fineness = zone_needs_fineness(plan->work->given);
    double *lengths = plan->work->cost;
    zone_needs_lengths(plan, plan->now, lengths);
    plan->zone_size = INFINITY;
    for (size_t index = 0; index < paths->count; index += 2) {
        const path_element *piece = &paths->elements[index];
        if (isinf(lengths[index / 2])) {
            /* A sharp crack stands for a zone that the given elements cannot hold. */
            finding_add(&plan->zones,
                        !piece->bond->is_cohesive && piece->bond->gauss.count > 0 &&
                            zone_has_damage(paths, index, &plan->now->state),
                        0);
            continue;
        }
        const double error =
            error_factor(plan->work->given) * pow(piece->length / lengths[index / 2], 2);
        const integrity_range range = zone_integrity(paths, index, &plan->now->state);
        const bool is_damaged = range.is_damaged;
        /* An element that softens evenly holds no front, and is integrated exactly. */
        const bool has_front =
            is_damaged && range.least < (1 - plan->work->given->tolerance) * range.most;
        const bool may_divide =
            !piece->is_given &&
            piece->length > 2 * refinement_least_size(plan->work->meshed, piece);
        const double size = zone_needs_size(plan, lengths[index / 2]);
        finding_add(&plan->zones, has_front ? error : 0,
                    may_divide ? pow(piece->length / lengths[index / 2] / fineness, 2) : 0);
        finding_add(&plan->zones, 0,
                    has_front && back_end_has_stray_cut(plan->work->meshed, piece) ? 2 : 0);
        TRY(is_damaged ? refinement_spare(plan, index, piece->length) : ECBEM_OK);
        plan->zone_size = fmin(plan->zone_size, size);
        /* In stages, or one long element would become thousands. */
        TRY(is_damaged &&
                    (window > 0 || zone_integrity(paths, index, &plan->before->state).is_damaged)
                ? refinement_cover(plan, index, 0, piece->length,
                                   refinement_source(fmax(size, piece->length / WINDOW)))
                : ECBEM_OK);
    }
    return plan->needs == NULL ? ECBEM_OK : open_windows(plan, window);
}

ecbem_status zone_needs_keep_near_onset(const refinement *plan)
{
    const crack_paths *paths = plan->work->paths;
    for (size_t index = 0; index < paths->count; index += 2) {
        if (!zone_has_damage(paths, index, &plan->now->state) &&
            zone_is_near_onset(plan->now, index)) {
            TRY(refinement_keep(plan, plan->work->meshed, index,
                                MERGING * paths->elements[index].length, true));
        }
    }
    return ECBEM_OK;
}

ecbem_status zone_needs_keep(const refinement *plan, const snapshot *step)
{
    const crack_paths *paths = &step->meshed->paths;
    double *lengths;
    TRY_ALLOCATE(plan->why, &plan->needs->pool, lengths, paths->count / 2);
    zone_needs_lengths(plan, step, lengths);
    for (size_t index = 0; index < paths->count; index += 2) {
        if (isfinite(lengths[index / 2]) && zone_integrity(paths, index, &step->state).is_damaged) {
            const double length = paths->elements[index].length;
            const double size = zone_needs_size(plan, lengths[index / 2]);
            TRY(refinement_keep(plan, step->meshed, index, fmax(size, length),
                                MERGING * length > size));
        }
    }
    return ECBEM_OK;
}

double zone_needs_travel(const snapshot *before, const snapshot *now)
{
    const dof_map *dofs = &now->meshed->dofs;
    double farthest = 0;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        double travel = 0;
        for (size_t k = 0, i = bond->first_point; bond->is_cohesive && k < bond->gauss.count;
             k++, i++) {
            const double sound = bond->gauss.initial_integrity[k];
            travel +=
                before->state.point_integrity[i] == sound && now->state.point_integrity[i] < sound
                    ? bond->gauss.weights[k]
                    : 0;
        }
        farthest = fmax(farthest, travel);
    }
    return farthest;
}
