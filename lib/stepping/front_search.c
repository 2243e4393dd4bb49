#include "stepping/front_search.h"

#include "fracture/forecast.h"
#include "fracture/nucleation.h"
#include "fracture/path_walk.h"
#include "stepping/adapt/tip_needs.h"
#include "stepping/ama.h"

#include <string.h>

enum {
    REMEMBERED_STEPS = 6,
    MOST_LINE_TRIALS = 8,
    LONGEST_STRIDE = 8, /* in elements */
    /* After so many overshoots the rates are taken to be rough. A tip then rests within the error
     * of its rate, and after more of them tips only advance. */
    ROUGH_AFTER = 5,
    PATIENCE = 30
};

/* A line search ends when the excess along it has fallen to this share. */
static const double LINE_ACCURACY = 0.2;
/* A tip with more excess, which does not fall by this share in a move, doubles its stride. */
static const double RUNNING_EXCESS = 0.05;
static const double SLIGHT_FALL = 0.25;
static const double ROUGHEST_RATE = 0.01;

typedef struct moving_tip {
    crack_tip tip;
    tip_reading reading;
    double glance;    /* when that was taken */
    bool is_dormant;  /* the solution has changed since, but not enough to move it */
    size_t stride;    /* in elements, or 0 for the usual reach */
    double force;     /* its excess, or 0 if it cannot move that way */
    double direction; /* of the line search */
    double travel;    /* along that line so far */
    double start_force;
    crack_tip bracket[2]; /* where it is at the two lengths that the line search has kept */
    /* Of earlier line searches: the travel, and the fall of the force. */
    double steps[REMEMBERED_STEPS];
    double falls[REMEMBERED_STEPS];
} moving_tip;

typedef struct front_search {
    assembled_model *work;
    const snapshot *before;
    snapshot *now;
    message *why;
    arena scratch;
    size_t count;
    moving_tip *tips;
    size_t remembered;
    size_t overshoots;
    /* Of the solution at the start, for the reason in ama.c. */
    double magnitude;
    double usual_slope; /* for a tip whose reading has none */
    double urgency;     /* by which steps are lengthened once tips only advance */
    bool is_stale;      /* tips have come or gone */
} front_search;

static bool only_advances(const front_search *search)
{
    return search->overshoots >= PATIENCE;
}

/* The last elements of a ligament are too few for a reading. */
static bool ends_ligament(const front_search *search, const moving_tip *own)
{
    return own->reading.trace.rate_error >= 1 &&
           tip_ends_ligament(search->work->paths, &search->now->state, own->tip);
}

/* A rate that was rising only rises further there. */
static ecbem_status take_reading(const front_search *search, moving_tip *own)
{
    const tip_reading last = own->reading;
    TRY(release_rate_read(search->work, search->now, own->tip, &own->reading, search->why));
    if (last.excess > 0 && last.slope > 0 && ends_ligament(search, own)) {
        const double excess = fmax(last.excess, own->reading.excess);
        own->reading = last;
        own->reading.excess = excess;
    }
    own->reading.slope = own->reading.slope == 0 ? search->usual_slope : own->reading.slope;
    const bool may_retreat =
        !only_advances(search) && tip_can_retreat(search->work, &search->now->state, own->tip);
    own->force = own->reading.excess > 0 || may_retreat ? own->reading.excess : 0;
    own->glance = release_rate_glance(search->work->paths, search->now, own->tip);
    own->is_dormant = false;
    return ECBEM_OK;
}

/* A tip that stands still is not read while twice the rise of its glance would not move it. */
static ecbem_status update_reading(const front_search *search, moving_tip *own)
{
    const double rise =
        release_rate_glance(search->work->paths, search->now, own->tip) - own->glance;
    own->is_dormant =
        own->force == 0 && own->direction == 0 && own->reading.excess + 2 * fmax(rise, 0) < 0;
    return own->is_dormant ? ECBEM_OK : take_reading(search, own);
}

static ecbem_status wake_tips(const front_search *search, bool *has_woken)
{
    *has_woken = false;
    for (moving_tip *own = search->tips; own < search->tips + search->count; own++) {
        *has_woken = *has_woken || own->is_dormant;
        TRY(own->is_dormant ? take_reading(search, own) : ECBEM_OK);
    }
    return ECBEM_OK;
}

static const moving_tip *find_tip(size_t count, const moving_tip *tips, crack_tip tip)
{
    for (const moving_tip *own = tips; own < tips + count; own++) {
        if (tip_is_same(own->tip, tip)) {
            return own;
        }
    }
    return NULL;
}

