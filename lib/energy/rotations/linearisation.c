#include "energy/rotations/linearisation.h"

#include "contact/branches.h"
#include "energy/rotations/separations.h"
#include "energy/rotations/turned_loads.h"
#include "energy/structure.h"
#include "linear/tangent_loads.h"

#include <string.h>

/* A body that is free to turn may hang by its loads, so no support may stop it. Instead the tangent
 * has a spring of this times its modulus and its diameter squared: ten times the rounding there. */
static const double LEAST_SPRING = 1e-12;
/* Under pressures and heating alone, a whole model turns without work at any load. Springs of this
 * share of the tolerance, times the resultants, keep that from passing for buckling. */
static const double LOOSE_SPRING = 0.1;

typedef struct tangent_builder {
    turned_model *own;
    pose at;
    arena scratch;
    size_t block_count;
    stiffness_block *blocks;
    message *why;
} tangent_builder;

static void set_springs(const turned_model *own, size_t index, double damping)
{
    const turned_part *part = &own->parts[index];
    const boundary_problem *problem = part->frames->problem;
    const shape *outline = problem->mesh->outline;
    const double least = own->meshed->modes.at_ports[index].columns == 0
                             ? 0
                             : LEAST_SPRING * 4 * problem->radius * problem->radius *
                                   part->membrane_stiffness / shape_mean_thickness(outline) /
                                   shape_perimeter(outline);
    damping +=
        floating_turns(&own->meshed->drift) ? LOOSE_SPRING * own->meshed->given->tolerance : 0;
    for (size_t j = 0, k = part->first_sample; k < part[1].first_sample; j++, k++) {
        own->springs[k] =
            cabs(part->frames->drawn[j]) *
            (least * part->frames->weights[j] + damping * cabs(pair_at(own->resultants, k)));
    }
}

static ecbem_status keep_block(tangent_builder *work, stiffness_block block)
{
    TRY_GROW(work->why, &work->scratch, work->blocks, work->block_count + 1);
    work->blocks[work->block_count++] = block;
    return ECBEM_OK;
}

/* The forces of the prescribed displacements of each load go to the net loads, and the rest of the
 * tangent into a block. */
static ecbem_status add_block(tangent_builder *work, size_t part, index_list nodes, matrix tangent)
{
    const turned_model *own = work->own;
    const boundary_problem *problem = &own->dofs->problems[part];
    const size_t first = 2 * own->dofs->first_node[part];
    index_list kept = {0};
    index_list unknowns = {0};
    TRY_ALLOCATE(work->why, &work->scratch, kept.at, tangent.rows);
    TRY_ALLOCATE(work->why, &work->scratch, unknowns.at, tangent.rows);
    for (size_t j = 0; j < tangent.rows; j++) {
        const size_t entry = 2 * nodes.at[j / 2] + j % 2;
        if (own->unknown_of[first + entry] != NONE) {
            unknowns.at[unknowns.count++] = own->unknown_of[first + entry];
            kept.at[kept.count++] = j;
            continue;
        }
        for (size_t load = 0; load < problem->load_count; load++) {
            const double moved = *matrix_at(problem->displacements, entry, load);
            for (size_t i = 0; moved != 0 && i < tangent.rows; i++) {
                *matrix_at(own->net_loads, first + 2 * nodes.at[i / 2] + i % 2, load) -=
                    moved * *matrix_at(tangent, i, j);
            }
        }
    }
    /* In place, since no entry moves down or to the right. */
    const matrix entries = matrix_block(tangent, 0, 0, kept.count, kept.count);
    if (kept.count < tangent.rows) {
        matrix_gather(tangent, kept, kept, entries);
    }
    return keep_block(work, (stiffness_block){unknowns, entries});
}

static ecbem_status add_part(tangent_builder *work, size_t index)
{
    const turned_model *own = work->own;
    const turned_part *part = &own->parts[index];
    const pose local = pose_of_part(own->dofs, work->at, index);
    const matrix pressures = part->frames->problem->pressures;
    attitude_find(&part->linearised, local.displacements, local.angles);
    dense_apply(1, pressures, AS_IS, local.amplitudes, 0, part->tractions);
    const piece_prestress prestress = {own->resultants + 2 * part->first_sample,
                                       own->springs + part->first_sample, part->tractions};
    for (size_t k = 0; k < part->frames->piece_count; k++) {
        const piece_stiffness *piece = &part->pieces[k];
        matrix tangent;
        TRY(progress_check(own->system.monitor, work->why));
        TRY(matrix_create(&work->scratch, 2 * piece->nodes.count, 2 * piece->nodes.count, &tangent,
                          work->why));
        TRY(piece_tangent_form(&part->linearised, &part->frames->pieces[k], piece, prestress,
                               tangent, work->why));
        TRY(add_block(work, index, piece->nodes, tangent));
    }
    return ECBEM_OK;
}

