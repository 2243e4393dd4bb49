/* Singular and nearly singular integrals. Each lane takes a Gauss point. */
#include "bem/vector/moments.h"

/* Division stops at panels that rounding blurs. */
static const double SHORTEST_PANEL = 0x1p-40;
static const double SHORTEST_TIP = 0x1p-16;
/* Panels this close for their length, or that meet at this angle, lie all but on each other. */
static const double NARROW = 0x1p-7;

typedef struct integral {
    const kernel *green;
    const quadrature *rules;
    size_t order;
    size_t tests;
    moment_sums *sums;
} integral;

static panel half_of(const integral *task, const panel *whole, size_t which)
{
    return panel_part(task->green, whole, which == 0 ? -0.5 : 0.5, 0.5);
}

/* Adds one pair of points a lane: parameter s on the target, and t on the source. The weight is
 * that of the elements' parameters. */
static void add_pairs(const integral *task, const panel *target, const panel *source, lanes s,
                      lanes t, lanes weight, lanes log_shift)
{
    points own[MAX_NODES];
    points terms[MAX_NODES];
    spread_terms(target, (point){0, 0}, own);
    spread_terms(source, panel_offset(target, source), terms);
    lanes values[INTEGRANDS];
    integrands_at(task->green, points_subtract(position_at(terms, t), position_at(own, s)),
                  velocity_at(terms, source->half, t), &values);
    values[0] += log_shift;
    lanes tests[MAX_NODES];
    lanes trials[MAX_NODES];
    legendre_at(target, s, weight, tests);
    legendre_at(source, t, lanes_all(1), trials);
    for (size_t a = 0; a < task->tests; a++) {
        for (size_t b = 0; b <= task->order; b++) {
            const lanes both = tests[a] * trials[b];
            for (size_t k = 0; k < INTEGRANDS; k++) {
                task->sums->at[a][k][b] += both * values[k];
            }
        }
    }
}

static const regular_rule *whole_vectors(const integral *task, size_t *count)
{
    *count = (smaller(*count, MOST_POINTS) + LANES - 1) / LANES * LANES;
    return &task->rules->regular[*count];
}

static void place_sources(const regular_rule *rule, const panel *target, const panel *source,
                          double moments[MOST_POINTS][MAX_NODES], source_points *placed)
{
    points terms[MAX_NODES];
    spread_terms(source, panel_offset(target, source), terms);
    for (size_t i = 0; i < placed->count; i++) {
        placed->positions[i] = position_at(terms, lanes_all(rule->points[i]));
        placed->velocities[i] = velocity_at(terms, source->half, lanes_all(rule->points[i]));
        double legendre[MAX_NODES];
        quadrature_legendre(source->middle + source->half * rule->points[i], legendre);
        for (size_t b = 0; b < MAX_NODES; b++) {
            moments[i][b] = source->half * rule->weights[i] * legendre[b];
        }
    }
    placed->moments = (const double(*)[MAX_NODES])moments;
}

static void add_product_rule(const integral *task, const panel *target, const panel *source,
                             size_t counts[2])
{
    double moments[MOST_POINTS][MAX_NODES];
    source_points placed;
    placed.count = smaller(counts[1], MOST_POINTS);
    place_sources(&task->rules->regular[placed.count], target, source, moments, &placed);
    const regular_rule *rule = whole_vectors(task, &counts[0]);
    points own[MAX_NODES];
    spread_terms(target, (point){0, 0}, own);
    for (size_t i = 0; i < counts[0]; i += LANES) {
        const lanes s = lanes_load(rule->points + i);
        lanes values[MOST_POINTS][INTEGRANDS];
        begin_source(task->green, position_at(own, s), &placed, values);
        finish_integrands(task->green, placed.count, values);
        lanes weights[MAX_NODES];
        legendre_at(target, s, target->half * lanes_load(rule->weights + i), weights);
        if (task->order == 1) {
            add_source(1, 1, weights, &placed, values, task->sums);
        } else if (task->order == 2) {
            add_source(2, 2, weights, &placed, values, task->sums);
        } else {
            add_source(3, 3, weights, &placed, values, task->sums);
        }
    }
}

/* The point `target`, which counts `weight` times. */
static void add_point_apart(const integral *task, const panel *target, double weight,
                            const panel *source)
{
    size_t counts[2];
    quadrature_point_counts(task->rules, task->green, target, source, counts);
    if (counts[1] > MOST_POINTS && source->half > SHORTEST_PANEL) {
        for (size_t which = 0; which < 2; which++) {
            const panel part = half_of(task, source, which);
            add_point_apart(task, target, weight, &part);
        }
        return;
    }
    const regular_rule *rule = whole_vectors(task, &counts[1]);
    for (size_t i = 0; i < counts[1]; i += LANES) {
        add_pairs(task, target, source, lanes_all(0), lanes_load(rule->points + i),
                  weight * source->half * lanes_load(rule->weights + i), lanes_all(0));
    }
}

