#include "stepping/adapt/path_sizes.h"

#include "fracture/cohesive_tip.h"
#include "stepping/adapt/element_error.h"

#include <string.h>

/* Where a release rate may be this far off, any mesh will do. */
static const double LOOSEST_LEVEL = 0.1;
static const double MOST_DOUBT = 0.05;
/* On elements far longer than their body is thick, a rate errs by up to so many times its estimate.
 */
static const double ERROR_SPREAD = 8;
/* Measured on double cantilever beams, against the square of the size over the softening length:
 * the ripple of the force that a zone causes by itself, and the error of one that its tip drives.
 */
static const double RIPPLE = 0.085;
static const double DRIVEN_ZONE_ERROR = 0.002;
/* In softening lengths. On half such a ligament a zone is all but unstable with its tip held, and
 * must move by itself. The other half is what sizes would take to shrink gently to that. */
static const double SHORT_LIGAMENT = 8;
/* A share of the longest element that resolves softening, which leaves room for rounding. */
static const double RESOLVING = 0.8;

typedef struct path_survey {
    const pass *run;
    const crack_paths *paths;
    double level;
    path_size *sizes;
    /* Of the whole pass. */
    double most_driven[2]; /* the largest rate over its toughness, up to 1: in adhesives, and in
                              solids */
    double travel;         /* the length that broke */
    /* Of the step in hand. */
    const snapshot *before;
    const snapshot *now;
    double energy; /* the most that was stored so far */
    double doubt;  /* a share of a rate by which errors may have delayed a jump */
    bool *is_near_tip;
    double shortest_zone; /* of the interface in hand */
    bool is_mixed;        /* some tip has a toughness that its mixity decides */
} path_survey;

/* The means over neighbours miss about 0.07 slope^2 of a rate, which moves a force by half that.
 * The force of a driven zone errs by about 0.1 slope size / zone, and a finer zone needs no
 * driving. */
double gentle_slope(const path_size *wanted, double size)
{
    const double slope = fmin(4 * sqrt(wanted->level), 0.5);
    const double fineness = fmax(1, 0.3 * wanted->zone / size);
    return size > wanted->resolving / RESOLVING ? slope : fmin(0.375 * slope * fineness, 0.5);
}

static void ask_size(const path_survey *work, size_t index, double size)
{
    work->sizes[index].size = work->sizes[index ^ 1].size = fmin(work->sizes[index].size, size);
}

static void ask_level(const path_survey *work, size_t index, double level)
{
    work->sizes[index].level = work->sizes[index ^ 1].level = fmin(work->sizes[index].level, level);
    const double zone = cohesive_length(work->paths, &work->now->state, (crack_tip){index, 1});
    work->sizes[index].resolving = work->sizes[index ^ 1].resolving =
        isfinite(zone) ? path_longest_resolving(&work->paths->elements[index]) : 0;
    const double least = work->sizes[index].zone > 0 ? fmin(work->sizes[index].zone, zone) : zone;
    work->sizes[index].zone = work->sizes[index ^ 1].zone = isfinite(least) ? least : 0;
}

/* A tip stood or passed there, with a rate whose error goes as the cube of the size. */
static void ask_rate(const path_survey *work, size_t index, double error, double level)
{
    if (level < LOOSEST_LEVEL) {
        ask_size(work, index, work->paths->elements[index].length * cbrt(level / error));
        ask_level(work, index, level);
    }
}

static double drive_of(const path_element *piece, const snapshot *step, size_t i)
{
    const double total = step->fronts.rates[0][i] + step->fronts.rates[1][i];
    return total > 0
               ? total / adhesive_toughness(&piece->bond->glue, step->fronts.rates[1][i] / total)
               : 0;
}

/* A tip that has not moved acts short of its notch by the shift, or by half of a process zone that
 * the mesh misses. That changes the energy by the rate times as much. */
static void survey_notch(const path_survey *work, crack_tip tip, double total)
{
    const path_element *piece = &work->paths->elements[tip.element];
    const double allowed = work->level / 2 * work->energy / total;
    double *size = &work->sizes[tip.element].at_start;
    *size = fmin(*size, piece->length * allowed / fmax(piece->shifts[0], piece->shifts[1]));
    const double length = cohesive_length(work->paths, &work->now->state, tip);
    const double zone = length * adhesive_tail(&piece->bond->glue) *
                        fmin(1, drive_of(piece, work->now, tip_unknown(work->paths, tip)));
    if (zone / 2 > allowed) {
        *size = fmin(*size, length * sqrt(work->level / RIPPLE));
    }
}