/* The angle of an edge is not linear in its displacements. Without this block, the stretch of the
 * edge would seem to work against the moment in the body. */
static ecbem_status add_edge_turn(tangent_builder *work, const edge_turn *turn, double moment)
{
    const size_t size = 2 * turn->fit.count;
    index_list unknowns = {0};
    double complex *slopes;
    double complex inverse;
    matrix tangent;
    TRY_ALLOCATE(work->why, &work->scratch, unknowns.at, size);
    TRY_ALLOCATE(work->why, &work->scratch, slopes, size);
    (void)frame_angle(&turn->fit, work->at.displacements, work->at.angles, &inverse);
    for (size_t j = 0; j < size; j++) {
        const fit_term term = turn->fit.terms[j / 2];
        unknowns.at[unknowns.count] = work->own->unknown_of[2 * term.node + j % 2];
        slopes[unknowns.count] = inverse * (j % 2 == 0 ? term.weight : times_i(term.weight));
        unknowns.count += unknowns.at[unknowns.count] != NONE;
    }
    TRY(matrix_create(&work->scratch, unknowns.count, unknowns.count, &tangent, work->why));
    for (size_t k = 0; k < unknowns.count * unknowns.count; k++) {
        *matrix_at(tangent, k % unknowns.count, k / unknowns.count) =
            moment * turn->size * cimag(slopes[k % unknowns.count] * slopes[k / unknowns.count]);
    }
    return keep_block(work, (stiffness_block){unknowns, tangent});
}

static ecbem_status add_edge_turns(tangent_builder *work)
{
    const turned_model *own = work->own;
    for (const edge_turn *turn = own->moments; turn < own->moments + own->moment_count; turn++) {
        const size_t load = load_index(own->meshed->given, turn->moment->load);
        TRY(add_edge_turn(work, turn, turn->moment->value * work->at.amplitudes[load]));
    }
    for (size_t k = 0; k < own->dofs->link_count; k++) {
        TRY(own->dofs->links[k].turns ? add_edge_turn(work, &own->link_turns[k],
                                                      -own->pair_forces[own->dofs->first_link + k])
                                      : ECBEM_OK);
    }
    return ECBEM_OK;
}

void linearisation_set_forces(const turned_model *own, size_t column, const double *forces)
{
    for (size_t k = 0; k < own->nodal_count; k++) {
        if (own->unknown_of[k] != NONE) {
            *matrix_at(own->system.load_forces, own->unknown_of[k], column) = forces[k];
        }
    }
}

/* `unit` is room for the amplitudes, all 0. The net loads have those of the blocks already. */
static void set_load(const turned_model *own, pose at, size_t load, double *unit)
{
    const dof_map *dofs = own->dofs;
    const size_t samples = 2 * turned_sample_count(own);
    double *forces =
        memset(matrix_at(own->nodal_loads, 0, load), 0, own->nodal_count * sizeof(double));
    double *expansion = memset(own->by_sample[0], 0, samples * sizeof(double));
    unit[load] = 1;
    turned_add_forces(own, at, load, 1, forces);
    turned_add_expansion(own, unit, 1, expansion);
    if (dense_largest(samples, expansion) > 0) {
        turned_resist(own, expansion, own->by_sample[1]);
        turned_push(own, true, own->by_sample[1],
                    memset(own->by_frame[0], 0, turned_frame_count(own) * sizeof(double)), forces);
    }
    unit[load] = 0;
    dense_add(own->nodal_count, 1, forces, matrix_at(own->net_loads, 0, load));
    linearisation_set_forces(own, load, matrix_at(own->net_loads, 0, load));

    double *moved = memset(own->nodal[0], 0, own->nodal_count * sizeof(double));
    double *x = matrix_at(own->system.load_response, 0, load);
    turned_add_prescribed(own, load, 1, moved);
    for (size_t i = 0; i < dof_count(dofs); i++) {
        x[i] = sparse_dot(&own->rows, i, moved);
    }
    separations_add_offsets(dofs, load, 1, x);
}

