#include "stepping/adapt/refinement.h"

#include "model/features.h"
#include "stepping/adapt/element_error.h"

/* In thicknesses: how far from a front a cut changes its release rate by a share of the strain. */
static const double CUT_REACH = 2;

/* An estimate from a coarse mesh is trusted this far, and towards a singular point this far. */
static const double MOST_DIVISION = 8;
static const double MOST_GRADING = 64;

static double length_of(const model *meshed, size_t part, size_t index)
{
    return point_norm(mesh_velocity(&meshed->meshes[part], index, 0.5));
}

static segment_address segment_of(const model *meshed, size_t part, size_t index)
{
    return (segment_address){part, meshed->meshes[part].elements[index].segment};
}

static double least_size(const model *meshed, size_t part, size_t index)
{
    const element *own = &meshed->meshes[part].elements[index];
    return SMALLEST_SHARE * length_of(meshed, part, index) / (own->to - own->from);
}

double refinement_least_size(const model *meshed, const path_element *piece)
{
    return least_size(meshed, piece->part, piece->element);
}

/* The source runs between two places of a boundary element, from 0 to 1. The mesher divides by the
 * user's refinement, which the size has had already. */
static ecbem_status add_source(const refinement *plan, const model *meshed, size_t part,
                               size_t index, const double places[2], size_source source)
{
    const element *own = &meshed->meshes[part].elements[index];
    const segment_address where = {part, own->segment};
    if (plan->needs == NULL || model_segment_is_given(meshed, where)) {
        return ECBEM_OK;
    }
    source.size = fmax(source.size, least_size(meshed, part, index)) *
                  model_body(meshed, part)->settings.refinement;
    return needs_add_source(plan->needs, where, meshed->twins[part][own->segment],
                            element_parameter(own, places[0]), element_parameter(own, places[1]),
                            source, plan->why);
}

/* The energy that an element misses goes as its size to the power 2 p + 2, or as its size at a
 * point as singular as a crack. */
static ecbem_status refine_element(const refinement *plan, size_t part, size_t index, double excess,
                                   bool is_singular)
{
    const model *meshed = plan->work->meshed;
    const boundary_mesh *mesh = &meshed->meshes[part];
    const element *own = &mesh->elements[index];
    const double length = length_of(meshed, part, index);
    const double division = pow(excess, 1 / (2 * (double)mesh->order + 2));
    size_source source = {.size = length / fmin(fmax(excess, division), MOST_GRADING),
                          .gentle = FREE_SLOPE,
                          .slope = FREE_SLOPE};
    for (size_t end = 0; is_singular && excess > 1 && end < 2; end++) {
        if (end == 0 ? own->from == 0 : own->to == 1) {
            TRY(add_source(plan, meshed, part, index, (const double[]){(double)end, (double)end},
                           source));
        }
    }
    source.size =
        length / fmin(fmax(division, 1 / plan->most_growth), is_singular ? 1 : MOST_DIVISION);
    return add_source(plan, meshed, part, index, (const double[]){0, 1}, source);
}

ecbem_status refinement_judge_bodies(refinement *plan)
{
    const model *meshed = plan->work->meshed;
    const double allowed = BODY_SHARE * meshed->given->tolerance;
    double count = 0;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        count += (double)meshed->meshes[part].element_count;
    }
    plan->bodies = (mesh_finding){0};
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const element_error *errors = element_errors_of(plan->work, part);
        for (size_t index = 0; index < meshed->meshes[part].element_count; index++) {
            const double share = errors[index].share;
            plan->bodies.error += share;
            plan->bodies.excess += model_segment_is_given(meshed, segment_of(meshed, part, index))
                                       ? 0
                                       : share / allowed;
            TRY(plan->needs == NULL ? ECBEM_OK
                                    : refine_element(plan, part, index,
                                                     share * count / (4 * plan->margin * allowed),
                                                     errors[index].is_singular));
        }
    }
    return ECBEM_OK;
}

ecbem_status refinement_keep_bodies(const refinement *plan)
{
    const model *meshed = plan->work->meshed;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        for (size_t index = 0; index < meshed->meshes[part].element_count; index++) {
            TRY(refine_element(plan, part, index, 0.1, false));
        }
    }
    return ECBEM_OK;
}

