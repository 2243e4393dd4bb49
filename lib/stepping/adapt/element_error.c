#include "stepping/adapt/element_error.h"

#include "bem/quadrature.h"
#include "bem/rotations/unturned.h"
#include "fracture/tip.h"
#include "fracture/zone_size.h"
#include "geometry/thickness.h"

/* The terms of a square root fall by about this from one to the next, and those of a function that
 * the mesh resolves by far more. */
static const double SINGULAR_DECAY = 0.5;
static const double SMOOTH_DECAY = 0.15;
/* On the estimate from the neighbours, which a kink between them fools. */
static const double SAFETY = 2;
/* A share of the largest displacement of a body. */
static const double ROUNDING = 1e-9;
/* In elements of the tip. */
static const double TIP_RADIUS = 2.5;

enum {
    OVERLAP_PLACES = 16
};

typedef struct element_survey {
    const boundary_problem *problem;
    point *stiffnesses; /* of the missing term of each element, along it and across it */
    point *tangents;
    point *middles;
    double *lengths;
    double projections[2][MAX_NODES]; /* of nodal values on the two highest terms */
    point *terms;                     /* the highest of each element, in the step in hand */
    double *lower_terms;
    double *on_interface; /* the error of its law */
    double *scales;  /* the energy that its error is a share of; INFINITY if it does not count */
    double *reaches; /* from the tip that set that scale, or 0 */
    boundary_state room; /* for a step that does not keep its own */
    const boundary_state *state;
    const double *angles; /* of its nodes under large rotations, or NULL */
    element_error *errors;
} part_survey;

double legendre_term(size_t order, size_t degree, const double *values)
{
    double sum = 0;
    double norm = 0;
    for (size_t k = 0; k <= order; k++) {
        double legendre[MAX_NODES];
        quadrature_legendre(2 * basis_nodes(order)[k] - 1, legendre);
        sum += basis_weights(order)[k] * legendre[degree] * values[k];
        norm += basis_weights(order)[k] * legendre[degree] * legendre[degree];
    }
    return sum / norm;
}

static double length_of(const boundary_mesh *mesh, size_t index)
{
    return point_norm(mesh_velocity(mesh, index, 0.5));
}

/* A wave of number q on a half plane stores E* q / 4 per amplitude squared and length. A strip of
 * thickness t stores that times 2 q t if it stretches, and (q t)^3 / 6 if it bends. */
static point missing_stiffness(const model *meshed, size_t part, size_t index)
{
    const boundary_mesh *mesh = &meshed->meshes[part];
    const element *own = &mesh->elements[index];
    const double length = length_of(mesh, index);
    const double degree = (double)mesh->order + 1;
    const double wave =
        2 * degree *
        thickness_at(&meshed->indices[part], own->segment, element_parameter(own, 0.5), length) /
        length;
    double moduli[2];
    material_surface_moduli(meshed->dofs.problems[part].solid, mesh_tangent(mesh, index, 0.5),
                            moduli);
    const double factor = degree / (2 * (2 * degree + 1));
    return (point){factor * moduli[1] * fmin(1, 2 * wave),
                   factor * moduli[0] * fmin(1, wave * wave * wave / 6)};
}

static ecbem_status begin_survey(const model *meshed, size_t part, arena *pool, part_survey *own,
                                 message *why)
{
    own->problem = &meshed->dofs.problems[part];
    const size_t count = own->problem->mesh->element_count;
    TRY_ALLOCATE(why, pool, own->stiffnesses, count);
    TRY_ALLOCATE(why, pool, own->tangents, count);
    TRY_ALLOCATE(why, pool, own->middles, count);
    TRY_ALLOCATE(why, pool, own->lengths, count);
    TRY_ALLOCATE(why, pool, own->terms, count);
    TRY_ALLOCATE(why, pool, own->lower_terms, count);
    TRY_ALLOCATE(why, pool, own->on_interface, count);
    TRY_ALLOCATE(why, pool, own->scales, count);
    TRY_ALLOCATE(why, pool, own->reaches, count);
    TRY_ALLOCATE(why, pool, own->errors, count);
    TRY_ALLOCATE(why, pool, own->room.displacements, boundary_unknown_count(own->problem));
    TRY_ALLOCATE(why, pool, own->room.tractions, boundary_traction_count(own->problem));
    for (size_t index = 0; index < count; index++) {
        own->stiffnesses[index] = missing_stiffness(meshed, part, index);
        own->tangents[index] = mesh_tangent(own->problem->mesh, index, 0.5);
        own->lengths[index] = length_of(own->problem->mesh, index);
        own->middles[index] = mesh_position(own->problem->mesh, index, 0.5);
    }
    const size_t order = own->problem->mesh->order;
    for (size_t k = 0; k <= order; k++) {
        double unit[MAX_NODES] = {0};
        unit[k] = 1;
        own->projections[0][k] = legendre_term(order, order, unit);
        own->projections[1][k] = legendre_term(order, order - 1, unit);
    }
    return ECBEM_OK;
}

