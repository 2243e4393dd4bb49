#include "model/floating.h"

#include "linear/free_modes.h"
#include "linear/triangular.h"

#include <string.h>

/* Of the sum of the sizes of all nodal forces. It allows for four typed digits, and for the
 * quadrature of a formula. */
static const double IMBALANCE = 2e-4;
static const double ROUNDING = 1e-13;

/* Of one component at a point. */
static void motions_at(const floating *drift, point place, size_t component,
                       double motions[RIGID_MOTIONS])
{
    const point arm = point_subtract(place, drift->centre);
    motions[0] = component == 0;
    motions[1] = component == 1;
    motions[2] = (component == 0 ? -arm.y : arm.x) / drift->radius;
}

static void measure(const dof_map *dofs, floating *drift)
{
    const point pole = dofs->problems->centre;
    point moment = {0, 0};
    for (const boundary_problem *own = dofs->problems; own < dofs->problems + dofs->part_count;
         own++) {
        drift->area += own->moments.area;
        moment = point_add(
            moment, point_add(own->moments.first,
                              point_scale(own->moments.area, point_subtract(own->centre, pole))));
    }
    drift->centre = point_add(pole, point_scale(1 / drift->area, moment));
    for (const boundary_problem *own = dofs->problems; own < dofs->problems + dofs->part_count;
         own++) {
        drift->radius =
            fmax(drift->radius, own->radius + point_distance(own->centre, drift->centre));
    }
}

static ecbem_status add_row(sparse_rows *rows, const double motions[RIGID_MOTIONS], arena *pool,
                            message *why)
{
    TRY(sparse_begin_row(rows, pool, why));
    for (size_t k = 0; k < RIGID_MOTIONS; k++) {
        TRY(sparse_add(rows, k, motions[k], pool, why));
    }
    return ECBEM_OK;
}

/* Fills `at_ports`, and gives `stops` a row for each prescribed displacement. */
static ecbem_status move_nodes(const dof_map *dofs, const floating *drift, matrix at_ports,
                               sparse_rows *stops, arena *pool, message *why)
{
    for (size_t part = 0; part < dofs->part_count; part++) {
        const boundary_problem *own = &dofs->problems[part];
        for (size_t i = 0; i < boundary_unknown_count(own); i++) {
            double motions[RIGID_MOTIONS];
            motions_at(drift, own->mesh->nodes[i / 2], i % 2, motions);
            for (size_t k = 0; dofs->port_of[part][i] != NONE && k < RIGID_MOTIONS; k++) {
                *matrix_at(at_ports, dofs->port_of[part][i], k) = motions[k];
            }
            TRY(own->node_parts[i] == ECBEM_PART_DIRICHLET ? add_row(stops, motions, pool, why)
                                                           : ECBEM_OK);
        }
    }
    return ECBEM_OK;
}

static void move_dof(const dof_map *dofs, matrix at_ports, size_t dof,
                     double motions[RIGID_MOTIONS])
{
    for (size_t k = 0; k < RIGID_MOTIONS; k++) {
        motions[k] = sparse_dot(&dofs->rows, dof, matrix_at(at_ports, 0, k));
    }
}

/* Whether its faces can move apart in a motion of the whole. Faces across a gap do so a little, as
 * they turn, and that holds nothing. */
static bool is_anchored(const interface *bond)
{
    bool has_second = false;
    for (size_t k = 0; k < bond->surface.nodes->term_count; k++) {
        has_second = has_second || bond->surface.nodes->terms[k].on_second;
    }
    return !has_second || bond->period.x != 0 || bond->period.y != 0;
}

static ecbem_status stop_at_dofs(const dof_map *dofs, matrix at_ports, size_t first, size_t end,
                                 sparse_rows *stops, arena *pool, message *why)
{
    for (size_t dof = first; dof < end; dof++) {
        double motions[RIGID_MOTIONS];
        move_dof(dofs, at_ports, dof, motions);
        TRY(add_row(stops, motions, pool, why));
    }
    return ECBEM_OK;
}