static ecbem_status list_tips(front_search *search)
{
    const crack_paths *paths = search->work->paths;
    const size_t old_count = search->count;
    moving_tip *old_tips = search->tips;
    search->tips = NULL;
    search->count = search->remembered = 0;
    search->is_stale = false;
    for (crack_tip tip = {0, 0}; tip_find(paths, &search->now->state, &tip);
         tip = tip_following(tip)) {
        if (tip_is_sharp(paths, tip)) {
            const moving_tip *old = old_count == 0 ? NULL : find_tip(old_count, old_tips, tip);
            TRY_GROW(search->why, &search->scratch, search->tips, search->count + 1);
            moving_tip *own = &search->tips[search->count++];
            *own = old == NULL ? (moving_tip){.tip = tip} : *old;
            TRY(old == NULL ? take_reading(search, own) : update_reading(search, own));
        }
    }
    arena_release(&search->scratch, old_tips);
    return ECBEM_OK;
}

static size_t count_tips(const front_search *search)
{
    const crack_paths *paths = search->work->paths;
    size_t count = 0;
    for (crack_tip tip = {0, 0}; tip_find(paths, &search->now->state, &tip);
         tip = tip_following(tip)) {
        count += tip_is_sharp(paths, tip);
    }
    return count;
}

/* Moves the tips to `length` times their direction. `push` is then their force along it. */
static ecbem_status try_length(front_search *search, double length, double *push)
{
    const crack_paths *paths = search->work->paths;
    moving_tip *const end = search->tips + search->count;
    bool has_crossed = false;
    for (moving_tip *own = search->tips; own < end; own++) {
        const path_element *start = &paths->elements[own->tip.element];
        own->travel += tip_move(search->work, search->before, &own->reading.trace,
                                length * own->direction - own->travel, &own->tip, search->now);
        has_crossed =
            has_crossed || !path_has_same_adhesive(start, &paths->elements[own->tip.element]);
    }

    search->work->contact.largest = search->magnitude;
    TRY(ama_alternate(search->work, search->before, search->now, search->why));
    search->is_stale = has_crossed || count_tips(search) != search->count;
    for (const moving_tip *own = search->tips; own < end; own++) {
        search->is_stale = search->is_stale || !tip_exists(paths, &search->now->state, own->tip) ||
                           !tip_is_sharp(paths, own->tip);
    }
    *push = 0;
    for (moving_tip *own = search->tips; !search->is_stale && own < end; own++) {
        TRY(update_reading(search, own));
        *push += own->direction * own->force;
    }
    return ECBEM_OK;
}

static void note_bracket(const front_search *search, size_t side)
{
    for (moving_tip *own = search->tips; own < search->tips + search->count; own++) {
        own->bracket[side] = own->tip;
    }
}

/* The excess jumps between two lengths, as on a mesh that is far too coarse. The tips stay on the
 * side of the jump that stops them. Mostly one has come to another node, and stays at its start. */
static ecbem_status rest_at_jump(front_search *search, const double lengths[2])
{
    moving_tip *const end = search->tips + search->count;
    double advance = 0;
    double push;
    bool is_at_node = false;
    for (const moving_tip *own = search->tips; own < end; own++) {
        advance += own->direction * fabs(own->start_force);
        is_at_node = is_at_node || !tip_is_same(own->bracket[0], own->bracket[1]);
    }
    TRY(try_length(search, lengths[advance > 0], &push));
    for (moving_tip *own = search->tips; !search->is_stale && own < end; own++) {
        const bool has_crossed = !tip_is_same(own->bracket[0], own->bracket[1]);
        if (own->force < 0 && own->direction * advance > 0 && has_crossed == is_at_node) {
            if (has_crossed) {
                tip_restore_node(search->work, search->before, own->tip, &search->now->state);
            }
            tip_bar_retreat(search->work, &search->now->state, own->tip);
            own->force = 0;
        }
    }
    return is_at_node && !search->is_stale ? try_length(search, lengths[advance > 0], &push)
                                           : ECBEM_OK;
}

/* By the Illinois method, if the whole step overshoots. */
static ecbem_status search_line(front_search *search)
{
    double first_push = 0;
    bool retreats = false;
    for (moving_tip *own = search->tips; own < search->tips + search->count; own++) {
        first_push += own->direction * own->force;
        retreats = retreats || own->direction < 0;
        own->start_force = own->force;
        own->travel = 0;
    }
    double lengths[2] = {0, 1};
    double pushes[2] = {first_push, 0};
    note_bracket(search, 0);
    TRY(try_length(search, 1, &pushes[1]));
    note_bracket(search, 1);
    /* A retreat undoes an overshoot, also one that no line search saw, as when tips came or went.
     */
    search->overshoots += retreats && search->is_stale;
    if (pushes[1] >= -LINE_ACCURACY * first_push || only_advances(search)) {
        return ECBEM_OK;
    }
    search->overshoots++;
    size_t last_side = 1;
    for (size_t trial = 0; trial < MOST_LINE_TRIALS; trial++) {
        const double length =
            lengths[0] + (lengths[1] - lengths[0]) * pushes[0] / (pushes[0] - pushes[1]);
        double push;
        TRY(try_length(search, length, &push));
        if (fabs(push) <= LINE_ACCURACY * first_push) {
            return ECBEM_OK;
        }
        const size_t side = push < 0;
        pushes[1 - side] /= side == last_side ? 2 : 1;
        lengths[side] = length;
        pushes[side] = push;
        note_bracket(search, side);
        last_side = side;
    }
    return rest_at_jump(search, lengths);
}

