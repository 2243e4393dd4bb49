#include "energy/rotations/turned_model.h"

#include <string.h>

static ecbem_status find_rules(turned_part *own, arena *pool, message *why)
{
    const boundary_problem *problem = own->frames->problem;
    size_t *sources;
    TRY_ALLOCATE(why, pool, own->rules, boundary_traction_count(problem));
    TRY_ALLOCATE(why, pool, own->tractions, boundary_traction_count(problem));
    TRY_ALLOCATE(why, pool, sources, boundary_unknown_count(problem));
    for (size_t k = 0; k < boundary_unknown_count(problem); k++) {
        sources[k] = k;
    }
    response_set_tractions(problem, sources, own->rules);
    arena_release(pool, sources);
    return ECBEM_OK;
}

static void find_weight_work(turned_part *own)
{
    const boundary_problem *problem = own->frames->problem;
    const volume_load units[2] = {{.force.x = 1}, {.force.y = 1}};
    for (size_t k = 0; k < 4; k++) {
        double *work = &own->weight_work[k / 2][k % 2];
        *work = -particular_energy(problem->solid, &problem->moments, units[k / 2], units[k % 2]);
        for (size_t piece = 0; piece < own->frames->piece_count; piece++) {
            *work -= own->pieces[piece].weight_energies[k / 2][k % 2];
        }
    }
}

static ecbem_status create_part(const m_operator *whole, turned_part *own, arena *pool,
                                message *why)
{
    const body_frames *frames = own->frames;
    const boundary_problem *problem = frames->problem;
    own[1].first_frame = own->first_frame + frames->frame_count;
    own[1].first_sample = own->first_sample + frames->slopes.count;
    own->membrane_stiffness = material_modulus_along(problem->solid, (point){1, 0}) *
                              shape_mean_thickness(problem->mesh->outline);
    TRY_ALLOCATE(why, pool, own->pieces, frames->piece_count);
    for (size_t piece = 0; piece < frames->piece_count; piece++) {
        const matrix nodal = whole->blocks[piece].entries;
        TRY(piece_stiffness_create(frames, &frames->pieces[piece], nodal, pool, &own->pieces[piece],
                                   why));
        arena_release(pool, nodal.entries);
    }
    find_weight_work(own);
    TRY(attitude_create(frames, pool, &own->present, why));
    TRY(attitude_create(frames, pool, &own->linearised, why));
    return find_rules(own, pool, why);
}

static ecbem_status number_unknowns(turned_model *own, arena *pool, message *why)
{
    const dof_map *dofs = own->dofs;
    own->nodal_count = 2 * dofs->first_node[dofs->part_count];
    own->unknown_count = dof_map_port_count(dofs);
    TRY_ALLOCATE(why, pool, own->unknown_of, own->nodal_count);
    TRY_ALLOCATE(why, pool, own->port_entries, dof_map_port_count(dofs));
    for (size_t part = 0; part < dofs->part_count; part++) {
        const boundary_problem *problem = &dofs->problems[part];
        for (size_t k = 0; k < 2 * dofs->frames[part].node_count; k++) {
            const bool is_free = k >= boundary_unknown_count(problem) ||
                                 problem->node_parts[k] == ECBEM_PART_NEUMANN;
            own->unknown_of[2 * dofs->first_node[part] + k] =
                is_free ? own->unknown_count++ : dofs->port_of[part][k];
            if (!is_free && dofs->port_of[part][k] != NONE) {
                own->port_entries[dofs->port_of[part][k]] = 2 * dofs->first_node[part] + k;
            }
        }
    }
    return ECBEM_OK;
}

/* Adds the nodes of a segment, whose traction is `slope` times that of a unit turn. */
static ecbem_status add_to_turn(const dof_map *dofs, segment_address where, point centre,
                                double slope, arena *pool, edge_turn *turn, message *why)
{
    const boundary_mesh *mesh = dofs->problems[where.part].mesh;
    for (size_t k = 0; k < (mesh->order + 1) * mesh->element_count; k++) {
        const size_t index = k / (mesh->order + 1);
        const size_t node = mesh_node(mesh, index, k % (mesh->order + 1));
        if (mesh->elements[index].segment == where.segment) {
            const double complex arm = complex_of(point_subtract(mesh->nodes[node], centre));
            const double weight = slope * mesh_weight(mesh, index, k % (mesh->order + 1));
            turn->fit.anchor = dofs->first_node[where.part] + node;
            TRY(frame_add_term(&turn->fit, (fit_term){turn->fit.anchor, weight * conj(arm)}, pool,
                               why));
            turn->size += weight * pair_dot(arm, arm);
        }
    }
    return ECBEM_OK;
}

