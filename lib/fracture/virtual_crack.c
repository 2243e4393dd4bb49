#include "fracture/virtual_crack.h"

#include "fracture/crack_faces.h"
#include "linear/triangular.h"
#include "model/paths/bimaterial.h"

enum {
    /* Contact is followed in so many more elements: one behind the span, two ahead of it, and
     * those over which the place where the faces close again moves. */
    WATCHED_ELEMENTS = 3 + MOST_SPANNED + 1,
    FARTHEST_CLOSURE = 32, /* elements ahead; beyond that the virtual advance is small beside it */
    MOST_NODES = (MOST_SPANNED + WATCHED_ELEMENTS) * MAX_NODES,
    MOST_ROWS = MOST_NODES + MOST_SPANNED * MAX_NODES,
    CONTACT_ROUNDS = 8
};

/* Beside the bodies, a spring this stiff is rigid, and contact adds nothing to it. */
static const double RIGID = 1e4;
/* A share of the largest scaled jump or force, below which faces neither open nor close. */
static const double CONTACT_NOISE = 1e-9;

/* Of a sum of a few weights. */
static const double ROUNDING = 1e-14;

typedef struct window_node {
    const interface *bond;
    size_t node;
    bool is_spanned;
    double areas[MOST_SPANNED + 1]; /* that are bonded, with the tip at each end */
    size_t rows[2];                 /* a node that is only watched has no row for sliding */
    /* Per area. The shear traction of the bond is tangent x + offset. */
    double stiffness[2];
    double tangent;
    double offset;
    double friction; /* the traction on the area that is not bonded */
} window_node;

typedef struct window {
    const assembled_model *work;
    const snapshot *now;
    size_t count;
    window_node nodes[MOST_NODES];
    size_t row_count;
    size_t dofs[MOST_ROWS];
    matrix x_response; /* to the offsets of their present laws */
    matrix f_response;
    double noise;
    const window_node *ahead; /* the first whole node */
    double load[2];           /* on the faces, up to the tip */
    size_t load_end;          /* of the span, where that is now */
} window;

typedef struct window_state {
    double areas[MOST_NODES];
    bool is_closed[MOST_NODES];
    double x[MOST_ROWS];
    double f[MOST_ROWS];
} window_state;

static window_node *find_or_add(window *near, const interface *bond, size_t node)
{
    for (size_t k = near->count; k-- > 0;) {
        if (near->nodes[k].bond == bond && near->nodes[k].node == node) {
            return &near->nodes[k];
        }
    }
    near->nodes[near->count] = (window_node){.bond = bond, .node = node};
    return &near->nodes[near->count++];
}

static void watch(window *near, size_t index)
{
    const crack_paths *paths = near->work->paths;
    for (size_t k = 0; index != NONE && k <= paths->order; k++) {
        find_or_add(near, paths->elements[index].bond, paths->elements[index].nodes[k]);
    }
}

static bool has_closed_node(const window *near, const path_element *piece)
{
    bool is_closed = false;
    for (size_t k = 0; k <= near->work->paths->order; k++) {
        is_closed =
            is_closed || near->now->state.x[interface_node_dof(piece->bond, piece->nodes[k])] <= 0;
    }
    return is_closed;
}

/* A soft adhesive is open for some way ahead of a tip, and the end of that moves with the tip. */
static void watch_closure(window *near, const crack_span *span)
{
    const path_element *elements = near->work->paths->elements;
    size_t index = span->elements[span->present];
    if (elements[index].bond->glue.is_compressible) {
        return;
    }
    for (size_t k = 0; !has_closed_node(near, &elements[index]); k++) {
        index = elements[index].next;
        if (index == NONE || k == FARTHEST_CLOSURE) {
            return;
        }
    }
    for (size_t k = 0; k < span->present && elements[index].previous != NONE; k++) {
        index = elements[index].previous;
    }
    for (size_t k = 0; k <= span->count && index != NONE; k++, index = elements[index].next) {
        watch(near, index);
    }
}