/* Keeps the last line search if the energy was convex along it, and forgets all if it was not. */
static void remember(front_search *search)
{
    double curvature = 0;
    for (moving_tip *own = search->tips; own < search->tips + search->count; own++) {
        for (size_t k = REMEMBERED_STEPS - 1; k > 0; k--) {
            own->steps[k] = own->steps[k - 1];
            own->falls[k] = own->falls[k - 1];
        }
        own->steps[0] = own->travel;
        own->falls[0] = own->direction == 0 ? 0 : own->start_force - own->reading.excess;
        const bool runs =
            own->start_force > RUNNING_EXCESS && own->falls[0] < SLIGHT_FALL * own->start_force;
        own->stride = runs ? smaller(2 * larger(own->stride, 1), LONGEST_STRIDE) : 0;
        curvature += own->steps[0] * own->falls[0];
    }
    search->remembered = curvature > 0 && !only_advances(search)
                             ? smaller(search->remembered + 1, REMEMBERED_STEPS)
                             : 0;
}

static double reach_of(const front_search *search, const moving_tip *own)
{
    return tip_stride(search->work->meshed, own->tip, own->stride);
}

/* Newton's step for each tip alone, with a viscosity that holds all within their reach. */
static void scale_by_slopes(const front_search *search)
{
    moving_tip *const end = search->tips + search->count;
    double viscosity = 0;
    for (const moving_tip *own = search->tips; own < end; own++) {
        viscosity = fmax(viscosity, fabs(own->force) / reach_of(search, own));
    }
    for (moving_tip *own = search->tips; own < end; own++) {
        own->direction *= search->urgency / fmax(-own->reading.slope, viscosity);
    }
}

/* The two loops of limited-memory BFGS. */
static void apply_memory(const front_search *search)
{
    moving_tip *const end = search->tips + search->count;
    double curvatures[REMEMBERED_STEPS] = {0};
    double shares[REMEMBERED_STEPS] = {0};
    for (size_t k = 0; k < search->remembered; k++) {
        for (const moving_tip *own = search->tips; own < end; own++) {
            curvatures[k] += own->steps[k] * own->falls[k];
            shares[k] += own->steps[k] * own->direction;
        }
        for (moving_tip *own = search->tips; own < end; own++) {
            own->direction -= shares[k] / curvatures[k] * own->falls[k];
        }
    }
    scale_by_slopes(search);
    for (size_t k = search->remembered; k-- > 0;) {
        for (const moving_tip *own = search->tips; own < end; own++) {
            shares[k] -= own->falls[k] * own->direction;
        }
        for (moving_tip *own = search->tips; own < end; own++) {
            own->direction += shares[k] / curvatures[k] * own->steps[k];
        }
    }
}

/* False if it does not descend. */
static bool find_direction(const front_search *search)
{
    moving_tip *const end = search->tips + search->count;
    for (moving_tip *own = search->tips; own < end; own++) {
        own->direction = own->force;
    }
    apply_memory(search);
    double push = 0;
    double reach = 1;
    for (moving_tip *own = search->tips; own < end; own++) {
        own->direction = own->force == 0 ? 0 : own->direction;
        push += own->direction * own->force;
        reach = fmax(reach, fabs(own->direction) / reach_of(search, own));
    }
    for (moving_tip *own = search->tips; own < end; own++) {
        own->direction /= reach;
    }
    return push > 0;
}

/* While another tip runs, one that cannot be read leaves the last ligament to it. */
static void hold_unread_tips(const front_search *search)
{
    moving_tip *const end = search->tips + search->count;
    bool runs = false;
    for (const moving_tip *own = search->tips; own < end; own++) {
        runs = runs || (own->force > RUNNING_EXCESS && own->reading.trace.rate_error < 1);
    }
    for (moving_tip *own = search->tips; runs && own < end; own++) {
        own->force = own->force > 0 && ends_ligament(search, own) ? 0 : own->force;
    }
}

/* In a steady state, as of a peel test under a force, a crack runs far on an excess that only fine
 * elements can tell from 0. So it pauses where those end, and a small mesh follows it in
 * stages, under all but the same load. */