static void mark_near(const path_survey *work, crack_tip tip)
{
    const path_element *elements = work->paths->elements;
    const size_t zone = elements[tip.element].resolves_softening
                            ? cohesive_zone_span(work->paths, &work->now->state, tip)
                            : 0;
    size_t index =
        elements[tip.element].previous == NONE ? tip.element : elements[tip.element].previous;
    for (size_t k = 0; index != NONE && k < zone + MAX_NODES; k++, index = elements[index].next) {
        work->is_near_tip[index / 2] = true;
    }
}

static void survey_tips(path_survey *work)
{
    const crack_paths *paths = work->paths;
    const snapshot *now = work->now;
    memset(work->is_near_tip, 0, paths->count / 2 * sizeof(bool));
    work->is_mixed = false;
    for (crack_tip tip = {0, 0}; tip_find(paths, &now->state, &tip); tip = tip_following(tip)) {
        const path_element *piece = &paths->elements[tip.element];
        const size_t i = tip_unknown(paths, tip);
        const double total = now->fronts.rates[0][i] + now->fronts.rates[1][i];
        const bool is_driven = tip_is_driven(paths, &now->state, tip);
        if (is_driven) {
            mark_near(work, tip);
        }
        if (!(total > 0)) {
            continue;
        }
        const double level = work->level * fmax(1, work->most_driven[piece->bond->glue.is_solid] /
                                                       drive_of(piece, now, i));
        ask_rate(work, tip.element, is_driven ? now->fronts.rate_error[i] : 0, level);
        if (tip.local == 0 && now->state.bonded[i] == 1 &&
            tip_exists(paths, &work->run->work->unloaded->state, tip)) {
            survey_notch(work, tip, total);
        }
        const double purity = fmin(now->fronts.rates[0][i], now->fronts.rates[1][i]) / total;
        work->is_mixed = work->is_mixed || (purity > work->level &&
                                            law_obstacle_to_minimum(&piece->bond->glue) != NULL);
    }
}

/* Whether the path ends within `reach` of an element, and the adhesive still holds there. */
static bool is_on_ligament(const path_survey *work, size_t index, double reach)
{
    const path_element *elements = work->paths->elements;
    for (; elements[index].next != NONE && reach > 0; index = elements[index].next) {
        reach -= elements[index].length;
    }
    return elements[index].next == NONE && !elements[index ^ 1].starts_at_notch &&
           work->now->state.integrity[path_unknown(&elements[index], 1)] > 0;
}

/* Where the zone is short beside the crack's travel it acts as a point, to the square of that. */
static void resolve_driven_zone(const path_survey *work, size_t index)
{
    const path_element *piece = &work->paths->elements[index];
    const double zone = cohesive_length(work->paths, &work->now->state, (crack_tip){index, 1});
    if (!(work->is_mixed ||
          pow(2 * zone * adhesive_tail(&piece->bond->glue) / work->travel, 2) > work->level)) {
        return;
    }
    const double reach = SHORT_LIGAMENT * zone;
    const bool must_move_by_itself =
        has_long_tail(&piece->bond->glue) ||
        (piece->resolves_softening &&
         (is_on_ligament(work, index, reach) || is_on_ligament(work, index ^ 1, reach)));
    ask_size(work, index,
             must_move_by_itself ? zone * sqrt(work->level / RIPPLE)
                                 : fmin(RESOLVING * path_longest_resolving(piece),
                                        zone * sqrt(work->level / DRIVEN_ZONE_ERROR)));
    ask_level(work, index, work->level);
}

