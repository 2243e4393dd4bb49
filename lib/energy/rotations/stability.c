#include "energy/rotations/stability.h"

#include "contact/branches.h"
#include "energy/rotations/linearisation.h"
#include "linear/tangent_loads.h"

#include <string.h>

/* The second load of a column is four times the first, so each gains about that factor. */
enum {
    PROBING_ITERATIONS = 3,
    MODE_ITERATIONS = 8
};

/* Of the largest resultant: a hundred times the error of a uniform stress. */
static const double IDLE_FORCE = 1e-6;

static bool is_bare(const contact_problem *contact, size_t i)
{
    return contact->dof_laws[i].kind == DOF_BOUND && contact->dof_laws[i].stiffness == 0;
}

void stability_open_contacts(const turned_model *own, contact_problem *contact)
{
    const double idle = IDLE_FORCE * dense_largest(2 * turned_sample_count(own), own->resultants);
    for (size_t i = 0; idle > 0 && i < contact->system->size; i++) {
        if (is_bare(contact, i) && fabs(own->pair_forces[i]) <= idle) {
            contact->branches[i] = BRANCH_FREE;
        }
    }
}

typedef struct probe {
    const turned_model *own;
    contact_problem *contact;
    arena scratch;
    const double *springs; /* against the rotation of each sample */
    double *turns;
    double *torques;
    double *forces; /* of those, in the last iteration */
    double *motion;
    double *rises;
    double *x;
    double *f;
    double gain; /* of the largest turn, in that */
} probe;

/* It has no pattern, so that it holds some of every mode. */
static ecbem_status begin(probe *work, message *why)
{
    const turned_model *own = work->own;
    const size_t frames = turned_frame_count(own);
    const size_t size = dof_count(own->dofs);
    TRY_ALLOCATE(why, &work->scratch, work->turns, 2 * frames);
    TRY_ALLOCATE(why, &work->scratch, work->forces, 2 * own->nodal_count);
    TRY_ALLOCATE(why, &work->scratch, work->x, 2 * size + own->system.load_forces.columns);
    work->torques = work->turns + frames;
    work->motion = work->forces + own->nodal_count;
    work->f = work->x + size;
    work->rises = work->f + size;
    work->rises[own->dofs->load_count + COLUMN_PROBE] = 1;
    for (size_t k = 0; k < frames; k++) {
        work->turns[k] = sin((double)(k * k));
    }
    return ECBEM_OK;
}

static void find_forces(const probe *work)
{
    const turned_model *own = work->own;
    for (const turned_part *part = own->parts; part < own->parts + own->dofs->part_count; part++) {
        const sparse_rows *blends = &part->frames->blends;
        for (size_t j = 0; j < blends->count; j++) {
            sparse_scatter(blends, j,
                           work->springs[part->first_sample + j] *
                               sparse_dot(blends, j, work->turns + part->first_frame),
                           work->torques + part->first_frame);
        }
    }
    memset(work->forces, 0, own->nodal_count * sizeof(double));
    turned_push(own, true, NULL, work->torques, work->forces);
}

static ecbem_status iterate(probe *work, size_t count, message *why)
{
    const turned_model *own = work->own;
    linear_solver *linear = work->contact->linear;
    const size_t size = dof_count(own->dofs);
    size_t column = own->dofs->load_count + COLUMN_PROBE;
    TRY(begin(work, why));
    work->gain = 1;
    for (size_t k = 0; k < count && work->gain > 0; k++) {
        find_forces(work);
        linearisation_set_forces(own, column, work->forces);
        tangent_loads_renew(linear, column);
        TRY(linear_vary(linear, (index_list){1, &column}, matrix_view(work->x, size, 1),
                        matrix_view(work->f, size, 1), why));
        linearisation_recover(own, linear, work->rises, work->x, work->f, work->motion,
                              work->turns);
        work->gain = dense_largest(turned_frame_count(own), work->turns);
        for (size_t j = 0; work->gain > 0 && j < turned_frame_count(own); j++) {
            work->turns[j] /= work->gain;
        }
    }
    return ECBEM_OK;
}

ecbem_status stability_find_change(const turned_model *own, contact_problem *contact, double *share,
                                   message *why)
{
    double *springs = own->by_sample[0];
    for (const turned_part *part = own->parts; part < own->parts + own->dofs->part_count; part++) {
        for (size_t j = 0, k = part->first_sample; k < part[1].first_sample; j++, k++) {
            springs[k] =
                pair_dot(pair_at(own->resultants, k) - pair_at(own->linearised_resultants, k),
                         part->frames->drawn[j] + part->linearised.strains[j]);
        }
    }
    branches_enter(contact, contact->branches);
    TRY(contact_engage_supports(contact, true, why));
    probe work = {.own = own, .contact = contact, .springs = springs};
    const ecbem_status status = iterate(&work, PROBING_ITERATIONS, why);
    arena_free(&work.scratch);
    *share = status == ECBEM_OK ? work.gain : INFINITY;
    return status == ECBEM_NO_CONVERGENCE ? ECBEM_OK : status;
}

static double sense_of(const probe *work, const double *along)
{
    double sum = along == NULL ? 0 : dense_dot(turned_frame_count(work->own), work->turns, along);
    for (size_t i = 0; along == NULL && i < work->contact->system->size; i++) {
        sum += is_bare(work->contact, i) ? work->x[i] : 0;
    }
    return sum < 0 ? -1 : 1;
}

ecbem_status stability_find_mode(const turned_model *own, contact_problem *contact,
                                 const double *along, message *why)
{
    const size_t column = own->dofs->load_count + COLUMN_PROBE;
    probe work = {.own = own, .contact = contact, .springs = own->springs};
    const ecbem_status status = iterate(&work, MODE_ITERATIONS, why);
    if (status == ECBEM_OK && work.gain > 0) {
        memset(work.motion, 0, own->nodal_count * sizeof(double));
        dense_add(own->nodal_count, sense_of(&work, along) / work.gain, work.forces, work.motion);
        linearisation_set_forces(own, column, work.motion);
        tangent_loads_renew(contact->linear, column);
    }
    arena_free(&work.scratch);
    return status;
}