static bool pauses(const front_search *search, const moving_tip *own)
{
    const model *meshed = search->work->meshed;
    return search->work->may_pause && own->force > search->work->front_tolerance &&
           own->force < 8 * tip_needs_allowed(meshed) &&
           tip_travel(&meshed->paths, search->before, search->now, own->tip) >
               meshed->paths.elements[own->tip.element].length &&
           tip_needs_more_room(meshed, own->tip, own->reading.trace.rate_error);
}

/* The largest force that is left, and the largest excess. */
static double unbalance(front_search *search, double *foremost)
{
    double largest = 0;
    *foremost = 0;
    hold_unread_tips(search);
    search->work->has_paused = false;
    for (moving_tip *own = search->tips; own < search->tips + search->count; own++) {
        own->force = only_advances(search) ? fmax(own->force, 0) : own->force;
        if (search->overshoots >= ROUGH_AFTER &&
            fabs(own->force) < fmin(own->reading.trace.rate_error, ROUGHEST_RATE)) {
            own->force = 0;
        }
        if (pauses(search, own)) {
            search->work->has_paused = true;
            continue;
        }
        largest = fmax(largest, fabs(own->force));
        *foremost = fmax(*foremost, own->force);
    }
    return largest;
}

/* Gives up a step that is bound to be solved again. */
static ecbem_status check_prospects(const front_search *search)
{
    const assembled_model *work = search->work;
    bool is_unstable = false;
    for (const moving_tip *own = search->tips; own < search->tips + search->count; own++) {
        is_unstable = is_unstable || (own->force > 0 && own->reading.slope > 0);
    }
    if (work->stops_at_onset || (is_unstable && isfinite(work->most_unstable) &&
                                 damage_dissipation(work->dofs, &search->before->state, &work->path,
                                                    &search->now->state) > work->most_unstable)) {
        return FAIL(search->why, ECBEM_NO_CONVERGENCE, "a crack starts to run within the step");
    }
    return ECBEM_OK;
}

static ecbem_status descend(front_search *search)
{
    TRY(check_prospects(search));
    if (!find_direction(search)) {
        search->remembered = 0;
        search->overshoots++;
        (void)find_direction(search);
    }
    TRY(search_line(search));
    remember(search);
    search->urgency *= only_advances(search) && search->urgency < 1e9 ? 1.5 : 1;
    return ECBEM_OK;
}

static ecbem_status settle(front_search *search)
{
    assembled_model *work = search->work;
    /* Each tip crosses an element in a few rounds, and each node can start a crack. */
    const size_t most_rounds = 1000 + 20 * work->dofs->damage_count;
    search->is_stale = true;
    for (size_t round = 0; round < most_rounds; round++) {
        TRY(search->is_stale ? list_tips(search) : ECBEM_OK);
        double foremost;
        const bool is_at_rest = unbalance(search, &foremost) <= work->front_tolerance;
        const double nucleus = nucleation_drive(work, search->now, !is_at_rest);
        if (nucleus > 1 && (is_at_rest || log(nucleus) > foremost)) {
            nucleation_break(work, search->before, nucleus, search->now);
            TRY(ama_alternate(work, search->before, search->now, search->why));
            search->is_stale = true;
        } else if (!is_at_rest) {
            TRY(descend(search));
            search->overshoots = round > most_rounds / 2 ? PATIENCE : search->overshoots;
        } else {
            bool has_woken;
            TRY(wake_tips(search, &has_woken));
            if (!has_woken) {
                return ECBEM_OK;
            }
        }
    }
    return FAIL(search->why, ECBEM_NO_CONVERGENCE,
                "the cracks did not come to rest; take shorter steps, or try another tolerance");
}

static ecbem_status hand_over(const front_search *search, arena *pool, read_tips *rested)
{
    TRY_ALLOCATE(search->why, pool, rested->at, search->count);
    for (rested->count = 0; rested->count < search->count; rested->count++) {
        const moving_tip *own = &search->tips[rested->count];
        rested->at[rested->count] = (read_tip){own->tip, own->reading};
    }
    return ECBEM_OK;
}

ecbem_status front_search_run(assembled_model *work, const snapshot *before, snapshot *now,
                              arena *pool, read_tips *rested, message *why)
{
    front_search search = {.work = work, .before = before, .now = now, .why = why, .urgency = 1};
    search.usual_slope = forecast_tips(work, before, now);
    TRY(ama_alternate(work, before, now, why));
    search.magnitude = work->contact.largest;
    ecbem_status status = settle(&search);
    status = status == ECBEM_OK ? hand_over(&search, pool, rested) : status;
    arena_free(&search.scratch);
    return status;
}