static void finish_turn(const edge_turn *turn)
{
    for (size_t k = 0; k < turn->fit.count; k++) {
        turn->fit.terms[k].weight /= turn->size;
    }
}

static ecbem_status find_link_turns(turned_model *own, arena *pool, message *why)
{
    const dof_map *dofs = own->dofs;
    TRY_ALLOCATE(why, pool, own->link_turns, dofs->link_count);
    for (size_t index = 0; index < dofs->link_count; index++) {
        const load_link *link = &dofs->links[index];
        for (size_t k = 0; link->turns && k < link->share_count; k++) {
            TRY(add_to_turn(dofs, link->shares[k].where, link->centre, link->shares[k].spin, pool,
                            &own->link_turns[index], why));
        }
        finish_turn(&own->link_turns[index]);
    }
    return ECBEM_OK;
}

static ecbem_status add_moment(turned_model *own, size_t owner, const condition *moment,
                               arena *pool, message *why)
{
    const model *meshed = own->meshed;
    TRY_GROW(why, pool, own->moments, own->moment_count + 1);
    edge_turn *turn = &own->moments[own->moment_count++];
    *turn = (edge_turn){.moment = moment, .owner = owner};
    for (size_t part = 0; part < own->dofs->part_count; part++) {
        const shape *piece = &meshed->shapes[part];
        for (size_t k = 0; meshed->owners[part] == owner && k < piece->segment_count; k++) {
            TRY(segment_has_name(&piece->segments[k], moment->edge)
                    ? add_to_turn(own->dofs, (segment_address){part, k}, moment->centre, 1, pool,
                                  turn, why)
                    : ECBEM_OK);
        }
    }
    finish_turn(turn);
    return ECBEM_OK;
}

static ecbem_status find_moments(turned_model *own, arena *pool, message *why)
{
    for (size_t index = 0; index < own->meshed->given->body_count; index++) {
        const body *owner = &own->meshed->bodies[index];
        for (const condition *acting = owner->conditions;
             acting < owner->conditions + owner->condition_count; acting++) {
            TRY(acting->kind == ECBEM_CONDITION_MZ ? add_moment(own, index, acting, pool, why)
                                                   : ECBEM_OK);
        }
    }
    return ECBEM_OK;
}

static void free_arena(void *pool)
{
    arena_free(pool);
}

static ecbem_status make_room(turned_model *own, arena *pool, message *why)
{
    const dof_map *dofs = own->dofs;
    const size_t samples = turned_sample_count(own);
    const size_t columns = dofs->load_count + EXTRA_COLUMNS;
    for (size_t k = 0; k < 2; k++) {
        TRY_ALLOCATE(why, pool, own->nodal[k], own->nodal_count);
        TRY_ALLOCATE(why, pool, own->by_sample[k], 2 * samples);
        TRY_ALLOCATE(why, pool, own->by_frame[k], turned_frame_count(own));
    }
    TRY_ALLOCATE(why, pool, own->unknowns, own->unknown_count);
    TRY_ALLOCATE(why, pool, own->resultants, 5 * samples);
    own->linearised_resultants = own->resultants + 2 * samples;
    own->springs = own->linearised_resultants + 2 * samples;
    TRY_ALLOCATE(why, pool, own->pair_forces, dof_count(dofs));
    TRY_ALLOCATE(why, pool, own->rises, columns);
    TRY_ALLOCATE(why, pool, own->tangent_pool, 1);
    arena_finish_with(own->tangent_pool, free_arena);
    own->system = (linear_system){.size = dof_count(dofs),
                                  .scales = dofs->scales,
                                  .ground = dofs->ground,
                                  .redundant = dofs->redundant,
                                  .monitor = own->meshed->given->assembly.monitor};
    own->absent.system = &own->system;
    TRY(matrix_create(pool, own->nodal_count, dofs->load_count, &own->nodal_loads, why));
    TRY(matrix_create(pool, own->nodal_count, dofs->load_count, &own->net_loads, why));
    TRY(matrix_create(pool, own->unknown_count, columns, &own->system.load_forces, why));
    return matrix_create(pool, dof_count(dofs), columns, &own->system.load_response, why);
}

ecbem_status turned_model_create(const model *meshed, const m_operator *operators, arena *pool,
                                 turned_model **made, message *why)
{
    const dof_map *dofs = &meshed->dofs;
    turned_model *own;
    TRY_ALLOCATE(why, pool, own, 1);
    *own = (turned_model){.meshed = meshed, .dofs = dofs};
    TRY_ALLOCATE(why, pool, own->parts, dofs->part_count + 1);
    for (size_t part = 0; part < dofs->part_count; part++) {
        own->parts[part].frames = &dofs->frames[part];
        TRY(create_part(&operators[part], &own->parts[part], pool, why));
    }
    TRY(number_unknowns(own, pool, why));
    TRY(find_link_turns(own, pool, why));
    TRY(find_moments(own, pool, why));
    TRY(rigid_body_modes_find(dofs, TRANSLATIONS_ONLY, pool, &own->translations, why));
    TRY(make_room(own, pool, why));
    *made = own;
    return ECBEM_OK;
}