/* In a jump a rate need only be good enough to tell that the crack runs on. */
static void survey_passage(path_survey *work, size_t index, bool jumps)
{
    const path_element *piece = &work->paths->elements[index];
    const snapshot *now = work->now;
    for (size_t k = 0; k <= work->paths->order; k++) {
        const size_t i = path_unknown(piece, k);
        const bool is_inner = (k > 0 && k < work->paths->order) || work->paths->order == 1;
        if (is_inner && now->fronts.rate_error[i] > 0 &&
            now->state.bonded[i] < work->before->state.bonded[i]) {
            ask_rate(work, index, now->fronts.rate_error[i],
                     fmax(work->level, jumps ? now->fronts.margin[i] / 4 - work->doubt : 0));
            const double sure = now->fronts.margin[i] - ERROR_SPREAD * now->fronts.rate_error[i];
            if (jumps && now->fronts.rate_error[i] < 1 && sure / 4 - work->doubt < LOOSEST_LEVEL) {
                ask_level(work, index, fmax(work->level, sure / 4 - work->doubt));
            }
            if (!jumps) {
                work->doubt = fmax(work->doubt, fmin(now->fronts.rate_error[i], MOST_DOUBT));
                resolve_driven_zone(work, index);
            }
        }
    }
}

/* The range of the spent share of toughness over the nodes of an element. */
static double spread_of(const crack_paths *paths, const path_element *piece, const snapshot *step)
{
    const adhesive *glue = &piece->bond->glue;
    double least = 1;
    double most = 0;
    for (size_t k = 0; k <= paths->order; k++) {
        const law_state at = interface_state_at(piece->bond, &step->state, piece->nodes[k]);
        const double ratio = adhesive_mode_ratio(glue, at.opening, at.sliding);
        const double sound = piece->bond->initial_integrity[piece->nodes[k]];
        const double spent = sound == 0 ? least
                                        : glue->law->dissipation(glue, ratio, sound, at.integrity) /
                                              glue->law->dissipation(glue, ratio, sound, 0);
        least = fmin(least, spent);
        most = sound == 0 ? most : fmax(most, spent);
    }
    return fmax(0, most - least);
}

/* The length over which softening runs its course, by its gradient on one element. */
static double zone_on(const path_survey *work, const path_element *piece)
{
    const double spread = spread_of(work->paths, piece, work->now);
    return spread > 0.5 ? 0 : piece->length / (1.5 * spread);
}

/* The least of an interface, from its first element. */
static double shortest_zone(const path_survey *work, size_t first)
{
    const path_element *elements = work->paths->elements;
    double zone = INFINITY;
    for (size_t index = first;
         index < work->paths->count && elements[index].bond == elements[first].bond; index += 2) {
        zone = fmin(zone, zone_on(work, &elements[index]));
    }
    return zone;
}

/* The ripple comes from nodes that start or cease to soften. It counts by the share of the work
 * that their interface takes, since that of many zones partly cancels. */
static void survey_softening(const path_survey *work, size_t index, double share, bool jumps)
{
    const path_element *piece = &work->paths->elements[index];
    bool has_kink = false;
    for (size_t k = 0; k <= work->paths->order; k++) {
        const size_t i = path_unknown(piece, k);
        const double old = work->before->state.integrity[i];
        const double new = work->now->state.integrity[i];
        has_kink =
            has_kink || (new < old && work->now->state.bonded[i] == 1 &&
                         (new == 0 || old == piece->bond->initial_integrity[piece->nodes[k]]));
    }
    if (!has_kink) {
        return;
    }
    /* A ripple does not show in a jump, and nothing tells by what margin the zone ran on. */
    if (jumps && piece->resolves_softening && !work->is_near_tip[index / 2] &&
        work->now->state.integrity[path_unknown(piece, 0)] == 0 &&
        work->now->state.integrity[path_unknown(piece, work->paths->order)] == 0) {
        ask_size(work, index, piece->length);
        ask_level(work, index, work->level);
        return;
    }
    if (work->is_near_tip[index / 2]) {
        resolve_driven_zone(work, index);
        return;
    }
    /* The steep part of a law with a tail may have passed within the step, and left no gradient. */
    const double tail = adhesive_tail(&piece->bond->glue);
    const double length = cohesive_length(work->paths, &work->now->state, (crack_tip){index, 1});
    const bool has_passed =
        has_long_tail(&piece->bond->glue) && work->shortest_zone < tail * length;
    const double zone = has_passed ? length : fmax(zone_on(work, piece), length);
    ask_size(work, index, zone * sqrt(work->level / (RIPPLE * sqrt(share))));
    if (work->now->state.integrity[path_unknown(piece, 1)] == 0) {
        ask_level(work, index, work->level);
    }
}