static void gather_nodes(window *near, const crack_span *span)
{
    const crack_paths *paths = near->work->paths;
    for (size_t s = 0; s <= span->count; s++) {
        const path_element *piece = &paths->elements[span->elements[s]];
        for (size_t k = 0; k <= paths->order; k++) {
            window_node *at = find_or_add(near, piece->bond, piece->nodes[k]);
            at->is_spanned = at->is_spanned || s < span->count;
            for (size_t end = 0; end <= s; end++) {
                at->areas[end] += piece->weights[k];
            }
        }
    }
    watch(near, paths->elements[span->elements[span->count]].next);
    watch(near, paths->elements[span->elements[0]].previous);
    watch_closure(near, span);
    for (window_node *at = near->nodes; at < near->nodes + near->count; at++) {
        for (size_t c = 0; c < (at->is_spanned ? 2U : 1U); c++) {
            at->rows[c] = near->row_count;
            near->dofs[near->row_count++] = interface_node_dof(at->bond, at->node) + c;
        }
    }
}

static size_t unknown_of(const window_node *at)
{
    return at->bond->first_damage + at->node;
}

static double weight_of(const window_node *at)
{
    return at->bond->surface.nodes[at->node].weight;
}

static bool is_whole(const window *near, const window_node *at)
{
    const interface_state *state = &near->now->state;
    return state->integrity[unknown_of(at)] > 0 && state->bonded[unknown_of(at)] == 1;
}

/* A node that has lost its bond gets back that of the first whole node ahead. */
static void describe_bond(const window *near, window_node *at)
{
    const window_node *source = is_whole(near, at) ? at : near->ahead;
    const adhesive *glue = &at->bond->glue;
    const double own = at->bond->initial_integrity[at->node];
    const double sound = own > 0 ? own : source->bond->initial_integrity[source->node];
    at->stiffness[0] = sound * glue->normal_stiffness;
    at->stiffness[1] = sound * glue->tangential_stiffness;
    at->tangent = at->stiffness[1];
    const size_t dof = interface_node_dof(source->bond, source->node) + 1;
    if (source->bond == at->bond && near->work->contact.dof_laws[dof].kind == DOF_SLIDER) {
        const law_line line = near->work->contact.linear->lines[dof];
        const double weight = source->bond->damage.weights[source->node];
        at->tangent = line.stiffness / weight;
        at->offset = line.offset / weight;
    }
}

/* Faces that break slide under the friction that their pressure allows, or stick if the shear that
 * the bond carries is less. Those that are broken keep their present traction, and hand it on if
 * they stick. */
static void describe_friction(window *near, stuck_faces stuck)
{
    const interface_state *state = &near->now->state;
    double force = 0;
    double length = 0;
    for (const window_node *at = near->nodes; at < near->nodes + near->count; at++) {
        if (at->is_spanned && state->integrity[unknown_of(at)] > 0) {
            force += state->f[near->dofs[at->rows[1]]];
            length += weight_of(at);
        }
    }
    for (window_node *at = near->nodes; at < near->nodes + near->count; at++) {
        const double *f = state->f + interface_node_dof(at->bond, at->node);
        const double limit = at->bond->glue.friction * fmax(0, -f[0]) / weight_of(at);
        if (state->integrity[unknown_of(at)] == 0) {
            at->friction = f[1] / weight_of(at);
        } else if (stuck.stick) {
            at->friction = stuck.shear - (at == near->nodes ? stuck.surplus / weight_of(at) : 0);
        } else {
            at->friction = copysign(fmin(limit, fabs(force) / length), force);
        }
    }
}