void turned_model_place(const turned_model *own, pose at)
{
    for (size_t part = 0; part < own->dofs->part_count; part++) {
        const attitude *present = &own->parts[part].present;
        const pose local = pose_of_part(own->dofs, at, part);
        attitude_find(present, local.displacements, local.angles);
        for (size_t node = 0; node < present->frames->node_blends.count; node++) {
            local.angles[node] = sparse_dot(&present->frames->node_blends, node, present->angles);
        }
    }
}

static void exchange(const turned_model *own, size_t part, pose local, bool loads)
{
    const turned_part *body_part = &own->parts[part];
    const body_frames *frames = body_part->frames;
    const volume_load volume =
        volume_load_combine(own->dofs->load_count, frames->problem->volume, local.amplitudes);
    for (size_t k = 0; k < frames->piece_count; k++) {
        const turning_piece *piece = &frames->pieces[k];
        const matrix weights = body_part->pieces[k].weights;
        const point felt = piece_feel(piece, local.angles, volume.force);
        double *forces = local.forces + 2 * piece->first_node;
        double *resultants = own->resultants + 2 * (body_part->first_sample + piece->first_sample);
        if (loads) {
            double *nodal = memcpy(own->nodal[0], forces, weights.rows * sizeof *forces);
            dense_apply(1, weights, AS_IS, (const double[]){felt.x, felt.y}, 1, nodal);
            piece_resolve(frames, piece, nodal, resultants);
        } else {
            piece_distribute(frames, piece, resultants, forces);
            dense_apply(-1, weights, AS_IS, (const double[]){felt.x, felt.y}, 1, forces);
        }
    }
}

void turned_model_load(const turned_model *own, pose at)
{
    for (size_t part = 0; part < own->dofs->part_count; part++) {
        exchange(own, part, pose_of_part(own->dofs, at, part), true);
    }
}

void turned_model_store(const turned_model *own, pose at)
{
    for (size_t part = 0; part < own->dofs->part_count; part++) {
        exchange(own, part, pose_of_part(own->dofs, at, part), false);
    }
}

void turned_add_expansion(const turned_model *own, const double *amplitudes, double factor,
                          double *gradients)
{
    for (const turned_part *part = own->parts; part < own->parts + own->dofs->part_count; part++) {
        const boundary_problem *problem = part->frames->problem;
        const volume_load volume = {
            .heating =
                factor *
                volume_load_combine(problem->load_count, problem->volume, amplitudes).heating};
        for (size_t j = 0; volume.heating != 0 && j < part->frames->slopes.count; j++) {
            const point drawn = point_from(part->frames->drawn[j]);
            pair_add(gradients, part->first_sample + j,
                     complex_of(particular_displacement(problem->solid, volume, drawn)));
        }
    }
}

void turned_find_strains(const turned_model *own, const double *amplitudes, double *gradients)
{
    for (const turned_part *part = own->parts; part < own->parts + own->dofs->part_count; part++) {
        memcpy(gradients + 2 * part->first_sample, part->present.gradients,
               2 * part->frames->slopes.count * sizeof *gradients);
    }
    turned_add_expansion(own, amplitudes, -1, gradients);
}

void turned_resist(const turned_model *own, const double *gradients, double *resultants)
{
    for (const turned_part *part = own->parts; part < own->parts + own->dofs->part_count; part++) {
        for (size_t k = 0; k < part->frames->piece_count; k++) {
            const size_t first = 2 * (part->first_sample + part->frames->pieces[k].first_sample);
            dense_apply_symmetric(1, part->pieces[k].of_gradients, gradients + first,
                                  resultants + first);
        }
    }
}

void turned_push(const turned_model *own, bool is_linearised, const double *resultants,
                 double *torques, double *forces)
{
    for (size_t index = 0; index < own->dofs->part_count; index++) {
        const turned_part *part = &own->parts[index];
        attitude_push(is_linearised ? &part->linearised : &part->present,
                      resultants == NULL ? NULL : resultants + 2 * part->first_sample,
                      torques + part->first_frame, forces + 2 * own->dofs->first_node[index]);
    }
}

double turned_strain(const turned_model *own, const double *resultants)
{
    double largest = 0;
    for (const turned_part *part = own->parts; part < own->parts + own->dofs->part_count; part++) {
        largest = fmax(largest, dense_largest(2 * part->frames->slopes.count,
                                              resultants + 2 * part->first_sample) /
                                    part->membrane_stiffness);
    }
    return largest;
}
