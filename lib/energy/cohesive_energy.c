#include "energy/cohesive_energy.h"

#include "interface/cohesive_element.h"

void cohesive_store(const interface *bond, const interface_state *before, snapshot *now)
{
    for (size_t index = 0; index < bond->surface.element_count; index++) {
        const point_pairs separations = cohesive_separations(bond, index, now->state.x);
        const point_pairs springs = cohesive_springs(
            bond, index, &separations, now->state.point_integrity, before->point_integrity);
        for (size_t q = 0; q < COHESIVE_POINTS; q++) {
            const double *own = separations.at[q];
            now->quantities[ECBEM_ENERGY_ADHESIVE_NORMAL] += springs.at[q][0] * own[0] * own[0] / 2;
            now->quantities[ECBEM_ENERGY_ADHESIVE_TANGENTIAL] +=
                springs.at[q][1] * own[1] * own[1] / 2;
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
        const double part = spend(way, separation_at(way, 1, k), separation_at(way, 1, k + 1),
                                  integrity_at(way, 1, k), fmax(next, integrity));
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
