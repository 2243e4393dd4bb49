/* The lines of the report's charts. */
#include "output/report/parts.h"
#include "output/units.h"

#include <math.h>
#include <string.h>

enum {
    CURVE_SPANS = 400
};

typedef struct chart_data {
    json *to;
    const results *found;
    const bool *chosen;
} chart_data;

/* Thinning a long history keeps the least and the greatest force of each span, so peaks stay. */
static void choose_extremes(const results *found, size_t column, bool *chosen)
{
    const size_t span = results_stride(found, CURVE_SPANS + 1);
    for (size_t first = 0; first < found->rows; first += span) {
        size_t least = first;
        size_t greatest = first;
        for (size_t row = first; row < first + span && row < found->rows; row++) {
            const double value = results_value(found, row, column);
            least = value < results_value(found, least, column) ? row : least;
            greatest = value > results_value(found, greatest, column) ? row : greatest;
        }
        chosen[least] = chosen[greatest] = true;
    }
}

/* The sum of `count` columns. */
static void add_sum(const chart_data *data, const char *key, size_t first, size_t count)
{
    json_open(data->to, key, '[');
    for (size_t row = 0; row < data->found->rows; row++) {
        double sum = 0;
        for (size_t i = 0; data->chosen[row] && i < count; i++) {
            sum += results_value(data->found, row, first + i);
        }
        if (data->chosen[row]) {
            json_number(data->to, NULL, sum);
        }
    }
    json_close(data->to, ']');
}

static void add_series(const chart_data *data, const char *key, size_t column)
{
    json_open(data->to, key, '{');
    json_string(data->to, "name", data->found->names[column]);
    json_string(data->to, "unit", unit_label(data->found, unit_of_column(data->found, column)));
    add_sum(data, "values", column, 1);
    json_close(data->to, '}');
}

static void add_curve(const chart_data *data, const char *kind, size_t x, size_t y,
                      const load_state *drop)
{
    json_open(data->to, NULL, '{');
    json_string(data->to, "kind", kind);
    add_series(data, "x", x);
    add_series(data, "y", y);
    if (drop != NULL && !isnan(drop->time)) {
        json_open(data->to, "firstDrop", '[');
        json_number(data->to, NULL, drop->displacement);
        json_number(data->to, NULL, drop->force);
        json_close(data->to, ']');
    }
    json_close(data->to, '}');
}

static void add_driven(const chart_data *data, const peak *top)
{
    add_curve(data, "driven", top->of->displacement, top->of->force, &top->first_drop);
}

static void add_held(const chart_data *data, const response *each)
{
    add_curve(data, each->at->kind == POINT_CELL ? "cell" : "support", each->displacement,
              each->force, NULL);
}

/* What is driven comes first, and without that the stresses at probes. Then come the supports. */
static void add_responses(const chart_data *data, const summary *overview)
{
    const results *found = data->found;
    size_t count = 0;
    json_open(data->to, "curves", '[');
    if (overview->main_peak != NULL) {
        add_driven(data, overview->main_peak);
    }
    for (size_t i = 0; i < overview->peak_count && count < MOST_CHOICES; i++, count++) {
        if (&overview->peaks[i] != overview->main_peak) {
            add_driven(data, &overview->peaks[i]);
        }
    }
    for (size_t i = 0;
         overview->main_peak == NULL && i < 3 * found->problem->probe_count && count < MOST_CHOICES;
         i++, count++) {
        add_curve(data, "probe", TIME_COLUMN,
                  found->first_probe + PROBE_COLUMNS * (i / 3) + 2 + i % 3, NULL);
    }
    for (size_t i = 0; i < found->response_count && count < MOST_CHOICES; i++) {
        if (!found->responses[i].driven) {
            add_held(data, &found->responses[i]);
            count++;
        }
    }
    json_close(data->to, ']');
}

/* `index` is among the names that have tips, of which the first `glued` can grow. */
static void add_crack(const chart_data *data, size_t index, size_t glued)
{
    const results *found = data->found;
    json_open(data->to, NULL, '{');
    json_string(data->to, "name", found->tipped[index]);
    add_sum(data, "length", found->first_debonded + index, index < glued);
    add_sum(data, "g1", found->first_rate + 2 * index, 1);
    add_sum(data, "g2", found->first_rate + 2 * index + 1, 1);
    json_close(data->to, '}');
}

static void add_cracks(const chart_data *data, size_t glued, const interface_choice *shown)
{
    const results *found = data->found;
    json_open(data->to, "cracks", '[');
    for (size_t i = 0; i < shown->count; i++) {
        const char *name = found->problem->interfaces[shown->at[i]].name;
        for (size_t index = 0; index < glued; index++) {
            if (strcmp(found->tipped[index], name) == 0) {
                add_crack(data, index, glued);
            }
        }
    }
    for (size_t index = glued; index < found->tipped_count && index < glued + MOST_CHOICES;
         index++) {
        add_crack(data, index, glued);
    }
    json_close(data->to, ']');
}

void add_curves(json *to, const summary *overview, const interface_choice *shown, bool *chosen)
{
    const results *found = &overview->inner;
    const chart_data data = {to, found, chosen};
    choose_extremes(
        found, overview->main_peak != NULL ? overview->main_peak->of->force : TIME_COLUMN, chosen);
    json_open(to, "history", '{');
    add_sum(&data, "row", 0, 1);
    add_sum(&data, "time", TIME_COLUMN, 1);
    add_sum(&data, "debonded", found->first_debonded, overview->glued_count);
    if (found->problem->plan.cycles > 0) {
        add_sum(&data, "cycles", found->cycles_column, 1);
    }
    for (ecbem_quantity each = ECBEM_ENERGY_BULK; each <= ECBEM_ENERGY_LOST; each++) {
        add_sum(&data, found->names[results_column(found, each)], results_column(found, each), 1);
    }
    json_close(to, '}');
    json_string(to, "scheme", found->problem->scheme);
    json_string(to, "rotations", found->problem->rotations);
    json_string(to, "follow", found->problem->plan.follows_path ? "path" : "time");
    add_responses(&data, overview);
    add_cracks(&data, overview->glued_count, shown);
}
