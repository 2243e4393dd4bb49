#include "stepping/adapt/tip_needs.h"

#include "fracture/crack_faces.h"
#include "fracture/tip.h"
#include "fracture/virtual_crack.h"
#include "model/back_end.h"
#include "stepping/adapt/element_error.h"

#include <string.h>

/* Where a release rate may be this far off, any mesh will do. */
static const double LOOSEST_RATE = 0.1;

/* On elements far longer than their body is thick, a rate errs by up to so many times its estimate.
 */
static const double ERROR_SPREAD = 8;

/* Where sizes change along a path by the slope s, a rate errs too. These shares are measured on
 * strips and bent arms. Elements that are far shorter than their body is thick leave this times s,
 * which the shifts of a tip miss, up to the steepest slope. */
static const double SHIFT_ERROR = 0.002;
static const double STEEPEST_SLOPE = 0.4;
static const double SHORT_SHARE = 0.3; /* of the thickness */
/* Longer ones leave this times s^2. */
static const double SLOPE_ERROR = 0.07;
/* Those of so many thicknesses miss the rotation at the root of an arm, and add this times s. */
static const double ROOT_LENGTH = 3;
static const double ROOT_ERROR = 0.1;

/* A tip that nears the end of its window feels it from so many elements before its reading does. */
enum {
    FELT_BEYOND = 2
};

/* Of a rate, where a body is cut into pieces under the tip. */
static const double CUT_ERROR = 0.01;

/* An estimate is trusted this far towards shorter elements, longer ones, and a singular point. */
static const double MOST_DIVISION = 24;
static const double MOST_GROWTH = 3;
static const double MOST_GRADING = 512;

/* Times the travel in one step. */
static const double RUNWAY = 16;

double tip_needs_allowed(const model *meshed)
{
    return FRONT_SHARE * meshed->given->tolerance / meshed->rate_power;
}

static double allowed_of(const refinement *plan)
{
    return tip_needs_allowed(plan->work->meshed);
}

/* The mesher keeps to it, so it needs less of a margin than an estimate does. */
static double gentle_slope(const refinement *plan, bool is_short, double allowed)
{
    const double goal = 2 * plan->margin * allowed;
    const double slope = fmin(sqrt(goal / SLOPE_ERROR), FRONT_SLOPE);
    return is_short ? fmax(slope, fmin(goal / SHIFT_ERROR, STEEPEST_SLOPE)) : slope;
}

static bool is_short(const path_element *piece, double size)
{
    return size < SHORT_SHARE * piece->around.thickness;
}

/* Sizes above `least` change gently from the start of `index`. */
static ecbem_status cover_gently(const refinement *plan, size_t index, double length,
                                 size_source source, double allowed, double least)
{
    if (index == NONE) {
        return ECBEM_OK;
    }
    even_stretch even = {.slope = gentle_slope(plan, true, allowed),
                         .least = least,
                         .is_uncut = allowed < 2 * CUT_ERROR};
    TRY(refinement_cover_evenly(plan, index, length, source, even));
    even.slope = gentle_slope(plan, false, allowed);
    even.least = fmax(least, SHORT_SHARE * plan->work->paths->elements[index].around.thickness);
    source.size = INFINITY;
    return refinement_cover_evenly(plan, index, length, source, even);
}

/* Between the elements that virtual crack closure reads, and `beyond` more: the steepest rise and
 * fall. */
static void find_slopes(const crack_paths *paths, size_t index, size_t beyond, double slopes[2])
{
    const path_element *elements = paths->elements;
    slopes[0] = slopes[1] = 0;
    index = elements[index].previous == NONE ? index : elements[index].previous;
    for (size_t k = 0; k + 1 < MOST_SPANNED + beyond && elements[index].next != NONE;
         k++, index = elements[index].next) {
        const double slope = log(elements[elements[index].next].length / elements[index].length);
        slopes[slope < 0] = fmax(slopes[slope < 0], fabs(slope));
    }
}

/* `ahead` is the window of a tip that stands there, or 0 if one has passed. Elements that lengthen
 * lower the rate at a root, which cannot have let a tip pass. */