/* What an element misses changes as a tip moves by its distance, or by its length if that is more.
 * That is an error of the release rate, and half of it is one of the force. */
static void scale_around(const part_survey *own, point place, double radius, double rate)
{
    const boundary_mesh *mesh = own->problem->mesh;
    for (size_t index = 0; index < mesh->element_count; index++) {
        const double distance = point_distance(own->middles[index], place);
        double *scale = &own->scales[index];
        const double reach = fmax(distance, own->lengths[index]);
        own->reaches[index] = 2 * rate * reach < *scale ? reach : own->reaches[index];
        *scale = distance < radius || isinf(*scale) ? INFINITY : fmin(*scale, 2 * rate * reach);
    }
}

static bool is_softening(const snapshot *step, size_t index)
{
    const crack_paths *paths = &step->meshed->paths;
    return paths->elements[index].bond->is_cohesive &&
           zone_integrity(paths, index, &step->state).softens;
}

/* The law sizes the elements of a zone, and those next to it. */
static void leave_out_zones(const snapshot *step, const part_survey *parts)
{
    const crack_paths *paths = &step->meshed->paths;
    for (size_t index = 0; index < paths->count; index += 2) {
        const path_element *piece = &paths->elements[index];
        const face_node *node = &piece->bond->surface.nodes[piece->nodes[1]];
        const bool is_in_zone = (is_softening(step, index) ||
                                 (piece->previous != NONE && is_softening(step, piece->previous)) ||
                                 (piece->next != NONE && is_softening(step, piece->next)));
        for (size_t k = 0; is_in_zone && k < node->term_count; k++) {
            parts[node->terms[k].part].scales[node->terms[k].node / paths->order] = INFINITY;
        }
    }
}

static void find_scales(const snapshot *step, double energy, const part_survey *parts)
{
    const crack_paths *paths = &step->meshed->paths;
    for (size_t part = 0; part < step->meshed->dofs.part_count; part++) {
        for (size_t index = 0; index < parts[part].problem->mesh->element_count; index++) {
            parts[part].scales[index] = energy;
            parts[part].reaches[index] = 0;
        }
    }
    const tip_drives foremost = tip_foremost_drives(paths, step);
    for (crack_tip tip = {0, 0}; tip_find(paths, &step->state, &tip); tip = tip_following(tip)) {
        const path_element *piece = &paths->elements[tip.element];
        const size_t i = tip_unknown(paths, tip);
        const double rate = (step->fronts.rates[0][i] + step->fronts.rates[1][i]) *
                            tip_lag(step, tip, foremost, energy);
        /* Across the side of a periodic cell, the end of the element behind is another node. */
        const path_element *behind =
            tip.local == 0 && piece->previous != NONE ? &paths->elements[piece->previous] : NULL;
        const face_node *nodes[2] = {
            &piece->bond->surface.nodes[piece->nodes[tip.local]],
            behind == NULL ? NULL : &behind->bond->surface.nodes[behind->nodes[paths->order]]};
        for (size_t side = 0; side < (nodes[1] == NULL || nodes[1] == nodes[0] ? 1U : 2U); side++) {
            for (size_t k = 0; k < nodes[side]->term_count; k++) {
                scale_around(&parts[nodes[side]->terms[k].part], nodes[side]->position,
                             TIP_RADIUS * piece->length, isnan(rate) ? INFINITY : rate);
            }
        }
    }
    leave_out_zones(step, parts);
}

/* Of the displacement less the particular solution. */
static void find_terms(const part_survey *own)
{
    const boundary_mesh *mesh = own->problem->mesh;
    const size_t order = mesh->order;
    const volume_load volume = own->state->volume;
    const bool has_volume_load =
        volume.heating != 0 || volume.stretch != 0 || volume_load_has_force(volume);
    for (size_t index = 0; index < mesh->element_count; index++) {
        point terms[2] = {{0, 0}, {0, 0}};
        for (size_t k = 0; k <= order; k++) {
            const size_t node = mesh_node(mesh, index, k);
            point moved = {own->state->displacements[2 * node],
                           own->state->displacements[2 * node + 1]};
            if (has_volume_load) {
                moved = point_subtract(
                    moved, boundary_particular(own->problem, volume, mesh->nodes[node]));
            }
            terms[0] = point_add(terms[0], point_scale(own->projections[0][k], moved));
            terms[1] = point_add(terms[1], point_scale(own->projections[1][k], moved));
        }
        own->terms[index] = terms[0];
        own->lower_terms[index] = order == 1 ? INFINITY : point_norm(terms[1]);
    }
}

