#include "model/back_end.h"

#include "bem/kernels/kernel.h"
#include "linear/supernodal/analysis.h"
#include "model/paths/surroundings.h"

/* Measured on beams, fibres and grains, against whole bodies and the dense back end. */
enum {
    FEWEST_SPARSE_DOFS = 1200,
    /* Where many bodies soften at once, Newton's method gains sooner. */
    FEWEST_DOFS_OF_MANY = 1000,
    MANY_BODIES = 6,
    /* The rate of a sharp tip is read from states with the tip so far ahead. */
    ELEMENTS_AHEAD = 4,
    /* A piece of more nodes is cut wherever no tip is expected, if the mesh adapts. */
    MANY_NODES = 400,
    /* A piece of more nodes takes so long that it is cut even where a tip will feel that. */
    MOST_NODES = 3000
};

/* The entries of the blocks, over those of a tableau. On fibres, flaws and films a sparse factor
 * takes about 1.2 n^3 times the square of that, and a dense one takes n^3 / 3. */
static const double SPARSE_SHARE = 0.45;
/* Of the elements beside it, for the first element of a cut in an isotropic solid. */
static const double END_SHARE = 0.4;
/* A cut changes the energy that the elements miss at a tip, which then no longer cancels as the tip
 * moves. Release rates were measured to dip by up to 1% at a sharp tip, however fine the cut. Where
 * the elements resolve the adhesive, a cut that is finer by this share removes the dip. */
static const double UNDER_A_TIP = 0.1;
/* The longest element that resolves springs, in their transfer length. */
static const double RESOLVING = 0.5;

/* Along stiff fibres, what varies on a boundary dies out over a shorter depth. */
static double depth_over_length(const kernel *green, point tangent)
{
    double ratio = 1;
    for (size_t plane = 0; plane < green->plane_count; plane++) {
        ratio = fmin(ratio, point_norm(kernel_map(green, plane, tangent)) /
                                point_norm(kernel_map(green, plane, point_outward(tangent))));
    }
    return ratio;
}

static ecbem_status cut_body(boundary_problem *problem, const double *limits, double least,
                             bool bends, arena *scratch, arena *pool, message *why)
{
    const kernel green = kernel_create(problem->solid, problem->radius);
    double *shares;
    TRY_ALLOCATE(why, scratch, shares, problem->mesh->element_count);
    for (size_t index = 0; index < problem->mesh->element_count; index++) {
        shares[index] = END_SHARE * fmax(limits[index], least) *
                        depth_over_length(&green, mesh_tangent(problem->mesh, index, 0));
    }
    return partition_create(problem->mesh, shares, bends, pool, &problem->partition, why);
}

/* Under large rotations a cut changes the energy of a bent root by a share of its strain, however
 * fine the elements are. */
static double share_under_tip(const model *meshed, const path_element *piece)
{
    const adhesive *glue = &piece->bond->glue;
    const double springs =
        transfer_length(&piece->around, glue->normal_stiffness, glue->tangential_stiffness);
    const bool is_resolved = piece->bond->is_cohesive || piece->length < RESOLVING * springs;
    return is_resolved && !description_turns(meshed->given) ? 1 : 0;
}

bool back_end_has_stray_cut(const model *meshed, const path_element *piece)
{
    const face_node *node = &piece->bond->surface.nodes[piece->nodes[0]];
    bool is_cut = false;
    for (const jump_term *term = node->terms; term < node->terms + node->term_count; term++) {
        const mesh_partition *pieces = &meshed->dofs.problems[term->part].partition;
        is_cut = is_cut || (pieces->piece_count > 0 && pieces->is_shared[term->node]);
    }
    return is_cut && !meshed->meshes[piece->part].elements[piece->element].is_uncut &&
           share_under_tip(meshed, piece) == 0;
}

static void limit_start(const model *meshed, const path_element *piece, double share,
                        double *const *shares)
{
    const face_node *node = &piece->bond->surface.nodes[piece->nodes[0]];
    for (const jump_term *term = node->terms; term < node->terms + node->term_count; term++) {
        double *own = &shares[term->part][term->node / meshed->paths.order];
        *own = fmin(*own, share);
    }
}

/* Only where tips are expected, unless `spares_all`. One that comes to a cut elsewhere finds an
 * error in its rate, and asks for another mesh. */