static window_state present_state(window *near)
{
    const interface_state *state = &near->now->state;
    window_state present = {0};
    for (size_t row = 0; row < near->row_count; row++) {
        const double scale = near->work->dofs->scales[near->dofs[row]];
        present.x[row] = state->x[near->dofs[row]];
        present.f[row] = state->f[near->dofs[row]];
        near->noise = fmax(near->noise, CONTACT_NOISE * (fabs(present.x[row]) * scale +
                                                         fabs(present.f[row]) / scale));
    }
    for (size_t k = 0; k < near->count; k++) {
        const window_node *at = &near->nodes[k];
        const law_state own = interface_state_at(at->bond, state, at->node);
        present.is_closed[k] =
            at->bond->glue.is_compressible
                ? own.opening < 0
                : near->work->contact.branches[near->dofs[at->rows[0]]] == BRANCH_HELD;
        present.areas[k] = own.integrity == 0
                               ? 0
                               : at->bond->damage.weights[at->node] * own.shares[1] *
                                     own.integrity / at->bond->initial_integrity[at->node];
    }
    return present;
}

static double normal_spring(const window *near, const window_state *state, size_t k)
{
    const window_node *at = &near->nodes[k];
    return at->is_spanned ? state->areas[k] * at->stiffness[0]
                          : near->work->contact.dof_laws[near->dofs[at->rows[0]]].stiffness;
}

static law_line wanted_line(const window *near, const window_state *state, size_t k, size_t c)
{
    const window_node *at = &near->nodes[k];
    const double area = state->areas[k];
    const double load = at->is_spanned ? (at->areas[near->load_end] - area) * near->load[c] : 0;
    if (c == 1) {
        return (law_line){.stiffness = area * at->tangent,
                          .offset =
                              area * at->offset + (weight_of(at) - area) * at->friction + load};
    }
    const size_t dof = near->dofs[at->rows[0]];
    const double scale = near->work->dofs->scales[dof];
    const double closed = at->bond->glue.is_compressible
                              ? interface_pressed_stiffness(at->bond, at->node)
                          : near->work->dofs->redundant[dof] ? RIGID * scale * scale
                                                             : INFINITY;
    const double spring = normal_spring(near, state, k);
    return state->is_closed[k] ? (law_line){.stiffness = fmax(closed, spring)}
                               : (law_line){.stiffness = spring, .offset = load};
}

static bool is_same(double a, double b)
{
    return a == b || fabs(a - b) <= ROUNDING * fmin(fabs(a), fabs(b));
}

static bool has_line(const window *near, size_t row, law_line wanted)
{
    const law_line own = near->work->contact.linear->lines[near->dofs[row]];
    return own.coupling == 0 && is_same(own.stiffness, wanted.stiffness) &&
           is_same(own.offset, wanted.offset);
}

/* Finds the offsets of the present laws that make them act as the wanted ones. */
static bool solve_lines(const window *near, const window_state *present, window_state *state)
{
    size_t rows[MOST_ROWS];
    law_line lines[MOST_ROWS];
    size_t count = 0;
    for (size_t k = 0; k < near->count; k++) {
        const bool is_spanned = near->nodes[k].is_spanned;
        const size_t changed = is_spanned ? 2 : state->is_closed[k] != present->is_closed[k];
        for (size_t c = 0; c < changed; c++) {
            lines[count] = wanted_line(near, state, k, c);
            rows[count] = near->nodes[k].rows[c];
            count += !has_line(near, rows[count], lines[count]);
        }
    }
    double entries[MOST_ROWS * MOST_ROWS];
    double offsets[MOST_ROWS];
    int pivots[MOST_ROWS];
    const matrix system = matrix_view(entries, count, count);
    /* Each line is of_f f - of_x x = of_f offset, scaled so that rows weigh alike. */
    double of_f[MOST_ROWS];
    double of_x[MOST_ROWS];
    for (size_t i = 0; i < count; i++) {
        const double scale = near->work->dofs->scales[near->dofs[rows[i]]];
        of_f[i] = 1 / (scale + lines[i].stiffness / scale);
        of_x[i] = isinf(lines[i].stiffness) ? scale : of_f[i] * lines[i].stiffness;
        offsets[i] =
            of_x[i] * present->x[rows[i]] + of_f[i] * (lines[i].offset - present->f[rows[i]]);
    }
    for (size_t j = 0; j < count; j++) {
        const double *f = matrix_at(near->f_response, 0, rows[j]);
        const double *x = matrix_at(near->x_response, 0, rows[j]);
        for (size_t i = 0; i < count; i++) {
            *matrix_at(system, i, j) = of_f[i] * f[rows[i]] - of_x[i] * x[rows[i]];
        }
    }
    if (!dense_lu(system, pivots)) {
        return false;
    }
    dense_solve_lu(system, pivots, AS_IS, matrix_view(offsets, count, 1));
    for (size_t row = 0; row < near->row_count; row++) {
        state->x[row] = present->x[row];
        state->f[row] = present->f[row];
    }
    double all[MOST_ROWS] = {0};
    for (size_t j = 0; j < count; j++) {
        all[rows[j]] = offsets[j];
    }
    dense_apply(1, near->x_response, AS_IS, all, 1, state->x);
    dense_apply(1, near->f_response, AS_IS, all, 1, state->f);
    return true;
}