static ecbem_status number_rows(const tangent_builder *work, sparse_rows *rows)
{
    const turned_model *own = work->own;
    for (size_t i = 0; i < own->rows.count; i++) {
        TRY(sparse_begin_row(rows, own->tangent_pool, work->why));
        for (size_t k = own->rows.starts[i]; k < own->rows.starts[i + 1]; k++) {
            const sparse_entry entry = own->rows.entries[k];
            TRY(own->unknown_of[entry.column] == NONE
                    ? ECBEM_OK
                    : sparse_add(rows, own->unknown_of[entry.column], entry.value,
                                 own->tangent_pool, work->why));
        }
    }
    return ECBEM_OK;
}

static ecbem_status build(tangent_builder *work, double damping, linear_solver **linear)
{
    turned_model *own = work->own;
    const dof_map *dofs = own->dofs;
    const size_t loads = dofs->load_count;
    sparse_rows rows = {0};
    double *room;
    TRY_ALLOCATE(work->why, &work->scratch, room, loads + dof_count(dofs));
    TRY(separations_find(own, work->at, own->tangent_pool, &own->rows, room + loads, work->why));
    TRY(number_rows(work, &rows));
    memset(own->net_loads.entries, 0, own->nodal_count * loads * sizeof(double));
    memcpy(own->linearised_resultants, own->resultants,
           2 * turned_sample_count(own) * sizeof(double));
    for (size_t part = 0; part < dofs->part_count; part++) {
        set_springs(own, part, damping);
        TRY(add_part(work, part));
    }
    TRY(add_edge_turns(work));
    for (size_t load = 0; load < loads; load++) {
        set_load(own, work->at, load, room);
    }
    /* Those of the last tangent would only be solved for in vain. */
    memset(matrix_at(own->system.load_forces, 0, loads), 0,
           EXTRA_COLUMNS * own->unknown_count * sizeof(double));
    memset(matrix_at(own->system.load_response, 0, loads), 0, dof_count(dofs) * sizeof(double));
    own->system.structure = (block_structure){.rows = &rows,
                                              .unknown_count = own->unknown_count,
                                              .block_count = work->block_count,
                                              .blocks = work->blocks};
    TRY(structure_complete(own->meshed, &work->scratch, &own->system.structure, work->why));
    return SPARSE_TABLEAU.create(&own->system, own->tangent_pool, linear, work->why);
}

ecbem_status linearisation_renew(turned_model *own, pose at, double damping,
                                 contact_problem *contact, bool *is_definite, message *why)
{
    tangent_builder work = {.own = own, .at = at, .why = why};
    linear_solver *linear;
    own->absent.factorisations = contact->linear->factorisations;
    own->has_tangent = false;
    contact->linear = &own->absent;
    arena_free(own->tangent_pool);
    const ecbem_status status = build(&work, damping, &linear);
    own->system.structure = (block_structure){0};
    arena_free(&work.scratch);
    TRY(status);
    linear->factorisations = own->absent.factorisations;
    contact->linear = linear;
    contact->supports_are_stale = true;
    branches_enter(contact, contact->branches);
    TRY(contact_engage_supports(contact, true, why));
    TRY(tangent_loads_factorise(linear, is_definite, why));
    own->has_tangent = *is_definite && damping == 0;
    return ECBEM_OK;
}

double linearisation_age(const turned_model *own)
{
    double age = 0;
    for (const turned_part *part = own->parts; part < own->parts + own->dofs->part_count; part++) {
        for (size_t k = 0; k < part->frames->frame_count; k++) {
            age = fmax(age, fabs(part->present.angles[k] - part->linearised.angles[k]));
        }
    }
    return age;
}

void linearisation_recover(const turned_model *own, linear_solver *linear, const double *rises,
                           const double *x, const double *f, double *motion, double *turns)
{
    const dof_map *dofs = own->dofs;
    tangent_loads_recover(linear, rises, x, f, own->unknowns);
    for (size_t k = 0; k < own->nodal_count; k++) {
        motion[k] = own->unknown_of[k] == NONE ? 0 : own->unknowns[own->unknown_of[k]];
    }
    for (size_t load = 0; load < dofs->load_count; load++) {
        turned_add_prescribed(own, load, rises[load], motion);
    }
    for (size_t part = 0; part < dofs->part_count; part++) {
        attitude_turn(&own->parts[part].linearised, motion + 2 * dofs->first_node[part],
                      turns + own->parts[part].first_frame);
    }
}