static double work_share(const path_survey *work, const interface *bond)
{
    const adhesive *glue = &bond->glue;
    double dissipated = 0;
    for (size_t k = 0, i = bond->first_damage; k < bond->damage.count; k++, i++) {
        const double old = work->before->state.integrity[i];
        const double new = work->now->state.integrity[i];
        dissipated +=
            new < old ? bond->damage.weights[k] * glue->law->dissipation(glue, 0, old, new) : 0;
    }
    return fmin(1, dissipated / fabs(work->now->quantities[ECBEM_ENERGY_WORK] -
                                     work->before->quantities[ECBEM_ENERGY_WORK]));
}

/* Away from tips a crack starts at the node that stores most, which must stand for the true peak.
 * Towards a corner that may be as high as at a tip. */
static void survey_nucleus(const path_survey *work, size_t index)
{
    const size_t order = work->paths->order;
    const path_element *piece = &work->paths->elements[index];
    const interface *bond = piece->bond;
    double drives[MAX_NODES];
    size_t top = 0;
    for (size_t k = 0; k <= order; k++) {
        const law_state at = interface_state_at(bond, &work->now->state, piece->nodes[k]);
        drives[k] = at.integrity == 0
                        ? 0
                        : sqrt(law_driving_energy(&bond->glue, at) /
                               fmin(bond->glue.fracture_energy, bond->glue.fracture_energy_2));
        top = drives[k] > drives[top] ? k : top;
    }
    const size_t node = piece->nodes[top];
    const double variation =
        drives[top] > 0 ? fabs(legendre_term(order, order, drives)) / drives[top] : 0;
    const double hidden = fmax(bond->glue.normal_stiffness, bond->glue.tangential_stiffness) *
                          piece->length * bond->body_compliance[node];
    if (drives[top] * sqrt(1 + fmin(1, 10 * variation) * hidden) < 1 - variation - LOOSEST_LEVEL) {
        return;
    }
    const size_t outward = top == 0 ? index : index ^ 1;
    const size_t beyond = work->paths->elements[outward].previous;
    if (top % order == 0 && beyond == NONE) {
        work->sizes[outward].at_start =
            fmin(work->sizes[outward].at_start, piece->length * work->level / variation);
    } else if (top % order != 0) {
        const double curvature =
            order > 1 ? fabs(legendre_term(order, 2, drives)) / drives[top] : variation;
        ask_size(work, index, piece->length * sqrt(work->level / (0.3 * curvature + variation)));
    }
}

static void survey_step(path_survey *work, bool jumps)
{
    const interface *bond = NULL;
    double share = 0;
    survey_tips(work);
    for (size_t index = 0; index < work->paths->count; index += 2) {
        const path_element *piece = &work->paths->elements[index];
        survey_passage(work, index, jumps);
        if (piece->bond->glue.law->soften != NULL) {
            if (piece->bond != bond && has_long_tail(&piece->bond->glue)) {
                work->shortest_zone = shortest_zone(work, index);
            }
            share = piece->bond == bond ? share : work_share(work, piece->bond);
            bond = piece->bond;
            survey_softening(work, index, share, jumps);
        } else if (!work->is_near_tip[index / 2]) {
            survey_nucleus(work, index);
        }
    }
}

/* Where a zone ran by itself in the collapse, nothing tells by what margin. So the mesh stays. */
static void survey_collapse(const path_survey *work, size_t index)
{
    const path_element *piece = &work->paths->elements[index];
    const size_t i = path_unknown(piece, 1);
    if (piece->resolves_softening && work->before->state.integrity[i] > 0 &&
        work->now->state.integrity[i] == 0 && work->now->fronts.rate_error[i] == 0) {
        ask_size(work, index, piece->length);
        ask_level(work, index, work->level);
    }
}

static void survey_whole(path_survey *work)
{
    const history *steps = &work->run->steps;
    const crack_paths *paths = work->paths;
    const interface_state *first = &work->run->work->unloaded->state;
    const interface_state *last = &pass_last(work->run)->state;
    for (size_t index = 0; index < steps->count; index++) {
        const snapshot *step = history_at(steps, index);
        for (crack_tip tip = {0, 0}; tip_find(paths, &step->state, &tip);
             tip = tip_following(tip)) {
            const path_element *piece = &paths->elements[tip.element];
            double *most = &work->most_driven[piece->bond->glue.is_solid];
            *most = fmax(*most, fmin(1, drive_of(piece, step, tip_unknown(paths, tip))));
        }
    }
    double travel = 0;
    for (size_t index = 0; index < paths->count; index += 2) {
        const path_element *piece = &paths->elements[index];
        const size_t i = path_unknown(piece, 1);
        travel = index > 0 && piece->bond == piece[-2].bond ? travel : 0;
        travel += first->integrity[i] > 0 && last->integrity[i] == 0 ? piece->length : 0;
        work->travel = fmax(work->travel, travel);
    }
}