/* True if any face has to open or close. */
static bool switch_contact(const window *near, window_state *state)
{
    bool switches = false;
    for (size_t k = 0; k < near->count; k++) {
        const size_t row = near->nodes[k].rows[0];
        const double scale = near->work->dofs->scales[near->dofs[row]];
        const bool is_wrong = state->is_closed[k] ? state->f[row] > near->noise * scale
                                                  : state->x[row] < -near->noise / scale;
        if (is_wrong && normal_spring(near, state, k) < RIGID * scale * scale) {
            state->is_closed[k] = !state->is_closed[k];
            switches = true;
        }
    }
    return switches;
}

/* `state` comes with a guess of its contact. */
static bool put_tip_at(const window *near, const window_state *present, size_t end,
                       window_state *state)
{
    for (size_t k = 0; k < near->count; k++) {
        state->areas[k] = near->nodes[k].areas[end];
    }
    size_t round = 0;
    do {
        if (!solve_lines(near, present, state)) {
            return false;
        }
    } while (++round < CONTACT_ROUNDS && switch_contact(near, state));
    return true;
}

/* Elastic energy per width that a tip takes between two states. */
typedef struct released {
    double opening;
    double sliding[2]; /* at nodes that are elastic, and at those that yield */
    double area;
    double elastic_area;
    /* Integrals over the area released: of friction and the load in shear, and of the rest. */
    double friction;
    double excess;
} released;

/* The force on a node beyond what it would have if all of it were a face of the crack. */
static double excess_force(const window *near, const window_state *state, size_t k, size_t c)
{
    const window_node *at = &near->nodes[k];
    return state->f[at->rows[c]] -
           (at->is_spanned ? at->areas[near->load_end] * near->load[c] : 0) -
           (c == 1 ? weight_of(at) * at->friction : 0);
}

/* By Betti's theorem, as in virtual crack closure. In shear only the traction above friction
 * counts, and a yielding point stores the share tangent / stiffness of any further work. */