/* Across a narrow gap, point by point. The integral over a source that is all but straight is
 * smooth along the target, except near the ends of the source. */
static void add_across_gap(const integral *task, const panel *target, const panel *source)
{
    size_t count = 0;
    for (size_t end = 0; end < 2; end++) {
        const panel tip = panel_part(task->green, source, end == 0 ? -1 : 1, 0);
        size_t counts[2];
        quadrature_point_counts(task->rules, task->green, target, &tip, counts);
        count = larger(count, counts[0] + task->order);
    }
    if (count > MOST_POINTS && target->half > SHORTEST_PANEL) {
        for (size_t which = 0; which < 2; which++) {
            const panel part = half_of(task, target, which);
            add_across_gap(task, &part, source);
        }
        return;
    }
    count = smaller(count, MOST_POINTS);
    const regular_rule *rule = &task->rules->regular[count];
    for (size_t i = 0; i < count; i++) {
        const panel at = panel_part(task->green, target, rule->points[i], 0);
        add_point_apart(task, &at, target->half * rule->weights[i], source);
    }
}

static size_t curvature_level(const integral *task, const panel *target, const panel *source)
{
    return larger(quadrature_radial_level(task->rules, task->green, target),
                  quadrature_radial_level(task->rules, task->green, source));
}

static bool is_narrow(const integral *task, const panel *target, const panel *source)
{
    const double gap = panel_gap(task->green, 0, target, source) + panel_bulge(target, 0, 1) +
                       panel_bulge(source, 0, 1);
    return gap < NARROW * fmin(target->sizes[0][0], source->sizes[0][0]) &&
           curvature_level(task, target, source) < RADIAL_RULES - 1;
}

/* Panels that do not touch: halves the larger until Gauss rules serve. */
static void add_apart(const integral *task, const panel *target, const panel *source)
{
    size_t counts[2];
    quadrature_point_counts(task->rules, task->green, target, source, counts);
    const bool divides_target =
        counts[0] > MOST_POINTS &&
        (counts[1] <= MOST_POINTS || target->sizes[0][0] > source->sizes[0][0]);
    const panel *divided = divides_target ? target : source;
    if (larger(counts[0], counts[1]) <= MOST_POINTS || divided->half < SHORTEST_PANEL) {
        add_product_rule(task, target, source, counts);
    } else if (is_narrow(task, target, source)) {
        add_across_gap(task, target, source);
    } else {
        for (size_t which = 0; which < 2; which++) {
            const panel part = half_of(task, divided, which);
            add_apart(task, divides_target ? &part : target, divides_target ? source : &part);
        }
    }
}

/* An element against itself, with rho = |s - t|. */
static void add_coincident(const integral *task, const panel *piece)
{
    const size_t level = quadrature_radial_level(task->rules, task->green, piece);
    const radial_rule *radial = &task->rules->radial[level];
    const size_t count = level == 0 ? task->order + 1 : radial->count;
    const regular_rule *few = &task->rules->regular[task->order + 1];
    for (size_t j = 0; j < count; j++) {
        const double along = level == 0 ? (1 + few->points[j]) / 2 : radial->points[j];
        const double share = level == 0 ? few->weights[j] : radial->weights[j];
        for (size_t i = 0; i < radial->count; i += LANES) {
            const lanes rho = lanes_load(radial->points + i);
            const lanes shift = lanes_load(radial->log_shifts + i);
            const lanes weight = share * (1 - rho) * lanes_load(radial->weights + i);
            const lanes behind = 2 * along * (1 - rho) - 1;
            add_pairs(task, piece, piece, behind + 2 * rho, behind, weight, shift);
            add_pairs(task, piece, piece, behind, behind + 2 * rho, weight, shift);
        }
    }
}

/* Two panels whose parameters both start at the point that they share. In Duffy's triangle the
 * panel `leader` is at the distance rho from there, and the other at eta rho. */
typedef struct triangle {
    const panel *pair; /* the target, then the source */
    size_t leader;
    size_t level;
} triangle;

/* A sharp corner, or a leader much shorter than its neighbour, is nearly singular in eta. */
static size_t count_along_eta(const integral *task, const triangle *corner, double from, double to)
{
    static const double probes[] = {1, 0.5, 0.01};
    size_t most = 0;
    for (size_t i = 0; i < (corner->level == 0 ? 1 : sizeof probes / sizeof *probes); i++) {
        const double rho = probes[i];
        const panel tip = panel_part(task->green, &corner->pair[corner->leader], 2 * rho - 1, 0);
        const panel part = panel_part(task->green, &corner->pair[1 - corner->leader],
                                      rho * (from + to) - 1, rho * (to - from));
        size_t counts[2];
        quadrature_point_counts(task->rules, task->green, &tip, &part, counts);
        most = larger(most, counts[1]);
    }
    return most;
}