static void spare_tips(const model *meshed, bool spares_all, double *const *shares)
{
    const path_element *elements = meshed->paths.elements;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        for (size_t index = 0; index < meshed->meshes[part].element_count; index++) {
            shares[part][index] = 1;
        }
    }
    for (size_t first = 0; first < meshed->paths.count; first++) {
        const path_element *piece = &elements[first];
        const bool is_spared =
            spares_all || meshed->meshes[piece->part].elements[piece->element].is_uncut;
        const double share = is_spared ? share_under_tip(meshed, piece) : 1;
        const size_t count = share == 0 && spares_all ? 1 + ELEMENTS_AHEAD : 1;
        for (size_t k = 0, index = first; k < count && index != NONE;
             k++, index = elements[index].next) {
            limit_start(meshed, &elements[index], share, shares);
        }
    }
}

static size_t most_nodes_of(const boundary_problem *problem)
{
    size_t most = 0;
    for (size_t piece = 0; piece < boundary_piece_count(problem); piece++) {
        most = larger(most, mesh_node_count(boundary_piece(problem, piece).mesh));
    }
    return most;
}

/* Each round cuts the bodies that the one before has left with too large a piece. */
static ecbem_status cut_bodies(model *meshed, arena *scratch, message *why)
{
    const dof_map *dofs = &meshed->dofs;
    const bool adapts = model_may_be_replaced(meshed);
    /* A tangent is factorised many times on each mesh. */
    const size_t many_nodes = description_turns(meshed->given) ? 0 : MANY_NODES;
    const struct {
        size_t most_nodes;
        bool spares_all;
        double least_share;
    } rounds[] = {
        {0, true, 0}, {adapts ? many_nodes : NONE, false, 0}, {MOST_NODES, true, UNDER_A_TIP}};
    double **shares;
    TRY_ALLOCATE(why, scratch, shares, dofs->part_count);
    for (size_t part = 0; part < dofs->part_count; part++) {
        TRY_ALLOCATE(why, scratch, shares[part], meshed->meshes[part].element_count);
    }
    for (size_t k = 0; k < sizeof rounds / sizeof *rounds; k++) {
        spare_tips(meshed, rounds[k].spares_all, shares);
        for (size_t part = 0; part < dofs->part_count; part++) {
            TRY(most_nodes_of(&dofs->problems[part]) > rounds[k].most_nodes
                    ? cut_body(&dofs->problems[part], shares[part], rounds[k].least_share,
                               description_turns(meshed->given), scratch, &meshed->pool, why)
                    : ECBEM_OK);
        }
    }
    return ECBEM_OK;
}

static bool gains_by_sparsity(const dof_map *dofs)
{
    const double size = (double)dof_count(dofs);
    double entries = 0;
    for (size_t part = 0; part < dofs->part_count; part++) {
        for (size_t piece = 0; piece < boundary_piece_count(&dofs->problems[part]); piece++) {
            entries += pow(
                2 * (double)mesh_node_count(boundary_piece(&dofs->problems[part], piece).mesh), 2);
        }
    }
    return entries < SPARSE_SHARE * size * size &&
           size >= (dofs->part_count >= MANY_BODIES ? FEWEST_DOFS_OF_MANY : FEWEST_SPARSE_DOFS);
}

ecbem_status back_end_choose(model *meshed, message *why)
{
    const description *given = meshed->given;
    const dof_map *dofs = &meshed->dofs;
    const bool is_paper = dofs->problems[0].discretisation == ECBEM_DISCRETISATION_PAPER;
    arena scratch = {0};
    const ecbem_status status = is_paper || given->back_end == ECBEM_BACK_END_DENSE
                                    ? ECBEM_OK
                                    : cut_bodies(meshed, &scratch, why);
    arena_free(&scratch);
    TRY(status);
    size_t pieces = 0;
    for (size_t part = 0; part < dofs->part_count; part++) {
        pieces += boundary_piece_count(&dofs->problems[part]);
    }
    if (given->back_end != ECBEM_BACK_END_AUTOMATIC || description_turns(given)) {
        meshed->is_sparse = given->back_end != ECBEM_BACK_END_DENSE;
        return meshed->is_sparse ? analysis_require(why) : ECBEM_OK;
    }
    /* The iterative minimisers form a dense Hessian anyway. */
    meshed->is_sparse = given->minimiser == ECBEM_MINIMISER_ACTIVE_SET && gains_by_sparsity(dofs);
    message cause;
    if ((meshed->is_sparse || pieces > dofs->part_count) && analysis_require(&cause) != ECBEM_OK) {
        meshed->lacks_sparse = meshed->is_sparse;
        meshed->is_sparse = false;
        for (size_t part = 0; part < dofs->part_count; part++) {
            dofs->problems[part].partition = (mesh_partition){0};
        }
    }
    return ECBEM_OK;
}