/* The highest terms of two neighbours give the next derivative, and so the next term. */
static point next_term(const part_survey *own, size_t index, size_t other)
{
    const boundary_mesh *mesh = own->problem->mesh;
    const double order = (double)mesh->order;
    const double ratio = own->lengths[index] / own->lengths[other];
    const point change =
        point_subtract(point_scale(pow(ratio, order), own->terms[other]), own->terms[index]);
    return point_scale(SAFETY * ratio / (1 + ratio) / (2 * order + 1), change);
}

static double energy_of(const part_survey *own, size_t index, point term, double noise)
{
    const point tangent = own->tangents[index];
    const double along = fmax(0, fabs(point_dot(term, tangent)) - noise);
    const double across = fmax(0, fabs(point_cross(term, tangent)) - noise);
    return own->stiffnesses[index].x * along * along + own->stiffnesses[index].y * across * across;
}

static element_error error_of(const part_survey *own, size_t index, double noise)
{
    const boundary_mesh *mesh = own->problem->mesh;
    const element *piece = &mesh->elements[index];
    const size_t others[2] = {piece->previous, piece->next};
    const bool is_at_vertex[2] = {piece->from == 0, piece->to == 1};
    const double decay = point_norm(own->terms[index]) / own->lower_terms[index];
    const bool is_singular = (is_at_vertex[0] || is_at_vertex[1]) && decay > SMOOTH_DECAY;
    double smooth = 1;
    size_t count = 0;
    for (size_t side = 0; side < 2; side++) {
        if (isfinite(own->scales[others[side]]) &&
            !mesh->elements[side == 0 ? index : piece->next].starts_at_corner) {
            smooth *= energy_of(own, index, next_term(own, index, others[side]), noise);
            count++;
        }
    }
    const double by_decay = energy_of(
        own, index, point_scale(fmin(decay > 0 ? decay : 1, SINGULAR_DECAY), own->terms[index]),
        noise);
    return (element_error){is_singular || count == 0 ? by_decay
                           : count == 1              ? smooth
                                                     : sqrt(smooth),
                           is_singular};
}

static ecbem_status prepare(assembled_model *work, message *why)
{
    part_survey *parts;
    TRY_ALLOCATE(why, &work->pool, parts, work->dofs->part_count);
    for (size_t part = 0; part < work->dofs->part_count; part++) {
        TRY(begin_survey(work->meshed, part, &work->pool, &parts[part], why));
    }
    work->survey = parts;
    return ECBEM_OK;
}

/* A law that acts at the nodes is integrated by the Lobatto rule. That errs first in the product of
 * the highest terms of its traction and of the separation. Under a cohesive law that is contact
 * alone. */
static double quadrature_error(const part_survey *own, const interface *bond,
                               const face_element *piece, const interface_state *state)
{
    const double order = (double)bond->surface.order;
    point separation = {0, 0};
    point traction = {0, 0};
    bool presses = false;
    for (size_t k = 0; k <= bond->surface.order; k++) {
        const size_t i = interface_node_dof(bond, piece->nodes[k]);
        const double factor = own->projections[0][k];
        const bool is_at_node = !bond->glue.is_compressible ||
                                state->integrity[bond->first_damage + piece->nodes[k]] == 0;
        presses = presses || (is_at_node && state->x[i] <= 0 && state->f[i] < 0);
        separation =
            point_add(separation, point_scale(factor, (point){state->x[i], state->x[i + 1]}));
        traction =
            point_add(traction, point_scale(factor / bond->surface.nodes[piece->nodes[k]].weight,
                                            (point){state->f[i], state->f[i + 1]}));
    }
    return (1 / order - 1 / (2 * order + 1)) * own->lengths[piece->element] *
           ((presses || !bond->is_cohesive ? fabs(separation.x * traction.x) : 0) +
            (bond->is_cohesive ? 0 : fabs(separation.y * traction.y)));
}

/* Faces that close a gap may first touch between two nodes, where nothing holds them apart. */
static double overlap_error(const part_survey *own, const interface *bond,
                            const face_element *piece, const interface_state *state)
{
    const size_t order = bond->surface.order;
    bool has_gap = false;
    for (size_t k = 0; k <= order; k++) {
        has_gap = has_gap || bond->surface.nodes[piece->nodes[k]].gap != 0;
    }
    double depth = 0;
    for (size_t place = 1; has_gap && place < OVERLAP_PLACES; place++) {
        double shapes[MAX_NODES];
        double opening = 0;
        basis_values(order, (double)place / OVERLAP_PLACES, shapes);
        for (size_t k = 0; k <= order; k++) {
            opening += shapes[k] * state->x[interface_node_dof(bond, piece->nodes[k])];
        }
        depth = fmax(depth, -opening);
    }
    return own->stiffnesses[piece->element].y * depth * depth;
}