static void add_triangle(const integral *task, const triangle *corner, double from, double to)
{
    const size_t needed = count_along_eta(task, corner, from, to);
    if (needed > MOST_POINTS && to - from > (corner->level == 0 ? SHORTEST_PANEL : SHORTEST_TIP)) {
        add_triangle(task, corner, from, (from + to) / 2);
        add_triangle(task, corner, (from + to) / 2, to);
        return;
    }
    const size_t count = smaller(needed, MOST_POINTS);
    const regular_rule *rule = &task->rules->regular[count];
    const bool curved_and_close = corner->level > 0 && to - from < 0.25;
    const radial_rule *radial =
        &task->rules->radial[curved_and_close ? RADIAL_RULES - 1 : corner->level];
    const panel *pair = corner->pair;
    const double area = fabs(pair[0].half * pair[1].half) * (to - from);
    for (size_t j = 0; j < count; j++) {
        const double eta = from + (to - from) * (1 + rule->points[j]) / 2;
        for (size_t i = 0; i < radial->count; i += LANES) {
            const lanes rho = lanes_load(radial->points + i);
            const lanes at[2] = {2 * rho - 1, 2 * eta * rho - 1};
            add_pairs(task, &pair[0], &pair[1], at[corner->leader], at[1 - corner->leader],
                      area * rule->weights[j] * rho * lanes_load(radial->weights + i),
                      lanes_load(radial->log_shifts + i));
        }
    }
}

/* Curved panels that leave their common point in all but one direction. */
static bool is_cusp(const panel pair[2])
{
    point directions[2];
    for (size_t k = 0; k < 2; k++) {
        const point *terms = pair[k].terms;
        directions[k] = point_unit(point_add(
            terms[1], point_subtract(point_scale(3, terms[3]), point_scale(2, terms[2]))));
    }
    return point_distance(directions[0], directions[1]) < NARROW;
}

static void add_touching(const integral *task, const panel *target, const panel *source,
                         bool source_follows)
{
    const panel pair[2] = {panel_part(task->green, target, 0, source_follows ? -1 : 1),
                           panel_part(task->green, source, 0, source_follows ? 1 : -1)};
    const size_t level = curvature_level(task, target, source);
    if (level == 0 || target->half < SHORTEST_TIP || !is_cusp(pair)) {
        for (size_t leader = 0; leader < 2; leader++) {
            add_triangle(task, &(triangle){pair, leader, level}, 0, 1);
        }
        return;
    }
    const size_t near = source_follows ? 1 : 0;
    const panel tips[2] = {half_of(task, target, near), half_of(task, source, 1 - near)};
    const panel rests[2] = {half_of(task, target, 1 - near), half_of(task, source, near)};
    add_touching(task, &tips[0], &tips[1], source_follows);
    add_apart(task, &tips[0], &rests[1]);
    add_apart(task, &rests[0], source);
}

void add_close_element(const integration_mesh *layout, size_t target, size_t source,
                       moment_sums *sums)
{
    const size_t order = layout->mesh->order;
    const integral task = {&layout->green, layout->rules, order, order, sums};
    const element *own = &layout->mesh->elements[target];
    const panel *panels = layout->panels;
    if (source == target) {
        add_coincident(&task, &panels[target]);
    } else if (source == own->next && source == own->previous) {
        for (size_t which = 0; which < 2; which++) {
            const panel part = half_of(&task, &panels[source], which);
            add_touching(&task, &panels[target], &part, which == 0);
        }
    } else if (source == own->next || source == own->previous) {
        add_touching(&task, &panels[target], &panels[source], source == own->next);
    } else {
        add_apart(&task, &panels[target], &panels[source]);
    }
}

/* The straight `source` holds the target at its parameter `from`. Integrates up to `to`. */
static void add_ray(const integral *task, const panel *source, double from, double to)
{
    const panel target = panel_part(task->green, source, from, 0);
    const radial_rule *radial = &task->rules->radial[0];
    for (size_t i = 0; from != to && i < radial->count; i += LANES) {
        add_pairs(task, &target, source, lanes_all(0),
                  from + (to - from) * lanes_load(radial->points + i),
                  fabs(to - from) / 2 * lanes_load(radial->weights + i),
                  lanes_load(radial->log_shifts + i));
    }
}

void add_close_point(const integration_mesh *layout, collocation_point target, size_t source,
                     moment_sums *sums)
{
    const integral task = {&layout->green, layout->rules, 1, 1, sums};
    const panel *piece = &layout->panels[source];
    const double x = 2 * target.t - 1;
    if (source == target.element) {
        add_ray(&task, piece, x, -1);
        add_ray(&task, piece, x, 1);
    } else if (target.t == 0 && source == layout->mesh->elements[target.element].previous) {
        add_ray(&task, piece, 1, -1);
    } else {
        const panel tip = panel_part(task.green, &layout->panels[target.element], x, 0);
        add_point_apart(&task, &tip, 1, piece);
    }
}