static double error_of(const crack_paths *paths, size_t index, double rate_error, double ahead)
{
    const path_element *piece = &paths->elements[index];
    double slopes[2];
    const bool has_passed = ahead == 0;
    find_slopes(paths, index, ahead > MOST_SPANNED + FELT_BEYOND ? FELT_BEYOND : 0, slopes);
    const double slope = fmax(slopes[0], slopes[1]);
    const double thicknesses = piece->length / piece->around.thickness;
    const double roots = thicknesses / ROOT_LENGTH;
    const double bends = fmin(1, pow(thicknesses, 3));
    return rate_error + (1 - bends) * SHIFT_ERROR * slope * fmax(1, slope / STEEPEST_SLOPE) +
           bends * SLOPE_ERROR * slope * slope +
           ROOT_ERROR * (has_passed ? slopes[1] : slope) * fmin(pow(roots, 4), 1 / roots);
}

static bool has_cut_nearby(const model *meshed, size_t index)
{
    const path_element *elements = meshed->paths.elements;
    bool found = false;
    index = elements[index].previous == NONE ? index : elements[index].previous;
    for (size_t k = 0; k <= MOST_SPANNED && index != NONE; k++, index = elements[index].next) {
        found = found || back_end_has_stray_cut(meshed, &elements[index]);
    }
    return found;
}

/* With the cuts, which matter only where a tip stands. */
static double whole_error(const model *meshed, size_t index, double rate_error, double ahead)
{
    return error_of(&meshed->paths, index, rate_error, ahead) +
           (ahead > 0 && has_cut_nearby(meshed, index) ? CUT_ERROR : 0);
}

bool tip_needs_more_room(const model *meshed, crack_tip tip, double rate_error)
{
    size_t index = tip.element;
    for (size_t k = 0; k < FELT_BEYOND && index != NONE; k++) {
        index = meshed->paths.elements[index].next;
    }
    return index != NONE && !meshed->paths.elements[index].is_given &&
           whole_error(meshed, index, 2 * rate_error, WINDOW) > tip_needs_allowed(meshed);
}

/* A shorter element cannot move a tip by a notable share of the way that it has come, or of the
 * `scale` on which a smooth rate varies. A rate that is rough on it stays so, however fine. */
static double negligible_length(const refinement *plan, size_t index, double scale)
{
    const path_element *piece = &plan->work->paths->elements[index];
    const interface *bond = piece->bond;
    double broken = 0;
    for (size_t k = 0; k < bond->damage.count; k++) {
        broken += plan->now->state.integrity[bond->first_damage + k] < bond->initial_integrity[k]
                      ? bond->damage.weights[k]
                      : 0;
    }
    return fmax(allowed_of(plan) * fmin(broken, scale),
                2 * refinement_least_size(plan->work->meshed, piece));
}

/* A tip stood or passed there, with a rate whose error goes as the cube of the size. It asks for
 * `ahead` new elements if it stood, and for those that the rate is read from. */
static ecbem_status judge_rate(refinement *plan, size_t index, double rate_error, double allowed,
                               double ahead)
{
    const crack_paths *paths = plan->work->paths;
    const path_element *piece = &paths->elements[index];
    const double error = whole_error(plan->work->meshed, index, rate_error, ahead);
    const double least =
        negligible_length(plan, index, rate_error >= 1 ? INFINITY : piece->around.thickness);
    if (piece->length > 2 * least) {
        finding_add(&plan->tips,
                    fmin(error, 1) / allowed * FRONT_SHARE * plan->work->given->tolerance,
                    piece->is_given ? 0 : error / allowed);
    }
    const double goal = plan->margin * allowed;
    /* There the error goes only as the size, and gentler slopes than it suits would not show. */
    const bool is_at_corner = tip_is_at_corner(paths, &plan->now->state, (crack_tip){index, 0});
    const double factor =
        fmin(fmax(is_at_corner ? goal / rate_error : cbrt(goal / rate_error), 1 / MOST_DIVISION),
             error > allowed ? 1 : fmin(MOST_GROWTH, plan->most_growth));
    const double size = fmax(factor * piece->length, least);
    allowed = is_at_corner ? fmax(allowed, factor * rate_error) : allowed;
    const size_source source = {.size = size,
                                .gentle = gentle_slope(plan, is_short(piece, size), allowed),
                                .slope = FRONT_SLOPE};
    TRY(cover_gently(plan, index, piece->length + fmax(ahead, 2) * size, source, allowed, least));
    TRY(ahead > 0 ? refinement_spare(plan, index, piece->length + ahead * size) : ECBEM_OK);
    return cover_gently(plan, paths->elements[index ^ 1].next, 3 * fmin(size, piece->length),
                        source, allowed, least);
}

