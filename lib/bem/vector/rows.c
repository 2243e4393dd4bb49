/* Rows of moments. Most sources are far from the target, and each lane takes one of those. */
#include "bem/vector/moments.h"

typedef struct row_target {
    const integration_mesh *layout;
    collocation_point where; /* an element leaves t unused */
    panel piece;
    /* For each rule and plane: the least distance from the target's middle to a source. */
    double reaches[MOST_FAR_POINTS + 1][2];
} row_target;

/* The Gauss points that each lane needs, on the target and on the source. */
SPECIALISED void count_points(const row_target *target, size_t first, points offset,
                              double counts[2][LANES])
{
    const integration_mesh *layout = target->layout;
    const quadrature *rules = layout->rules;
    const lanes one = lanes_all(1);
    lanes most[2] = {0};
    for (size_t plane = 0; plane < layout->green.plane_count; plane++) {
        const points z = points_mapped(&layout->green, plane, offset);
        const lanes distance = lanes_sqrt(z.x * z.x + z.y * z.y);
        lanes sizes[MAX_ORDER];
        for (size_t k = 0; k < MAX_ORDER; k++) {
            sizes[k] = lanes_load(layout->sizes[plane][k] + first);
        }
        const lanes rooms[2] = {distance - (sizes[0] + sizes[1] + sizes[2]),
                                distance - panel_reach(&target->piece, plane, 1)};
        lanes needed[2] = {lanes_all((double)rules->fewest_points),
                           lanes_all((double)rules->fewest_points)};
        for (size_t count = rules->fewest_points; count <= MOST_FAR_POINTS; count++) {
            const double major = rules->regular[count].major;
            const lanes reach = major * (sizes[0] + major * (sizes[1] + major * sizes[2]));
            needed[0] += lanes_where_less(rooms[0], lanes_all(target->reaches[count][plane]), one);
            needed[1] += lanes_where_less(rooms[1], reach, one);
        }
        for (size_t k = 0; k < 2; k++) {
            most[k] += lanes_where_less(most[k], needed[k], needed[k] - most[k]);
        }
    }
    lanes_store(most[0], counts[0]);
    lanes_store(most[1], counts[1]);
}

/* Relative to the middle of the target. */
SPECIALISED void load_sources(const row_target *target, size_t first, points terms[MAX_NODES])
{
    const integration_mesh *layout = target->layout;
    const panel *piece = &target->piece;
    for (size_t k = 0; k < MAX_NODES; k++) {
        terms[k] = (points){lanes_load(layout->terms[k][0] + first),
                            lanes_load(layout->terms[k][1] + first)};
    }
    terms[0].x += (lanes_load(layout->origins[0] + first) - piece->origin.x) - piece->terms[0].x;
    terms[0].y += (lanes_load(layout->origins[1] + first) - piece->origin.y) - piece->terms[0].y;
}

SPECIALISED void integrate_far(const row_target *target, size_t order, size_t tests,
                               const points terms[MAX_NODES], const size_t counts[2],
                               moment_sums *sums)
{
    const integration_mesh *layout = target->layout;
    const regular_rule *outer = &layout->rules->regular[counts[0]];
    const regular_rule *inner = &layout->rules->regular[counts[1]];
    source_points source;
    source.count = counts[1];
    source.moments = inner->moments;
    for (size_t i = 0; i < source.count; i++) {
        source.positions[i] = position_at(terms, lanes_all(inner->points[i]));
        source.velocities[i] = velocity_at(terms, 1, lanes_all(inner->points[i]));
    }
    points own[MAX_NODES];
    spread_terms(&target->piece, (point){0, 0}, own);
    lanes values[MOST_FAR_POINTS * MOST_FAR_POINTS][INTEGRANDS];
    for (size_t i = 0; i < counts[0]; i++) {
        begin_source(&layout->green, position_at(own, lanes_all(outer->points[i])), &source,
                     values + i * source.count);
    }
    finish_integrands(&layout->green, counts[0] * source.count, values);
    clear_sums(order, tests, sums);
    for (size_t i = 0; i < counts[0]; i++) {
        lanes weights[MAX_ORDER];
        for (size_t a = 0; a < tests; a++) {
            weights[a] = lanes_all(outer->moments[i][a]);
        }
        add_source(order, tests, weights, &source, values + i * source.count, sums);
    }
}

