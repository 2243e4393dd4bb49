/* report.html: the page of page/, with the results as JSON. Its size does not grow with the run. */
#include "io/base/json.h"
#include "io/optional.h"
#include "io/output/fields.h"
#include "io/output/writers.h"
#include "io/page/page.h"

#if HAVE_REPORT

enum {
    CURVE_SPANS = 400,
    MOST_CURVES = 24,
    MOST_FRAMES = 101,
    MOST_FRAME_VALUES = 800000, /* in all frames together */
    MOST_WARNINGS = 20,
    CODE_BITS = 18
};

typedef struct field_choice {
    size_t count;
    const size_t *fields;
} field_choice;

#define FIELDS(...) \
    ((field_choice){COUNT(((const size_t[]){__VA_ARGS__})), (const size_t[]){__VA_ARGS__}})

/* Each value becomes three digits of base 64, which is far finer than a screen and quick to write.
 */
static void add_packed(json *to, const char *key, size_t count, const double *values)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    double low = count > 0 ? values[0] : 0;
    double high = low;
    for (size_t i = 0; i < count; i++) {
        low = values[i] < low ? values[i] : low;
        high = values[i] > high ? values[i] : high;
    }
    json_open(to, key, '[');
    json_number(to, NULL, low);
    json_number(to, NULL, high);
    json_key(to, NULL);
    text_add_char(to->out, '"');
    const double scale = ((1 << CODE_BITS) - 1) / (high - low);
    char *next = text_extend(to->out, 3 * count);
    for (size_t i = 0; i < count; i++) {
        const double level = (values[i] - low) * scale + 0.5;
        const unsigned code = level >= 1 && level < 1 << CODE_BITS ? (unsigned)level : 0;
        *next++ = digits[code >> 12];
        *next++ = digits[code >> 6 & 63];
        *next++ = digits[code & 63];
    }
    text_add_char(to->out, '"');
    json_close(to, ']');
}

static void add_fields(json *to, const char *key, const field_curves *all, size_t step,
                       field_choice chosen)
{
    json_open(to, key, '[');
    for (size_t i = 0; i < all->count; i++) {
        const field_curve *each = &all->items[i];
        json_open(to, NULL, '{');
        for (size_t j = 0; j < chosen.count; j++) {
            const size_t field = chosen.fields[j];
            add_packed(to, all->fields[field], each->points, read_field(all, each, step, field));
        }
        json_close(to, '}');
    }
    json_close(to, ']');
}

/* Marks the rows that get a frame: snapshots, the first peak, and the start of debonding. */
static bool *choose_frames(const results *found, const summary *overview, size_t frame_values)
{
    size_t most = MOST_FRAME_VALUES / (frame_values + 1);
    most = most > MOST_FRAMES ? MOST_FRAMES : most < 2 ? 2 : most;
    const size_t least_stride = results_stride(found, most);
    const size_t stride = found->stride > least_stride ? found->stride : least_stride;
    bool *chosen = POOL_NEW(found->memory, bool, found->rows);
    for (size_t row = 0; row < found->rows; row = results_next(found, row, stride)) {
        chosen[row] = true;
    }
    chosen[overview->peak_count > 0 ? overview->peaks[0].row : 0] = true;
    chosen[overview->first_broken != NULL ? overview->first_broken->onset : 0] = true;
    return chosen;
}

/* Returns the rows that have a frame. */
static bool *add_frames(folder *out, json *to, const results *found, const summary *overview)
{
    const field_choice of_bodies =
        FIELDS(ECBEM_BOUNDARY_UX, ECBEM_BOUNDARY_UY, ECBEM_BOUNDARY_DAMAGE);
    const field_choice of_interfaces = FIELDS(
        ECBEM_INTERFACE_OPENING, ECBEM_INTERFACE_SLIDING, ECBEM_INTERFACE_PLASTIC_SLIP,
        ECBEM_INTERFACE_NORMAL_TRACTION, ECBEM_INTERFACE_SHEAR_TRACTION, ECBEM_INTERFACE_DAMAGE);
    const field_curves bodies = boundary_curves(found);
    const field_curves interfaces = interface_curves(found);
    add_fields(to, "bodies", &bodies, 0,
               FIELDS(ECBEM_BOUNDARY_X, ECBEM_BOUNDARY_Y, ECBEM_BOUNDARY_LOOP));
    add_fields(to, "interfaces", &interfaces, 0, FIELDS(ECBEM_INTERFACE_DISTANCE));
    json_open(to, "interfaceNames", '[');
    for (size_t i = 0; i < interfaces.count; i++) {
        json_string(to, NULL, interfaces.items[i].name);
    }
    json_close(to, ']');
    bool *chosen = choose_frames(
        found, overview, of_bodies.count * bodies.points + of_interfaces.count * interfaces.points);
    json_open(to, "frames", '[');
    for (size_t step = 0; step < found->rows && !failed(out->why); step++) {
        if (chosen[step]) {
            json_open(to, NULL, '{');
            json_number(to, "step", (double)step);
            add_fields(to, "bodies", &bodies, step, of_bodies);
            add_fields(to, "interfaces", &interfaces, step, of_interfaces);
            json_close(to, '}');
            draft_spill(out);
        }
    }
    json_close(to, ']');
    return chosen;
}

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