/* The error goes as the size of the element at the start of `index`. */
static ecbem_status judge_start(refinement *plan, size_t index, double error, double allowed,
                                double gentle)
{
    const path_element *piece = &plan->work->paths->elements[index];
    if (piece->length > 2 * refinement_least_size(plan->work->meshed, piece)) {
        finding_add(&plan->tips, error, piece->is_given ? 0 : error / allowed);
    }
    const double size = piece->length * fmin(fmax(plan->margin * allowed / error, 1 / MOST_GRADING),
                                             plan->most_growth);
    const size_source source = {.size = size, .gentle = gentle, .slope = FREE_SLOPE};
    TRY(refinement_cover(plan, index, 0, 0, source));
    /* The element behind may lie across a periodic cell. */
    return refinement_cover(plan, plan->work->paths->elements[index ^ 1].next, 0, 0, source);
}

static point place_of(const crack_paths *paths, crack_tip tip)
{
    const path_element *piece = &paths->elements[tip.element];
    return piece->bond->surface.nodes[piece->nodes[tip.local]].position;
}

typedef struct tip_places {
    arena pool;
    size_t count;
    point *at;
} tip_places;

static ecbem_status list_places(const refinement *plan, tip_places *places)
{
    const crack_paths *paths = plan->work->paths;
    for (crack_tip tip = {0, 0}; tip_find(paths, &plan->now->state, &tip);
         tip = tip_following(tip)) {
        TRY_GROW(plan->why, &places->pool, places->at, places->count + 1);
        places->at[places->count++] = place_of(paths, tip);
    }
    return ECBEM_OK;
}

/* Tips within `reach` are branches of the same one. */
static double distance_to_other_tip(const tip_places *places, point own, double reach)
{
    double least = INFINITY;
    for (const point *other = places->at; other < places->at + places->count; other++) {
        const point offset = point_subtract(*other, own);
        const double square = point_dot(offset, offset);
        least = square > reach * reach && square < least ? square : least;
    }
    return sqrt(least);
}

/* A tip that has not moved acts short of its notch by the shift. That changes the energy by the
 * rate times as much, and the rate at another tip by the shift over its distance. */
static ecbem_status judge_notch(refinement *plan, const tip_places *places, crack_tip tip,
                                double allowed, double lag)
{
    const path_element *piece = &plan->work->paths->elements[tip.element];
    const size_t i = tip_unknown(plan->work->paths, tip);
    if (tip.local > 0 || plan->now->state.bonded[i] < 1 ||
        !tip_exists(plan->work->paths, &plan->work->unloaded->state, tip)) {
        return ECBEM_OK;
    }
    const double rate = plan->now->fronts.rates[0][i] + plan->now->fronts.rates[1][i];
    /* A crack that lags need only be known to lag. */
    const double at_other_tip =
        allowed_of(plan) / (allowed + log(lag) / ERROR_SPREAD) /
        (2 * distance_to_other_tip(places, place_of(plan->work->paths, tip), piece->length / 2));
    return judge_start(
        plan, tip.element,
        fmax(piece->shifts[0], piece->shifts[1]) * fmax(rate / plan->energy, at_other_tip),
        allowed_of(plan) / 2, gentle_slope(plan, is_short(piece, piece->length), allowed));
}

static bool may_run_soon(const refinement *plan, crack_tip tip, tip_drives foremost)
{
    return !plan->work->paths->elements[tip.element].bond->glue.is_solid &&
           tip_lag(plan->now, tip, foremost, plan->energy) <= 4;
}

/* Under a perfect bond, faces that stick decide the rate by the slip that they have locked in. No
 * other mesh can hold that slip better than the one on which it arose. */
