#include "energy/cohesive_energy.h"

#include "interface/cohesive_element.h"
#include "interface/user/user_points.h"

/* Of the stored energy. An elastic point must seem to dissipate nothing at all. */
static const double ROUNDING = 1e-13;

/* What a user law stores beyond half of traction times separation goes to the modes by their shares
 * of that. */
static void add_surplus(const interface *bond, const interface_state *state, size_t index,
                        const double separation[2], double stored[2])
{
    const double *record = user_record(bond, state, index);
    const double halves[2] = {record[RECORD_TRACTION] * fmax(separation[0], 0) / 2,
                              record[RECORD_TRACTION + 1] * separation[1] / 2};
    const double surplus =
        bond->gauss.weights[index] * (record[RECORD_STORED] - halves[0] - halves[1]);
    const double share = halves[1] == 0 ? 0 : fabs(halves[1]) / (fabs(halves[0]) + fabs(halves[1]));
    stored[0] += (1 - share) * surplus;
    stored[1] += share * surplus;
}

void cohesive_store(const interface *bond, const interface_state *before, snapshot *now)
{
    double *stored = now->quantities + ECBEM_ENERGY_ADHESIVE_NORMAL;
    for (size_t index = 0; index < bond->surface.element_count; index++) {
        const point_pairs separations = cohesive_separations(bond, index, now->state.x);
        const point_response response =
            cohesive_respond(bond, index, &separations, before, &now->state);
        for (size_t q = 0; q < COHESIVE_POINTS; q++) {
            stored[0] += response.forces.at[q][0] * separations.at[q][0] / 2;
            stored[1] += response.forces.at[q][1] * separations.at[q][1] / 2;
            if (bond->host != NULL) {
                add_surplus(bond, &now->state, COHESIVE_POINTS * index + q, separations.at[q],
                            stored);
            }
        }
        for (size_t k = 0; bond->glue.is_compressible && k <= bond->surface.order; k++) {
            const double opening = fmin(
                0, now->state.x[interface_node_dof(bond, bond->surface.elements[index].nodes[k])]);
            stored[0] += cohesive_cushion(bond, index, k, now->state.point_integrity) * opening *
                         opening / 2;
        }
    }
}

/* Points of one interface, along which the integrity at the end of the step never rises. */
typedef struct descent {
    const interface *bond;
    const interface_state *states[2];
    size_t top;
    size_t count;
    bool is_backward;
} descent;

static size_t point_of(const descent *way, size_t k)
{
    return way->is_backward ? way->top - k : way->top + k;
}

static double integrity_at(const descent *way, size_t state, size_t k)
{
    return way->states[state]->point_integrity[way->bond->first_point + point_of(way, k)];
}

static point separation_at(const descent *way, size_t state, size_t k)
{
    const interface *bond = way->bond;
    const size_t i = point_of(way, k);
    point sum = {0, 0};
    for (size_t local = 0; local <= bond->surface.order; local++) {
        const double *x =
            way->states[state]->x +
            interface_node_dof(bond, bond->surface.elements[i / COHESIVE_POINTS].nodes[local]);
        sum = point_add(
            sum, point_scale(bond->gauss.shapes[i % COHESIVE_POINTS][local], (point){x[0], x[1]}));
    }
    return sum;
}

/* At the mode ratio of the mean of two separations. */
static double spend(const descent *way, point first, point second, double from, double to)
{
    const adhesive *glue = &way->bond->glue;
    return from == to ? 0
                      : glue->law->dissipation(
                            glue, adhesive_mode_ratio(glue, first.x + second.x, first.y + second.y),
                            from, to);
}

/* A point that loses integrity follows its old secant up to the line on which it then falls. This
 * is the work between those two and their chord. */
static double work_at_corner(const adhesive *glue, const double *const records[2],
                             const point ends[2], double loss)
{
    const double energy =
        2 * law_driving_energy(glue, (law_state){.opening = ends[1].x, .sliding = ends[1].y});
    const double fall = records[1][RECORD_FALL] * energy;
    /* Along the last separation, in its units. */
    const double start = point_dot(ends[0], ends[1]) / point_dot(ends[1], ends[1]);
    const double heights[2] = {point_dot(user_traction(records[0]), ends[1]),
                               point_dot(user_traction(records[1]), ends[1])};
    const double corner = (heights[1] + fall) / (loss * heights[1] + fall);
    if (!(fall >= 0 && start < corner && corner < 1)) {
        return 0;
    }
    return ((1 - corner) * (heights[1] - heights[0]) + (1 - start) * (1 - corner) * fall) / 2;
}

/* For a user law: the work from one state of a point to that of the same or another, less what is
 * stored. It is exact if the law is bilinear. */