static void take_basis(matrix basis, floating *drift)
{
    for (drift->count = 0; drift->count < basis.columns; drift->count++) {
        double *motion = drift->motions[drift->count];
        dense_add(RIGID_MOTIONS, 1, matrix_at(basis, 0, drift->count), motion);
        for (size_t k = 0; k < drift->count; k++) {
            dense_add(RIGID_MOTIONS, -dense_dot(RIGID_MOTIONS, motion, drift->motions[k]),
                      drift->motions[k], motion);
        }
        const double norm = sqrt(dense_dot(RIGID_MOTIONS, motion, motion));
        for (size_t k = 0; k < RIGID_MOTIONS; k++) {
            motion[k] /= norm;
        }
    }
}

/* The pivots of an elimination, one for each motion. */
static ecbem_status choose_anchors(dof_map *dofs, const floating *drift, arena *pool, message *why)
{
    matrix left;
    TRY_ALLOCATE(why, pool, dofs->is_anchor, drift->at_supports.rows);
    TRY(matrix_create(pool, drift->at_supports.rows, drift->count, &left, why));
    matrix_copy(drift->at_supports, left);
    for (size_t k = 0; k < drift->count && left.rows > 0; k++) {
        const double *motion = matrix_at(left, 0, k);
        size_t pivot = 0;
        for (size_t i = 1; i < left.rows; i++) {
            pivot = fabs(motion[i]) > fabs(motion[pivot]) ? i : pivot;
        }
        dofs->is_anchor[pivot] = true;
        for (size_t j = k + 1; j < drift->count && motion[pivot] != 0; j++) {
            dense_add(left.rows, -*matrix_at(left, pivot, j) / motion[pivot], motion,
                      matrix_at(left, 0, j));
        }
    }
    return ECBEM_OK;
}

ecbem_status floating_find(dof_map *dofs, arena *pool, floating *drift, message *why)
{
    static const size_t ONE_GROUP[] = {0, RIGID_MOTIONS};
    static const double NO_MOTION[RIGID_MOTIONS] = {0};
    matrix at_ports;
    sparse_rows stops = {0};
    *drift = (floating){0};
    measure(dofs, drift);
    TRY(add_row(&stops, NO_MOTION, pool, why));
    TRY(matrix_create(pool, dof_map_port_count(dofs), RIGID_MOTIONS, &at_ports, why));
    TRY(move_nodes(dofs, drift, at_ports, &stops, pool, why));
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        const size_t end =
            interface_node_dof(bond, is_anchored(bond) ? bond->surface.node_count : 0);
        TRY(stop_at_dofs(dofs, at_ports, bond->first_dof, end, &stops, pool, why));
    }
    TRY(stop_at_dofs(dofs, at_ports, dofs->first_link, dofs->first_support, &stops, pool, why));

    bool *all;
    free_modes left;
    TRY_ALLOCATE(why, pool, all, stops.count);
    memset(all, true, stops.count * sizeof *all);
    TRY(free_modes_create((mode_groups){1, ONE_GROUP}, &stops, pool, &left, why));
    TRY(free_modes_search(&left, all, why));
    take_basis(left.basis, drift);
    TRY(matrix_create(pool, dof_count(dofs) - dofs->first_support, drift->count,
                      &drift->at_supports, why));
    for (size_t i = 0; i < drift->at_supports.rows; i++) {
        double motions[RIGID_MOTIONS];
        move_dof(dofs, at_ports, dofs->first_support + i, motions);
        for (size_t k = 0; k < drift->count; k++) {
            *matrix_at(drift->at_supports, i, k) =
                dense_dot(RIGID_MOTIONS, motions, drift->motions[k]);
        }
    }
    return choose_anchors(dofs, drift, pool, why);
}

/* The motions span a translation if it keeps its whole length in them. */
bool floating_translates(const floating *drift, size_t component)
{
    double square = 0;
    for (size_t k = 0; k < drift->count; k++) {
        square += drift->motions[k][component] * drift->motions[k][component];
    }
    return square > 1 - 1e-9;
}

bool floating_turns(const floating *drift)
{
    bool turns = false;
    for (size_t k = 0; k < drift->count; k++) {
        turns = turns || fabs(drift->motions[k][2]) > 1e-9;
    }
    return turns;
}

typedef struct resultant {
    double of[RIGID_MOTIONS];
    double size;
} resultant;