/* The work that friction would have done at a node which has none, as in a wedge. */
static double friction_error(const assembled_model *work, const interface *bond,
                             const face_element *piece, const interface_state *state)
{
    double error = 0;
    for (size_t k = 0; bond->glue.friction > 0 && k <= bond->surface.order; k++) {
        const size_t i = interface_node_dof(bond, piece->nodes[k]);
        if (work->dofs->redundant[i + 1] && state->f[i + 1] == 0) {
            error += bond->glue.friction * fmax(0, -state->f[i]) * fabs(state->x[i + 1]);
        }
    }
    return error;
}

static void survey_interface(const assembled_model *work, const interface *bond,
                             const interface_state *state)
{
    const face *surface = &bond->surface;
    for (const face_element *piece = surface->elements;
         piece < surface->elements + surface->element_count; piece++) {
        const part_survey *own = &work->survey[piece->part];
        /* Contact ahead of a zone travels with it, and its error changes from node to node. */
        const double spacing = own->lengths[piece->element] / (double)surface->order;
        const double ripple =
            bond->is_cohesive ? fmax(1, own->reaches[piece->element] / spacing) : 1;
        own->on_interface[piece->element] = ripple * quadrature_error(own, bond, piece, state) +
                                            overlap_error(own, bond, piece, state) +
                                            friction_error(work, bond, piece, state);
    }
}

/* A polynomial misses an arc of the angle a by 2 (a / 4)^(p + 1) / (p + 1)! of its radius. This is
 * that over the size of the body. */
static double arc_error(const part_survey *own, size_t index)
{
    const boundary_mesh *mesh = own->problem->mesh;
    const double angle = fabs(own->angles[mesh_node(mesh, index, mesh->order)] -
                              own->angles[mesh_node(mesh, index, 0)]);
    const double order = (double)mesh->order;
    return pow(angle / 4, order) / (4 * tgamma(order + 2)) * own->lengths[index] /
           own->problem->radius;
}

static void survey_part(const part_survey *own, bool has_fronts, bool accumulates)
{
    /* A bend is no polynomial. It travels with its front, and the error in its energy changes over
     * a share of its length. Measured on peeled strips, this is how much more the force errs. */
    const double ripple = own->angles != NULL && has_fronts ? 8 : 1;
    find_terms(own);
    const double noise =
        ROUNDING * dense_largest(boundary_unknown_count(own->problem), own->state->displacements);
    for (size_t index = 0; index < own->problem->mesh->element_count; index++) {
        element_error found = error_of(own, index, noise);
        found.share = (found.share + own->on_interface[index]) / own->scales[index];
        found.share = ripple * (found.share + (own->angles == NULL ? 0 : arc_error(own, index)));
        found.share = found.share < 1 ? found.share : 1;
        if (!accumulates || found.share > own->errors[index].share) {
            own->errors[index] = found;
        }
    }
}

/* Under large rotations the elements are judged by the displacement that has their strains. */
static ecbem_status straighten(const snapshot *step, size_t part, part_survey *own, message *why)
{
    const dof_map *dofs = &step->meshed->dofs;
    const pose at = pose_of_part(dofs, step->pose, part);
    own->angles = at.angles;
    own->room.volume = (volume_load){.heating = step->boundaries[part].volume.heating};
    return unturned_displacements(&dofs->frames[part], at.displacements, at.angles,
                                  own->room.displacements, why);
}

ecbem_status element_errors_find(assembled_model *work, const snapshot *step, double energy,
                                 bool accumulates, message *why)
{
    TRY(work->survey == NULL ? prepare(work, why) : ECBEM_OK);
    find_scales(step, energy, work->survey);
    for (size_t index = 0; index < work->dofs->interface_count; index++) {
        survey_interface(work, &work->dofs->interfaces[index], &step->state);
    }
    for (size_t part = 0; part < work->dofs->part_count; part++) {
        part_survey *own = &work->survey[part];
        own->state = &own->room;
        if (work->turned != NULL) {
            TRY(straighten(step, part, own, why));
        } else if (step->boundaries == NULL) {
            assembled_model_recover(work, step, part, &own->room);
        } else {
            own->state = &step->boundaries[part];
        }
        survey_part(own, work->paths->count > 0, accumulates);
    }
    return ECBEM_OK;
}

const element_error *element_errors_of(const assembled_model *work, size_t part)
{
    return work->survey[part].errors;
}