static double spend_between(const descent *way, size_t first_state, size_t first, size_t second)
{
    const interface *bond = way->bond;
    const double *const records[2] = {
        user_record(bond, way->states[first_state], point_of(way, first)),
        user_record(bond, way->states[1], point_of(way, second))};
    point ends[2] = {separation_at(way, first_state, first), separation_at(way, 1, second)};
    ends[0].x = fmax(ends[0].x, 0);
    ends[1].x = fmax(ends[1].x, 0);
    const point mean = point_between(user_traction(records[0]), user_traction(records[1]), 0.5);
    const double loss = integrity_at(way, first_state, first) / integrity_at(way, 1, second);
    double work = point_dot(mean, point_subtract(ends[1], ends[0]));
    if (isinf(loss)) {
        const double reach =
            user_reach_to_break(bond, way->states[first_state], point_of(way, first), ends[0]);
        work = isinf(reach) ? work : fmin(work, reach * point_dot(mean, ends[0]));
    } else if (loss > 1) {
        work += work_at_corner(&bond->glue, records, ends, loss);
    }
    const double stored[2] = {records[0][RECORD_STORED], records[1][RECORD_STORED]};
    const double spent = work + stored[0] - stored[1];
    return fabs(spent) > ROUNDING * (stored[0] + stored[1]) ? spent : 0;
}

/* From point k towards the next, down to `integrity`. */
static double spend_onward(const descent *way, size_t k, double integrity)
{
    const point ends[2] = {separation_at(way, 1, k), separation_at(way, 1, k + 1)};
    const double from = integrity_at(way, 1, k);
    const double part = spend(way, ends[0], ends[1], from, integrity);
    return way->bond->host == NULL || part == 0
               ? part
               : spend_between(way, 1, k, k + 1) * part /
                     spend(way, ends[0], ends[1], from, integrity_at(way, 1, k + 1));
}

/* A point that passes through the states of all the others. */
typedef struct traveller {
    size_t place;
    double energy;
} traveller;

/* What it has dissipated since the top when it is down to `integrity`, which is no higher. */
static double travel_to(const descent *way, traveller *own, double integrity)
{
    if (integrity > integrity_at(way, 1, own->place)) {
        *own = (traveller){0};
    }
    while (integrity < integrity_at(way, 1, own->place)) {
        const size_t k = own->place;
        const double next = integrity_at(way, 1, k + 1);
        const double part = spend_onward(way, k, fmax(next, integrity));
        if (next < integrity) {
            return own->energy + part;
        }
        *own = (traveller){k + 1, own->energy + part};
    }
    return own->energy;
}

static double dissipation_along(const descent *way)
{
    traveller pair[2] = {{0}, {0}};
    double energy = 0;
    for (size_t k = 0; k < way->count; k++) {
        const double old = integrity_at(way, 0, k);
        const double new = integrity_at(way, 1, k);
        if (way->bond->host != NULL && 2 * new > old) {
            energy += way->bond->gauss.weights[point_of(way, k)] * spend_between(way, 0, k, k);
            continue;
        }
        if (!(new < old)) {
            continue;
        }
        /* Its own two separations serve while they differ by less than about a factor of two. */
        const double shown = 2 * new > old ? new : fmin(old, integrity_at(way, 1, 0));
        double own = spend(way, separation_at(way, 0, k), separation_at(way, 1, k), old, shown);
        if (shown > new) {
            own += travel_to(way, &pair[1], new) - travel_to(way, &pair[0], shown);
        }
        energy += way->bond->gauss.weights[point_of(way, k)] * own;
    }
    return energy;
}

/* Where the points from `first` to `last`, which are equally low, pass from one side to the other:
 * at an older crack, or else in their middle. */
static size_t divide_valley(const double *earlier, size_t first, size_t last)
{
    for (size_t i = first; i <= last; i++) {
        if (earlier[i] == 0) {
            return i;
        }
    }
    return (first + last) / 2;
}

double cohesive_dissipation(const interface *bond, const interface_state *before,
                            const interface_state *after)
{
    const double *integrity = after->point_integrity + bond->first_point;
    const size_t count = bond->gauss.count;
    double energy = 0;
    for (size_t top = 0, end = 0; top < count; top = ++end) {
        size_t first = top;
        for (; end + 1 < count && integrity[end + 1] <= integrity[end]; end++) {
            first = integrity[end + 1] < integrity[end] ? end + 1 : first;
        }
        const size_t last = end;
        while (end + 1 < count && integrity[end + 1] > integrity[end]) {
            end++;
        }
        const size_t middle =
            first == top && end > last ? top
            : end == last              ? last + 1
                          : divide_valley(before->point_integrity + bond->first_point, first, last);
        energy += dissipation_along(&(descent){bond, {before, after}, top, middle - top, false}) +
                  dissipation_along(&(descent){bond, {before, after}, end, end + 1 - middle, true});
    }
    return energy;
}