static bool has_locked_slip(const refinement *plan, crack_tip tip)
{
    const crack_paths *paths = plan->work->paths;
    const size_t i = tip_unknown(paths, tip);
    const double rate = plan->now->fronts.rates[1][i];
    return paths->elements[tip.element].bond->glue.is_rigid &&
           plan->before->fronts.rates[1][i] > rate * (1 - allowed_of(plan)) &&
           crack_faces_find_stuck(plan->work, plan->now, tip).stick;
}

/* Beyond two, tips share the elements of their windows. Fills the model's `driving` with 1 at the
 * elements around each tip. */
static ecbem_status judge_tips(refinement *plan, const tip_places *places)
{
    const crack_paths *paths = plan->work->paths;
    const snapshot *now = plan->now;
    const tip_drives foremost = tip_foremost_drives(paths, now);
    double leaders = 0;
    for (crack_tip tip = {0, 0}; tip_find(paths, &now->state, &tip); tip = tip_following(tip)) {
        leaders += may_run_soon(plan, tip, foremost);
    }
    for (crack_tip tip = {0, 0}; tip_find(paths, &now->state, &tip); tip = tip_following(tip)) {
        size_t index = paths->elements[tip.element].previous == NONE
                           ? tip.element
                           : paths->elements[tip.element].previous;
        for (size_t k = 0; index != NONE && k < MOST_SPANNED;
             k++, index = paths->elements[index].next) {
            plan->work->driving[index / 2] = 1;
        }
        const double lag = tip_lag(now, tip, foremost, plan->energy);
        if (!tip_is_sharp(paths, tip) || isinf(lag)) {
            continue;
        }
        if (has_locked_slip(plan, tip)) {
            TRY(refinement_keep_around(plan, tip.element, MOST_SPANNED));
            continue;
        }
        const double allowed =
            allowed_of(plan) * lag +
            (tip_is_at_corner(paths, &now->state, tip) ? log(lag) / ERROR_SPREAD : 0);
        /* The place of a tip at rest comes from the same parabola, which doubles the error. */
        const double error = now->fronts.rate_error[tip_unknown(paths, tip)];
        const bool is_next = may_run_soon(plan, tip, foremost);
        if (allowed < LOOSEST_RATE) {
            TRY(judge_rate(plan, tip.element, error < 0.5 ? 2 * error : error, allowed,
                           is_next ? fmax(2 * WINDOW / fmax(leaders, 2), MOST_SPANNED)
                                   : MOST_SPANNED));
        } else if (is_next) {
            /* On longer elements it would seem about to run again. */
            TRY(refinement_cover(plan, tip.element, 0, 0,
                                 refinement_source(paths->elements[tip.element].length)));
        }
        TRY(judge_notch(plan, places, tip, allowed, lag));
        /* One that has run may go far, on elements that grow gently. */
        const size_source any = {.size = INFINITY, .slope = FREE_SLOPE};
        const double travel = now->fronts.travel[tip_unknown(paths, tip)];
        TRY(travel > 0 && !plan->work->has_paused && !snapshot_has_paused(now)
                ? cover_gently(plan, tip.element, RUNWAY * travel, any, allowed,
                               negligible_length(plan, tip.element, INFINITY))
                : ECBEM_OK);
    }
    return ECBEM_OK;
}

/* Where a tip has passed, a rate need only be good enough to tell that it runs on. */
static ecbem_status judge_passage(refinement *plan, size_t index)
{
    const path_element *piece = &plan->work->paths->elements[index];
    const size_t order = plan->work->paths->order;
    const front_record *fronts = &plan->now->fronts;
    double error = 0;
    double margin = INFINITY;
    size_t passed = index;
    for (size_t k = order > 1; k <= order - (order > 1); k++) {
        const size_t i = path_unknown(piece, k);
        if (fronts->rate_error[i] > 0 &&
            plan->now->state.bonded[i] < plan->before->state.bonded[i]) {
            error = fmax(error, fronts->rate_error[i]);
            margin = fmin(margin, fabs(fronts->margin[i]));
            passed = signbit(fronts->margin[i]) ? index ^ 1 : index;
        }
    }
    if (isinf(margin)) {
        return ECBEM_OK;
    }
    /* The error of the slope needs no spread. Half is left, since the margin has the error too. */
    const double unsure = error < 1 ? error : 0;
    const double whole = error_of(plan->work->paths, passed, unsure, 0);
    const double spread = 1 + (ERROR_SPREAD - 1) * (whole > 0 ? unsure / whole : 1);
    const double allowed = allowed_of(plan) + margin / (2 * spread);
    return allowed < LOOSEST_RATE || whole > allowed ? judge_rate(plan, passed, error, allowed, 0)
                                                     : ECBEM_OK;
}