static void integrate_close(const row_target *target, size_t tests, size_t source, double *row)
{
    const integration_mesh *layout = target->layout;
    const size_t order = layout->mesh->order;
    moment_sums sums;
    clear_sums(order, tests, &sums);
    if (target->piece.half == 0) {
        add_close_point(layout, target->where, source, &sums);
    } else {
        add_close_element(layout, target->where.element, source, &sums);
    }
    for (size_t a = 0; a < tests; a++) {
        for (size_t k = 0; k < INTEGRANDS; k++) {
            for (size_t b = 0; b <= order; b++) {
                row_moments(layout, row, k, a, b)[source] = lanes_sum(sums.at[a][k][b]);
            }
        }
    }
}

/* The far lanes share the rules of the nearest among them. The others are then done again. */
SPECIALISED void integrate_vector(const row_target *target, size_t order, size_t tests,
                                  size_t first, double *row)
{
    const integration_mesh *layout = target->layout;
    points terms[MAX_NODES];
    double needed[2][LANES];
    load_sources(target, first, terms);
    count_points(target, first, terms[0], needed);

    size_t close[LANES];
    size_t close_count = 0;
    double most[2] = {0, 0};
    for (size_t lane = 0; lane < smaller(LANES, layout->mesh->element_count - first); lane++) {
        if (needed[0][lane] > MOST_FAR_POINTS || needed[1][lane] > MOST_FAR_POINTS) {
            close[close_count++] = first + lane;
            continue;
        }
        most[0] = needed[0][lane] > most[0] ? needed[0][lane] : most[0];
        most[1] = needed[1][lane] > most[1] ? needed[1][lane] : most[1];
    }
    if (most[1] > 0) {
        const size_t counts[2] = {target->piece.half == 0 ? 1 : (size_t)most[0], (size_t)most[1]};
        moment_sums sums;
        integrate_far(target, order, tests, terms, counts, &sums);
        for (size_t a = 0; a < tests; a++) {
            for (size_t k = 0; k < INTEGRANDS; k++) {
                for (size_t b = 0; b <= order; b++) {
                    lanes_store(sums.at[a][k][b], row_moments(layout, row, k, a, b) + first);
                }
            }
        }
    }
    for (size_t i = 0; i < close_count; i++) {
        integrate_close(target, tests, close[i], row);
    }
}

static double row_sum(size_t count, const double *values)
{
    lanes partial = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        partial += lanes_load(values + i);
    }
    double sum = lanes_sum(partial);
    for (; i < count; i++) {
        sum += values[i];
    }
    return sum;
}

SPECIALISED void integrate_row(row_target *target, size_t order, size_t tests, double *row)
{
    const integration_mesh *layout = target->layout;
    for (size_t count = layout->rules->fewest_points; count <= MOST_FAR_POINTS; count++) {
        for (size_t plane = 0; plane < layout->green.plane_count; plane++) {
            target->reaches[count][plane] =
                panel_reach(&target->piece, plane, layout->rules->regular[count].major);
        }
    }
    for (size_t first = 0; first < layout->mesh->element_count; first += LANES) {
        integrate_vector(target, order, tests, first, row);
    }
}

void ON_THIS_PATH(bem_element_row)(const integration_mesh *layout, size_t index, double *row)
{
    const size_t order = layout->mesh->order;
    row_target target = {layout, {index, 0}, layout->panels[index], {{0}}};
    if (order == 1) {
        integrate_row(&target, 1, 1, row);
    } else if (order == 2) {
        integrate_row(&target, 2, 2, row);
    } else {
        integrate_row(&target, 3, 3, row);
    }
    for (size_t a = 0; a < order; a++) {
        row_moments(layout, row, DOUBLE_LAYER, a, a)[index] -= 0.5 / (double)(2 * a + 1);
        double *constants = row_moments(layout, row, DOUBLE_LAYER, a, 0);
        constants[index] -= row_sum(layout->mesh->element_count, constants);
    }
}

void ON_THIS_PATH(bem_point_row)(const integration_mesh *layout, collocation_point where,
                                 double *row)
{
    const double x = 2 * where.t - 1;
    row_target target = {
        layout, where, panel_part(&layout->green, &layout->panels[where.element], x, 0), {{0}}};
    integrate_row(&target, 1, 1, row);
    double *constants = row_moments(layout, row, DOUBLE_LAYER, 0, 0);
    const double free_term = row_sum(layout->mesh->element_count, constants);
    constants[where.element] -= free_term;
    row_moments(layout, row, DOUBLE_LAYER, 0, 1)[where.element] -= free_term * x;
}