static void add_column(json *to, const char *key, const results *found, const bool *chosen,
                       size_t column)
{
    json_open(to, key, '[');
    for (size_t row = 0; row < found->rows; row++) {
        if (chosen[row]) {
            json_number(to, NULL, results_value(found, row, column));
        }
    }
    json_close(to, ']');
}

static void add_curve(json *to, const results *found, const bool *chosen, const response *each)
{
    json_open(to, NULL, '{');
    json_string(to, "forceName", found->names[each->force]);
    json_string(to, "displacementName", found->names[each->displacement]);
    add_column(to, "force", found, chosen, each->force);
    add_column(to, "displacement", found, chosen, each->displacement);
    json_close(to, '}');
}

static void add_history(json *to, const results *found, const summary *overview, bool *chosen)
{
    choose_extremes(found, overview->peak_count > 0 ? overview->peaks[0].of->force : TIME_COLUMN,
                    chosen);
    for (size_t i = 0; i < overview->peak_count && i < MOST_CURVES; i++) {
        chosen[overview->peaks[i].row] = true;
    }
    json_open(to, "history", '{');
    for (size_t column = 0; column < found->columns; column++) {
        if (column <= TIME_COLUMN || (column >= results_column(found, ECBEM_ENERGY_BULK) &&
                                      column <= results_column(found, ECBEM_ENERGY_WORK))) {
            add_column(to, found->names[column], found, chosen, column);
        }
    }
    json_close(to, '}');
    /* The driven edges come first, and then the supports. */
    json_open(to, "curves", '[');
    size_t count = 0;
    for (; count < overview->peak_count && count < MOST_CURVES; count++) {
        add_curve(to, found, chosen, overview->peaks[count].of);
    }
    for (size_t i = 0; i < found->response_count && count < MOST_CURVES; i++) {
        if (!found->responses[i].driven) {
            add_curve(to, found, chosen, &found->responses[i]);
            count++;
        }
    }
    json_close(to, ']');
}

static void add_words(json *to, const case_file *problem, const summary *overview)
{
    json_string(to, "title", problem->title);
    json_string(to, "version", ecbem_version());
    json_string(to, "case", problem->file.path);
    json_strings(to, "settings", problem->setting_count, problem->settings);
    json_string(to, "stopped", overview->end->status == ECBEM_OK ? "" : overview->end->reason);
    const size_t warnings = problem->file.warning_count;
    json_strings(to, "warnings", warnings < MOST_WARNINGS ? warnings : MOST_WARNINGS,
                 problem->file.warnings);
    json_open(to, "findings", '[');
    for (size_t i = 0; i < overview->finding_count; i++) {
        json_strings(to, NULL, 2, WORDS(overview->findings[i].label, overview->findings[i].words));
    }
    json_close(to, ']');
}

void write_report(folder *out, const results *found, const summary *overview)
{
    if (!found->problem->output.report) {
        return;
    }
    json to = {.out = draft_begin(out, OUTPUT_REPORT)};
    draft_write(out, PAGE_BEFORE_RESULTS.bytes, PAGE_BEFORE_RESULTS.count);
    json_open(&to, NULL, '{');
    add_words(&to, found->problem, overview);
    add_history(&to, found, overview, add_frames(out, &to, found, overview));
    json_close(&to, '}');
    draft_write(out, PAGE_AFTER_RESULTS.bytes, PAGE_AFTER_RESULTS.count);
    draft_end(out);
}

#endif