static double drive_of(const refinement *plan, const path_element *piece, size_t local)
{
    const adhesive *glue = &piece->bond->glue;
    const law_state at = interface_state_at(piece->bond, &plan->now->state, piece->nodes[local]);
    return at.integrity == 0 ? 0
                             : sqrt(law_driving_energy(glue, at) /
                                    fmin(glue->fracture_energy, glue->fracture_energy_2));
}

/* Away from tips a crack starts at the node that stores most, which must stand for the true peak.
 * Towards the end of an interface that may be as high as at a tip, whatever lies beyond. */
static ecbem_status judge_nucleus(refinement *plan, size_t index)
{
    const path_element *elements = plan->work->paths->elements;
    const size_t order = plan->work->paths->order;
    const path_element *piece = &elements[index];
    const interface *bond = piece->bond;
    double drives[MAX_NODES];
    size_t top = 0;
    for (size_t k = 0; k <= order; k++) {
        drives[k] = drive_of(plan, piece, k);
        top = drives[k] > drives[top] ? k : top;
    }
    const double variation =
        drives[top] > 0 ? fabs(legendre_term(order, order, drives)) / drives[top] : 0;
    const double hidden = fmax(bond->glue.normal_stiffness, bond->glue.tangential_stiffness) *
                          piece->length * bond->body_compliance[piece->nodes[top]];
    if (drives[top] * sqrt(1 + fmin(1, 10 * variation) * hidden) < 1 - variation - LOOSEST_RATE) {
        return ECBEM_OK;
    }
    if (top == 0 || top == order) {
        const size_t outward = top == 0 ? index : index ^ 1;
        const size_t behind = elements[outward].previous;
        if (behind == NONE || elements[behind].bond != bond) {
            /* An error of an end node shows in the last Legendre term by 1 / (order + 1). */
            return judge_start(plan, outward, (double)(order + 1) * variation, allowed_of(plan) / 2,
                               FREE_SLOPE);
        }
        if (drive_of(plan, &elements[behind], order - 1) > drives[top]) {
            return ECBEM_OK;
        }
    }
    /* Springs that the element resolves cannot vary within it. Only their frame can, at a kink. */
    const double error =
        fmin(0.3 * fabs(legendre_term(order, 2, drives)) / drives[top] + variation, hidden);
    const double factor =
        fmin(fmax(sqrt(plan->margin * allowed_of(plan) / 2 / error), 1 / MOST_DIVISION),
             plan->most_growth);
    finding_add(&plan->tips, error, piece->is_given ? 0 : 2 * error / allowed_of(plan));
    return refinement_cover(plan, index, 0, piece->length,
                            refinement_source(factor * piece->length));
}

ecbem_status tip_needs_judge(refinement *plan, bool is_solved)
{
    const crack_paths *paths = plan->work->paths;
    memset(plan->work->driving, 0, paths->count / 2 * sizeof(double));
    if (is_solved) {
        tip_places places = {0};
        ecbem_status status = list_places(plan, &places);
        status = status == ECBEM_OK ? judge_tips(plan, &places) : status;
        arena_free(&places.pool);
        TRY(status);
    }
    for (size_t index = 0; index < paths->count; index += 2) {
        if (!paths->elements[index].bond->is_cohesive) {
            TRY(judge_passage(plan, index));
            TRY(is_solved && plan->work->driving[index / 2] == 0 &&
                        !paths->elements[index].bond->glue.is_rigid
                    ? judge_nucleus(plan, index)
                    : ECBEM_OK);
        }
    }
    return ECBEM_OK;
}