static ecbem_status add_resultant(const floating *drift, const boundary_problem *own, size_t load,
                                  resultant *sum, message *why)
{
    arena scratch = {0};
    matrix forces;
    TRY(matrix_create(&scratch, boundary_unknown_count(own), 1, &forces, why));
    boundary_add_forces(own, matrix_block(own->tractions, 0, load, own->tractions.rows, 1), forces);
    sum->size += own->moments.area * point_norm(own->volume[load].force);
    for (size_t i = 0; i < forces.rows; i++) {
        sum->size += fabs(forces.entries[i]);
    }
    boundary_add_weight(own, own->volume[load].force, forces.entries);
    for (size_t i = 0; i < forces.rows; i++) {
        double motions[RIGID_MOTIONS];
        motions_at(drift, own->mesh->nodes[i / 2], i % 2, motions);
        dense_add(RIGID_MOTIONS, forces.entries[i], motions, sum->of);
    }
    arena_free(&scratch);
    return ECBEM_OK;
}

/* Adds to the tractions of a load the motions times `amounts`, and to `gram` the work that each
 * such traction does in each motion. */
static void spread(const floating *drift, const boundary_problem *own, size_t load,
                   const double *amounts, matrix gram)
{
    const boundary_mesh *mesh = own->mesh;
    for (size_t i = 0; i < boundary_traction_count(own); i++) {
        const size_t index = i / 2 / (mesh->order + 1);
        const size_t local = i / 2 % (mesh->order + 1);
        double motions[RIGID_MOTIONS];
        double moved[RIGID_MOTIONS];
        if (own->element_parts[2 * index + i % 2] == ECBEM_PART_DIRICHLET) {
            continue;
        }
        motions_at(drift, mesh->nodes[mesh_node(mesh, index, local)], i % 2, motions);
        for (size_t k = 0; k < drift->count; k++) {
            moved[k] = dense_dot(RIGID_MOTIONS, motions, drift->motions[k]);
        }
        *matrix_at(own->tractions, i, load) += dense_dot(drift->count, moved, amounts);
        for (size_t k = 0; k < drift->count; k++) {
            dense_add(drift->count, mesh_weight(mesh, index, local) * moved[k], moved,
                      matrix_at(gram, 0, k));
        }
    }
}

static void cancel(const floating *drift, const dof_map *dofs, size_t load,
                   double works[RIGID_MOTIONS])
{
    double entries[RIGID_MOTIONS * RIGID_MOTIONS] = {0};
    int pivots[RIGID_MOTIONS];
    const matrix gram = matrix_view(entries, drift->count, drift->count);
    for (size_t part = 0; part < dofs->part_count; part++) {
        spread(drift, &dofs->problems[part], load, (const double[RIGID_MOTIONS]){0}, gram);
    }
    (void)dense_lu(gram, pivots);
    dense_solve_lu(gram, pivots, AS_IS, matrix_view(works, drift->count, 1));
    for (size_t part = 0; part < dofs->part_count; part++) {
        spread(drift, &dofs->problems[part], load, works, gram);
    }
}

static double notable(const resultant *sum, size_t k)
{
    return fabs(sum->of[k]) > 1e-9 * sum->size ? sum->of[k] : 0;
}

ecbem_status floating_balance(const floating *drift, const dof_map *dofs, double width,
                              message *why)
{
    for (size_t load = 0; load < dofs->load_count; load++) {
        resultant sum = {0};
        double works[RIGID_MOTIONS] = {0};
        for (size_t part = 0; part < dofs->part_count; part++) {
            TRY(add_resultant(drift, &dofs->problems[part], load, &sum, why));
        }
        for (size_t k = 0; k < drift->count; k++) {
            works[k] = -dense_dot(RIGID_MOTIONS, sum.of, drift->motions[k]);
        }
        const double imbalance = sqrt(dense_dot(RIGID_MOTIONS, works, works));
        if (imbalance > IMBALANCE * sum.size) {
            return FAIL(
                why, ECBEM_ERROR_MODEL,
                "nothing holds body '%s' against loads that do not balance: their resultant is "
                "(%.6g, %.6g), with a moment of %.6g about (%.6g, %.6g); balance them, or "
                "prescribe displacements or pins that stop both translations and the rotation",
                dofs->problems->mesh->outline->body, width * notable(&sum, 0),
                width * notable(&sum, 1), width * drift->radius * notable(&sum, 2), drift->centre.x,
                drift->centre.y);
        }
        if (imbalance > ROUNDING * sum.size) {
            cancel(drift, dofs, load, works);
        }
    }
    return ECBEM_OK;
}
