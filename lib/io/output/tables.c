/* The history and the snapshots of fields. */
#include "io/output/fields.h"
#include "io/output/writers.h"

enum {
    FIELD_DIGITS = 9
};

void write_history(folder *out, const results *found)
{
    text *csv = draft_begin(out, OUTPUT_HISTORY);
    for (size_t column = 0; column < found->columns; column++) {
        text_add_csv(csv, found->names[column]);
        text_add_char(csv, column + 1 < found->columns ? ',' : '\n');
    }
    for (size_t row = 0; row < found->rows; row++) {
        for (size_t column = 0; column < found->columns; column++) {
            text_add_number(csv, results_value(found, row, column), FULL_DIGITS);
            text_add_char(csv, column + 1 < found->columns ? ',' : '\n');
        }
        draft_spill(out);
    }
    draft_end(out);
}

/* `start` is room for the cells that all rows share. */
static void add_snapshot(folder *out, const field_curves *all, const field_curve *each, size_t step,
                         text *start)
{
    for (size_t field = 0; field < all->field_count; field++) {
        (void)read_field(all, each, step, field);
    }
    start->length = 0;
    text_add_number(start, (double)step, FULL_DIGITS);
    text_add_char(start, ',');
    text_add_number(start, results_time(all->found, step), FULL_DIGITS);
    text_add_char(start, ',');
    text_add_csv(start, each->name);
    text *csv = &out->pending;
    for (size_t point = 0; point < each->points; point++) {
        text_add_bytes(csv, start->bytes, start->length);
        for (size_t field = 0; field < all->field_count; field++) {
            text_add_char(csv, ',');
            text_add_number(csv, all->room[field * each->points + point], FIELD_DIGITS);
        }
        text_add_char(csv, '\n');
        draft_spill(out);
    }
}

static void write_snapshots(folder *out, output file, field_curves all)
{
    text *csv = draft_begin(out, file);
    text_add(csv, "step,time,");
    text_add(csv, all.kind);
    for (size_t field = 0; field < all.field_count; field++) {
        text_add_char(csv, ',');
        text_add(csv, all.fields[field]);
    }
    text_add_char(csv, '\n');
    const results *found = all.found;
    text start = {.memory = found->memory};
    for (size_t step = 0; step < found->rows; step = results_next(found, step, found->stride)) {
        for (size_t i = 0; i < all.count && !failed(out->why); i++) {
            add_snapshot(out, &all, &all.items[i], step, &start);
        }
    }
    draft_end(out);
}

void write_interfaces(folder *out, const results *found)
{
    if (found->problem->output.interfaces && found->problem->interface_count > 0) {
        write_snapshots(out, OUTPUT_INTERFACES, interface_curves(found));
    }
}

static void add_tips(text *csv, const results *found, size_t step, const char *name)
{
    const tip_table tips = results_tips(found, step, name, found->memory);
    for (size_t i = 0; i < tips.count; i++) {
        text_add_number(csv, (double)step, FULL_DIGITS);
        text_add_char(csv, ',');
        text_add_number(csv, results_time(found, step), FULL_DIGITS);
        text_add_char(csv, ',');
        text_add_csv(csv, name);
        for (size_t field = 0; field < TIP_FIELDS; field++) {
            text_add_char(csv, ',');
            text_add_number(csv, tips.fields[field][i], FIELD_DIGITS);
        }
        text_add_char(csv, '\n');
    }
}

void write_tips(folder *out, const results *found)
{
    const case_file *problem = found->problem;
    if (!problem->output.interfaces || problem->interface_count + found->tipped_count == 0) {
        return;
    }
    text *csv = draft_begin(out, OUTPUT_TIPS);
    text_add(csv, "step,time,interface,x,y,distance,direction,g1,g2,toughness\n");
    for (size_t step = 0; step < found->rows && !failed(out->why); step++) {
        for (size_t i = 0; i < found->tipped_count; i++) {
            add_tips(csv, found, step, found->tipped[i]);
        }
        draft_spill(out);
    }
    draft_end(out);
}

void write_boundaries(folder *out, const results *found)
{
    if (found->problem->output.boundaries) {
        write_snapshots(out, OUTPUT_BOUNDARIES, boundary_curves(found));
    }
}

void write_series(folder *out, const results *found)
{
    if (!found->problem->output.vtk || failed(out->why)) {
        return;
    }
    ecbem_solver *solver = found->problem->solver;
    const ecbem_status status =
        ecbem_solver_write_vtk(solver, draft_series(out).text, found->stride);
    if (status != ECBEM_OK) {
        failure_set(out->why, status, "%s", ecbem_solver_message(solver));
    }
}
