#include "model/features.h"

#include "geometry/profile.h"
#include "mesh/sizing.h"
#include "model/paths/surroundings.h"

/* Before any solution, elements at a tip or at the jump of a load are this share of the features
 * around it, and grow by these slopes. A release rate is then good to about 1%. */
static const double FEATURE_SHARE = 0.15;
static const double TIP_SLOPE = 0.3;
static const double FREE_SLOPE = 1.4;
/* At a kink one element may reach to the next, whatever the rounding. */
static const double KINK_ROOM = 1.25;
/* The usual elements on a curve leave an error of about this in the load at which its adhesive
 * breaks. It falls with their angle to the power of the order. */
static const double ERROR_OF_CURVES = 1e-4;

enum {
    STRETCHES_OF_A_CURVE = 4
};

typedef struct feature_search {
    const model *meshed;
    double level;
    mesh_needs *needs;
    segment_address where;
    message *why;
} feature_search;

static segment_address twin_of(const feature_search *work)
{
    return work->meshed->twins[work->where.part][work->where.segment];
}

static size_source source_at_tip(const feature_search *work, double t, double feature)
{
    const double thickness = surroundings_at(work->meshed, work->where, t).thickness;
    return (size_source){
        .size = FEATURE_SHARE * fmin(feature, thickness), .gentle = TIP_SLOPE, .slope = FREE_SLOPE};
}

static ecbem_status grade_towards(const feature_search *work, double t, double feature, bool is_tip)
{
    const size_source source = is_tip ? source_at_tip(work, t, feature)
                                      : (size_source){.size = FEATURE_SHARE * feature,
                                                      .gentle = FREE_SLOPE,
                                                      .slope = FREE_SLOPE};
    return needs_add_source(work->needs, work->where, twin_of(work), t, t, source, work->why);
}

/* From a jump or a kink to the nearest other one, or end of the segment, in parameters. */
static double room_around(const profile_features *found, double t)
{
    double room = fmin(t, 1 - t);
    for (const profile_feature *other = found->at; other < found->at + found->count; other++) {
        room =
            other->from == other->to && other->from != t ? fmin(room, fabs(other->from - t)) : room;
    }
    return room;
}

static ecbem_status follow_profile(const feature_search *work, ecbem_profile profile, void *context,
                                   bool is_damage)
{
    const curve *path = &segment_at(work->meshed->shapes, work->where)->path;
    const double length = curve_length(path, 0, 1);
    const description *given = work->meshed->given;
    profile_source surveyed = {profile, NULL, context};
    for (size_t k = 0; k < given->bounded_count; k++) {
        surveyed.range =
            given->bounded[k].profile == profile ? given->bounded[k].range : surveyed.range;
    }
    profile_features found;
    TRY(profile_survey(surveyed, path, work->level, &work->needs->pool, &found, work->why));
    for (const profile_feature *at = found.at; at < found.at + found.count; at++) {
        if (at->from == at->to) {
            TRY(needs_add_break(work->needs, work->where, twin_of(work),
                                (mesh_break){at->from, false}, work->why));
            const double room = length * room_around(&found, at->from);
            TRY(at->is_kink ? grade_towards(work, at->from, KINK_ROOM * room / FEATURE_SHARE, false)
                            : grade_towards(work, at->from, room, is_damage));
        } else {
            const size_source source = {
                .size = length * (at->to - at->from), .gentle = FREE_SLOPE, .slope = FREE_SLOPE};
            TRY(needs_add_source(work->needs, work->where, twin_of(work), at->from, at->to, source,
                                 work->why));
        }
    }
    return ECBEM_OK;
}

static ecbem_status follow_conditions(const feature_search *work)
{
    const body *owner = model_body(work->meshed, work->where.part);
    for (const condition *acting = owner->conditions;
         acting < owner->conditions + owner->condition_count; acting++) {
        if (acting->profile != NULL &&
            segment_has_name(segment_at(work->meshed->shapes, work->where), acting->edge)) {
            TRY(follow_profile(work, acting->profile, acting->context, false));
        }
    }
    return ECBEM_OK;
}

/* A notch is where a face runs straight on from an adhesive that can break, with no bond. */
static ecbem_status grade_notches(const feature_search *work)
{
    const model *meshed = work->meshed;
    const shape *outline = &meshed->shapes[work->where.part];
    const size_t own = work->where.segment;
    const size_t neighbours[2] = {shape_previous(outline, own), shape_next(outline, own)};
    for (size_t end = 0; end < 2; end++) {
        const curve *path = &outline->segments[own].path;
        const curve *other = &outline->segments[neighbours[end]].path;
        const size_t on = meshed->interface_on[work->where.part][neighbours[end]];
        const adhesive *glue = on == NONE ? NULL : &meshed->dofs.interfaces[on].glue;
        const bool is_open =
            glue == NULL || glue->law->bond == BOND_NONE || glue->initial_damage == 1;
        if (is_open &&
            fabs(end == 0 ? curve_kink(other, path) : curve_kink(path, other)) < SLIGHT_KINK) {
            TRY(grade_towards(work, (double)end,
                              fmin(curve_length(path, 0, 1), curve_length(other, 0, 1)), true));
        }
    }
    return ECBEM_OK;
}

static ecbem_status follow_interface(const feature_search *work)
{
    const size_t on = work->meshed->interface_on[work->where.part][work->where.segment];
    if (on == NONE) {
        return ECBEM_OK;
    }
    const interface_entry *entry = &work->meshed->entries[on];
    /* A profile is followed once, from the side that comes first. */
    if (entry->damage_profile != NULL && work->where.part <= twin_of(work).part) {
        TRY(follow_profile(work, entry->damage_profile, entry->damage_context, true));
    }
    return interface_can_break(&work->meshed->dofs.interfaces[on]) ? grade_notches(work) : ECBEM_OK;
}

static ecbem_status follow_curvature(const feature_search *work)
{
    const size_t order = model_body(work->meshed, work->where.part)->settings.order;
    const curve *path = &segment_at(work->meshed->shapes, work->where)->path;
    const double angle =
        sizing_angle(order) * pow(work->level / ERROR_OF_CURVES, 1 / (double)order);
    for (size_t k = 0; work->level < ERROR_OF_CURVES && k < STRETCHES_OF_A_CURVE; k++) {
        const double from = (double)k / STRETCHES_OF_A_CURVE;
        const double to = (double)(k + 1) / STRETCHES_OF_A_CURVE;
        const double curvature = fabs(curve_curvature(path, (from + to) / 2));
        /* A source is a chord, from which the curve strays, so its size must not grow at once. */
        const size_source source = {.size = angle / curvature, .gentle = 0, .slope = FREE_SLOPE};
        TRY(curvature > 0 ? needs_add_source(work->needs, work->where, twin_of(work), from, to,
                                             source, work->why)
                          : ECBEM_OK);
    }
    return ECBEM_OK;
}

ecbem_status features_add(const model *meshed, double level, mesh_needs *needs, message *why)
{
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        for (size_t index = 0; index < meshed->shapes[part].segment_count; index++) {
            const feature_search work = {meshed, level, needs, {part, index}, why};
            TRY(follow_conditions(&work));
            TRY(follow_interface(&work));
            TRY(follow_curvature(&work));
        }
    }
    return ECBEM_OK;
}