static released release_between(const window *near, const window_state *from,
                                const window_state *to)
{
    released sum = {0};
    double products = 0; /* the integral of friction (friction + 2 excess) */
    for (size_t k = 0; k < near->count; k++) {
        const window_node *at = &near->nodes[k];
        const size_t normal = at->rows[0];
        const double rest = at->is_spanned ? near->load[0] / at->stiffness[0] : 0;
        sum.opening += (excess_force(near, from, k, 0) * (to->x[normal] - rest) -
                        excess_force(near, to, k, 0) * (from->x[normal] - rest)) /
                       2;
        if (!at->is_spanned || from->areas[k] == 0) {
            continue;
        }
        const size_t shear = at->rows[1];
        const double area = from->areas[k] - to->areas[k];
        const double excess = excess_force(near, from, k, 1) / from->areas[k];
        const double rise = excess + at->tangent * (to->x[shear] - from->x[shear]);
        const bool yields = at->tangent < (1 - 1e-9) * at->stiffness[1];
        sum.sliding[yields] += area * excess * rise / (2 * at->stiffness[1]);
        sum.elastic_area += yields ? 0 : area;
        const double friction = at->friction + near->load[1];
        sum.area += area;
        sum.friction += area * friction;
        sum.excess += area * excess;
        products += area * friction * (friction + 2 * excess);
    }
    /* What friction differs from its mean by, as where faces stick, belongs to the excess. */
    const double mean = sum.area > 0 ? sum.friction / sum.area : 0;
    sum.sliding[sum.elastic_area == 0] +=
        (products - mean * (sum.friction + 2 * sum.excess)) / (2 * near->ahead->stiffness[1]);
    return sum;
}

/* With that of the mean friction, as in find_rates(). */
static double total_of(const window *near, released energy)
{
    const double sliding = energy.sliding[0] + energy.sliding[1];
    const double root =
        energy.area > 0 ? energy.friction / sqrt(2 * near->ahead->stiffness[1] * energy.area) : 0;
    return energy.opening + sliding +
           root * (root + 2 * copysign(sqrt(fmax(0, sliding)), energy.excess));
}

/* A plastic zone that is too short for the mesh takes its share of the work all the same. */
static double after_yielding(const window *near, released energy, double friction)
{
    const window_node *at = near->ahead;
    const adhesive *glue = &at->bond->glue;
    if (at->bond->slip.count == 0 || energy.elastic_area <= 0) {
        return energy.sliding[0];
    }
    const law_state own = interface_state_at(at->bond, &near->now->state, at->node);
    const double sense = copysign(1, own.sliding - own.slip);
    const double yield =
        fmax(0, glue->yield_stress + sense * glue->hardening * own.slip - friction);
    const double at_yield = energy.elastic_area * yield * yield / (2 * at->stiffness[1]);
    const double beyond = fmax(0, energy.sliding[0] - at_yield);
    return energy.sliding[0] - beyond * at->stiffness[1] / (at->stiffness[1] + glue->hardening);
}

/* The traction at the tip is that of the faces plus the excess, and its square gives the energy.
 * Between unlike or anisotropic solids one mode can be negative, and the other then takes the net
 * sum. */
static void find_rates(const window *near, released energy, const path_element *piece,
                       const path_element *next, double rates[2])
{
    const double friction = energy.friction / piece->length;
    const double opening = energy.opening / (piece->length + piece->shifts[0] - next->shifts[0]);
    const double sliding = (after_yielding(near, energy, fabs(friction)) + energy.sliding[1]) /
                           (piece->length + piece->shifts[1] - next->shifts[1]);
    const double *stiffness = near->ahead->stiffness;
    const double roots[2] = {
        fmax(0, sqrt(fmax(0, opening + fmin(0, sliding))) + near->load[0] / sqrt(2 * stiffness[0])),
        copysign(sqrt(fmax(0, sliding + fmin(0, opening))), energy.excess) +
            friction / sqrt(2 * stiffness[1])};
    rates[0] = roots[0] * roots[0];
    rates[1] = roots[1] * roots[1];
}

static double double_phase_between(const window *near, const bimaterial *pair,
                                   const window_state *from, const window_state *to, double advance)
{
    double closure[2][2] = {{0}};
    for (size_t k = 0; k < near->count; k++) {
        for (size_t c = 0; near->nodes[k].is_spanned && c < 4; c++) {
            closure[c / 2][c % 2] +=
                excess_force(near, from, k, c / 2) * to->x[near->nodes[k].rows[c % 2]];
        }
    }
    return bimaterial_double_phase(pair, closure, advance);
}