static ecbem_status cover(const refinement *plan, size_t index, double from, double to,
                          size_source source, even_stretch *even)
{
    const model *meshed = plan->work->meshed;
    for (size_t count = 0;
         plan->needs != NULL && index != NONE && to >= 0 && count < meshed->paths.count; count++) {
        const path_element *piece = &meshed->paths.elements[index];
        const double shares[2] = {fmax(0, from / piece->length), fmin(1, to / piece->length)};
        from -= piece->length;
        to -= piece->length * (1 + SMALLEST_SHARE);
        index = piece->next;
        if (shares[0] > 1) {
            continue;
        }
        const double places[2] = {piece->is_reversed ? 1 - shares[1] : shares[0],
                                  piece->is_reversed ? 1 - shares[0] : shares[1]};
        TRY(add_source(plan, meshed, piece->part, piece->element, places, source));
        if (even != NULL) {
            const element *own = &meshed->meshes[piece->part].elements[piece->element];
            even->from = element_parameter(own, places[0]);
            even->to = element_parameter(own, places[1]);
            TRY(needs_add_stretch(plan->needs, (segment_address){piece->part, own->segment},
                                  meshed->twins[piece->part][own->segment], *even, plan->why));
        }
    }
    return ECBEM_OK;
}

ecbem_status refinement_cover(const refinement *plan, size_t index, double from, double to,
                              size_source source)
{
    return cover(plan, index, from, to, source, NULL);
}

ecbem_status refinement_cover_evenly(const refinement *plan, size_t index, double to,
                                     size_source source, even_stretch even)
{
    return cover(plan, index, 0, to, source, &even);
}

ecbem_status refinement_spare(const refinement *plan, size_t index, double length)
{
    if (!description_turns(plan->work->given)) {
        return ECBEM_OK;
    }
    const path_element *elements = plan->work->paths->elements;
    const double reach = CUT_REACH * elements[index].around.thickness;
    const size_source any = {.size = INFINITY, .slope = FREE_SLOPE};
    even_stretch even = {.slope = FREE_SLOPE, .least = INFINITY, .is_uncut = true};
    TRY(cover(plan, index, 0, length + reach, any, &even));
    return cover(plan, elements[index ^ 1].next, 0, reach, any, &even);
}

static ecbem_status keep_element(const refinement *plan, const model *meshed, size_t part,
                                 size_t index, double size, bool is_kept)
{
    const element *own = &meshed->meshes[part].elements[index];
    const segment_address where = {part, own->segment};
    for (size_t end = 0; is_kept && !model_segment_is_given(meshed, where) && end < 2; end++) {
        TRY(needs_add_break(plan->needs, where, meshed->twins[part][own->segment],
                            (mesh_break){end == 0 ? own->from : own->to, true}, plan->why));
    }
    return add_source(plan, meshed, part, index, (const double[]){0, 1}, refinement_source(size));
}

ecbem_status refinement_keep(const refinement *plan, const model *meshed, size_t index, double size,
                             bool is_kept)
{
    const path_element *piece = &meshed->paths.elements[index];
    return keep_element(plan, meshed, piece->part, piece->element, size, is_kept);
}

ecbem_status refinement_keep_around(const refinement *plan, size_t index, size_t count)
{
    const model *meshed = plan->work->meshed;
    const path_element *piece = &meshed->paths.elements[index];
    const element *elements = meshed->meshes[piece->part].elements;
    size_t own = piece->element;
    for (size_t k = 0; k < count; k++) {
        own = elements[own].previous;
    }
    for (size_t k = 0; plan->needs != NULL && k <= 2 * count; k++, own = elements[own].next) {
        TRY(keep_element(plan, meshed, piece->part, own, length_of(meshed, piece->part, own),
                         true));
    }
    return ECBEM_OK;
}

ecbem_status refinement_mesh(const refinement *plan, double level, model **made)
{
    const model *meshed = plan->work->meshed;
    TRY(features_add(meshed, level, plan->needs, plan->why));
    return model_create(meshed->given,
                        (mesh_plan){.sampling = meshed->sampling, .needs = plan->needs}, made,
                        plan->why);
}