/* The sizes at a tip that has run go on ahead of it. */
static void look_ahead(const path_survey *work, double share)
{
    const crack_paths *paths = work->paths;
    const interface_state *last = &pass_last(work->run)->state;
    for (crack_tip tip = {0, 0}; tip_find(paths, last, &tip); tip = tip_following(tip)) {
        const path_size wanted = work->sizes[tip.element];
        const bool has_run = !tip_exists(paths, &work->run->work->unloaded->state, tip);
        double reach = has_run && isfinite(wanted.level) ? share * work->travel : 0;
        for (size_t index = paths->elements[tip.element].next; index != NONE && reach > 0;
             index = paths->elements[index].next) {
            ask_size(work, index, fmin(wanted.size, paths->elements[tip.element].length));
            ask_level(work, index, wanted.level);
            reach -= paths->elements[index].length;
        }
    }
}

static bool is_sound(const path_survey *work, size_t index)
{
    const path_element *piece = &work->paths->elements[index];
    bool holds = true;
    for (size_t k = 0; k <= work->paths->order; k++) {
        holds = holds && pass_last(work->run)->state.integrity[path_unknown(piece, k)] ==
                             piece->bond->initial_integrity[piece->nodes[k]];
    }
    return holds;
}

/* Elements that are too long hold back the front of a long zone, by up to its length. That goes at
 * least as the fourth root of the tail, as on a beam. */
static void look_ahead_of_zones(const path_survey *work, double share)
{
    const path_element *elements = work->paths->elements;
    for (size_t first = 0; share > 0 && first < work->paths->count; first++) {
        const path_element *piece = &elements[first];
        if (!has_long_tail(&piece->bond->glue) || piece->next == NONE || is_sound(work, first) ||
            !is_sound(work, piece->next) || isinf(work->sizes[first].size)) {
            continue;
        }
        const double length =
            cohesive_length(work->paths, &pass_last(work->run)->state, (crack_tip){first, 1});
        double reach = length * pow(adhesive_tail(&piece->bond->glue), 0.25) *
                       fmin(1, share + elements[piece->next].length / length);
        for (size_t index = piece->next; index != NONE && reach > 0; index = elements[index].next) {
            ask_size(work, index, work->sizes[first].size);
            reach -= elements[index].length;
        }
    }
}

ecbem_status path_sizes_find(const pass *run, refinement_goal goal, arena *pool, path_size **sizes,
                             message *why)
{
    path_survey work = {.run = run,
                        .paths = run->work->paths,
                        .level = goal.level,
                        .doubt = fmin(5 * run->level, MOST_DOUBT)};
    TRY_ALLOCATE(why, pool, work.sizes, work.paths->count);
    TRY_ALLOCATE(why, pool, work.is_near_tip, work.paths->count / 2);
    *sizes = work.sizes;
    for (size_t index = 0; index < work.paths->count; index++) {
        work.sizes[index] = (path_size){INFINITY, INFINITY, INFINITY, 0, 0};
    }
    if (work.paths->count == 0) {
        return ECBEM_OK;
    }
    const bool is_energetic = run->meshed->given->scheme == ECBEM_SCHEME_ENERGETIC;
    survey_whole(&work);
    work.before = run->work->unloaded;
    for (size_t index = 0; index < run->steps.count; index++) {
        work.now = history_at(&run->steps, index);
        work.energy = fmax(work.energy, stored_energy(work.now));
        if (index >= goal.first) {
            survey_step(
                &work, work.now->notes[NOTE_IS_JUMP] > 0 ||
                           (is_energetic && index > 0 && energetic_step_jumps(&run->steps, index)));
        }
        work.before = work.now;
    }
    look_ahead(&work, goal.lookahead);
    look_ahead_of_zones(&work, goal.lookahead);
    work.now = run->runaway;
    for (size_t index = 0; work.now != NULL && index < work.paths->count; index += 2) {
        survey_passage(&work, index, true);
        survey_collapse(&work, index);
    }
    return ECBEM_OK;
}