/* The phase is least disturbed by the mesh in a long advance. So it is taken from two that each
 * leave out one end of the span, and is linear in the place. */
static void split_at_length(const window *near, const crack_span *span, const window_state *states,
                            span_release *found)
{
    const path_element *elements = near->work->paths->elements;
    const bimaterial pair =
        bimaterial_at(near->now->meshed, &elements[span->elements[span->present]]);
    if (pair.length == 0) {
        return;
    }
    double ends[MOST_SPANNED + 1] = {0};
    for (size_t s = 0; s < span->count; s++) {
        ends[s + 1] = ends[s] + elements[span->elements[s]].length;
    }
    const size_t skipped = span->count > 2;
    double phases[2];
    double middles[2];
    for (size_t k = 0; k < 2; k++) {
        const size_t first = k * skipped;
        const size_t last = first + span->count - skipped;
        phases[k] = double_phase_between(near, &pair, &states[first], &states[last],
                                         ends[last] - ends[first]);
        middles[k] = (ends[first] + ends[last]) / 2;
    }
    const double slope =
        skipped > 0 ? remainder(phases[1] - phases[0], 2 * M_PI) / (middles[1] - middles[0]) : 0;
    for (size_t s = 0; s < span->count; s++) {
        const double total = found->rates[s][0] + found->rates[s][1];
        const double place = (ends[s] + ends[s + 1]) / 2 - middles[0];
        found->rates[s][1] = total * bimaterial_mode_ratio(&pair, phases[0] + slope * place);
        found->rates[s][0] = total - found->rates[s][1];
    }
}

static bool release_along(window *near, const crack_span *span, span_release *found)
{
    const path_element *elements = near->work->paths->elements;
    const window_state present = present_state(near);
    window_state states[MOST_SPANNED + 1];
    for (size_t end = 0; end <= span->count; end++) {
        states[end] = end == 0 ? present : states[end - 1];
        if (!put_tip_at(near, &present, end, &states[end])) {
            return false;
        }
    }
    for (size_t s = 0; s < span->count; s++) {
        const released energy = release_between(near, &states[s], &states[s + 1]);
        find_rates(near, energy, &elements[span->elements[s]], &elements[span->elements[s + 1]],
                   found->rates[s]);
        if (s == span->present) {
            found->share = total_of(near, release_between(near, &states[s], &present)) /
                           total_of(near, energy);
        }
    }
    /* Faces that touch are in mode II at any length. */
    if (near->ahead->bond->glue.is_rigid && !states[span->count].is_closed[1]) {
        split_at_length(near, span, states, found);
    }
    return true;
}

ecbem_status virtual_crack_release(assembled_model *work, const snapshot *now, crack_tip tip,
                                   const crack_span *span, span_release *found, bool *is_regular,
                                   message *why)
{
    double x_entries[MOST_ROWS * MOST_ROWS];
    double f_entries[MOST_ROWS * MOST_ROWS];
    window near = {.work = work, .now = now, .load_end = span->present};
    crack_faces_load(now, tip, near.load);
    gather_nodes(&near, span);
    const path_element *piece = &work->paths->elements[tip.element];
    near.ahead = find_or_add(&near, piece->bond, piece->nodes[tip.local]);
    while (!is_whole(&near, near.ahead)) {
        near.ahead++;
    }
    for (size_t k = 0; k < near.count; k++) {
        describe_bond(&near, &near.nodes[k]);
    }
    const stuck_faces behind = crack_faces_find_stuck(work, now, tip);
    describe_friction(&near, behind);
    near.x_response = matrix_view(x_entries, near.row_count, near.row_count);
    near.f_response = matrix_view(f_entries, near.row_count, near.row_count);
    TRY(crack_faces_respond(work, now, tip, behind, near.dofs, near.x_response, near.f_response,
                            why));
    *is_regular = release_along(&near, span, found);
    return ECBEM_OK;
}
