#include "stepping/front_search.h"

#include "fracture/forecast.h"
#include "fracture/nucleation.h"
#include "fracture/path_walk.h"

#include "stepping/ama.h"

#include <string.h>

enum {
    REMEMBERED_STEPS = 6,
    MOST_LINE_TRIALS = 8,
    /* After so many overshoots the rates are taken to be rough. A tip then rests within the error
     * of its rate, and after more of them tips only advance. */
    ROUGH_AFTER = 5,
    PATIENCE = 30
};

/* A line search ends when the excess along it has fallen to this share. */
static const double LINE_ACCURACY = 0.2;
/* A tip with less excess is read again only when the others have come to rest. */
static const double DORMANT_EXCESS = -2;
static const double ROUGHEST_RATE = 0.01;

typedef struct moving_tip {
    crack_tip tip;
    tip_reading reading;
    double force;     /* its excess, or 0 if it cannot move that way */
    double direction; /* of the line search */
    double travel;    /* along that line so far */
    double start_force;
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
    bool has_missed;    /* the reading of a dormant tip */
} front_search;

static bool only_advances(const front_search *search)
{
    return search->overshoots >= PATIENCE;
}

static ecbem_status take_reading(const front_search *search, moving_tip *own)
{
    TRY(release_rate_read(search->work, search->now, own->tip, &own->reading, search->why));
    own->reading.slope = own->reading.slope == 0 ? search->usual_slope : own->reading.slope;
    const bool may_retreat =
        !only_advances(search) && tip_can_retreat(search->work, &search->now->state, own->tip);
    own->force = own->reading.excess > 0 || may_retreat ? own->reading.excess : 0;
    return ECBEM_OK;
}

static ecbem_status list_tips(front_search *search)
{
    const crack_paths *paths = search->work->paths;
    search->count = search->remembered = 0;
    search->is_stale = search->has_missed = false;
    for (crack_tip tip = {0, 0}; tip_find(paths, &search->now->state, &tip);
         tip = tip_following(tip)) {
        if (tip_is_sharp(paths, tip)) {
            TRY_GROW(search->why, &search->scratch, search->tips, search->count + 1);
            search->tips[search->count] = (moving_tip){.tip = tip};
            TRY(take_reading(search, &search->tips[search->count++]));
        }
    }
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
        const bool is_dormant =
            own->reading.excess < DORMANT_EXCESS && own->force == 0 && own->direction == 0;
        search->has_missed = search->has_missed || is_dormant;
        TRY(is_dormant ? ECBEM_OK : take_reading(search, own));
        *push += own->direction * own->force;
    }
    return ECBEM_OK;
}

/* The excess jumps between two lengths, as on a mesh that is far too coarse. The tips stay on the
 * side of the jump that stops them. */
static ecbem_status rest_at_jump(front_search *search, const double lengths[2])
{
    double advance = 0;
    double push;
    for (const moving_tip *own = search->tips; own < search->tips + search->count; own++) {
        advance += own->direction * fabs(own->start_force);
    }
    TRY(try_length(search, lengths[advance > 0], &push));
    for (moving_tip *own = search->tips; !search->is_stale && own < search->tips + search->count;
         own++) {
        if (own->force < 0 && own->direction * advance > 0) {
            tip_bar_retreat(search->work, &search->now->state, own->tip);
            own->force = 0;
        }
    }
    return ECBEM_OK;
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
    TRY(try_length(search, 1, &pushes[1]));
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
        curvature += own->steps[0] * own->falls[0];
    }
    search->remembered = curvature > 0 && !only_advances(search)
                             ? smaller(search->remembered + 1, REMEMBERED_STEPS)
                             : 0;
}

/* Newton's step for each tip alone, with a viscosity that holds all within their elements. */
static void scale_by_slopes(const front_search *search)
{
    moving_tip *const end = search->tips + search->count;
    double viscosity = 0;
    for (const moving_tip *own = search->tips; own < end; own++) {
        viscosity = fmax(viscosity, fabs(own->force) / tip_reach(search->work->paths, own->tip));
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
        reach = fmax(reach, fabs(own->direction) / tip_reach(search->work->paths, own->tip));
    }
    for (moving_tip *own = search->tips; own < end; own++) {
        own->direction /= reach;
    }
    return push > 0;
}

/* The largest force that is left, and the largest excess. */
static double unbalance(front_search *search, double *foremost)
{
    double largest = 0;
    *foremost = 0;
    for (moving_tip *own = search->tips; own < search->tips + search->count; own++) {
        own->force = only_advances(search) ? fmax(own->force, 0) : own->force;
        if (search->overshoots >= ROUGH_AFTER &&
            fabs(own->force) < fmin(own->reading.trace.rate_error, ROUGHEST_RATE)) {
            own->force = 0;
        }
        largest = fmax(largest, fabs(own->force));
        *foremost = fmax(*foremost, own->force);
    }
    return largest;
}

static ecbem_status descend(front_search *search)
{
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
        if (search->is_stale) {

            TRY(list_tips(search));
        }
        double foremost;
        const bool is_at_rest = unbalance(search, &foremost) <= work->front_tolerance;
        const double nucleus = nucleation_drive(work, search->now);
        if (nucleus > 1 && (is_at_rest || log(nucleus) > foremost)) {
            nucleation_break(work, search->before, nucleus, search->now);
            TRY(ama_alternate(work, search->before, search->now, search->why));
            search->is_stale = true;
        } else if (!is_at_rest) {
            TRY(descend(search));
            search->overshoots = round > most_rounds / 2 ? PATIENCE : search->overshoots;
        } else if (search->has_missed) {
            search->is_stale = true;
        } else {
            return ECBEM_OK;
        }
    }
    return FAIL(search->why, ECBEM_NO_CONVERGENCE, "the cracks did not come to rest");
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
