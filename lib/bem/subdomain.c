#include "bem/subdomain.h"

#include "geometry/name_table.h"

#include "core/gauss.h"
#include "core/host.h"
#include "geometry/geometry.h"

#include <string.h>

typedef struct edge_conditions {
    unsigned kinds;                                /* a bit for each */
    name_table loads[ECBEM_CONDITION_MEAN_RZ + 1]; /* that prescribe a kind which does not add up */
} edge_conditions;

struct ecbem_subdomain {
    arena pool;
    message why;
    body content;     /* all but its material, which is reduced when it is extracted */
    name_table edges; /* that have conditions */
    edge_conditions *on_edges;
    ecbem_plane plane;
    bool has_material;
    elastic_constants constants;
    stacking plies;
    double layup_angle; /* from x to their axis 1 */
};

static ecbem_status fill(ecbem_geometry *geometry, const char *name, arena *pool,
                         ecbem_subdomain **subdomain)
{
    message *why = geometry_why(geometry);
    ecbem_subdomain *made = NULL;
    TRY(require_name(why, "the body", name));
    TRY_ALLOCATE(why, pool, made, 1);
    body *content = &made->content;
    TRY(geometry_settings(geometry, &content->settings));
    TRY(geometry_extract(geometry, name, pool, &content->piece_count, &content->pieces));
    TRY_COPY_TEXT(why, pool, content->name, name);
    const layup *stack = geometry_layup(geometry, name);
    TRY_ALLOCATE(why, pool, made->plies.angles, stack->plies.count);
    for (; made->plies.count < stack->plies.count; made->plies.count++) {
        made->plies.angles[made->plies.count] = stack->plies.angles[made->plies.count];
    }
    made->layup_angle = atan2(stack->axis.y, stack->axis.x);
    made->pool = *pool;
    *subdomain = made;
    return ECBEM_OK;
}

static ecbem_status create(ecbem_geometry *geometry, const char *name, ecbem_subdomain **subdomain)
{
    arena pool = {0};
    const ecbem_status status = fill(geometry, name, &pool, subdomain);
    if (status != ECBEM_OK) {
        arena_free(&pool);
    }
    return status;
}

ecbem_status ecbem_subdomain_create(ecbem_geometry *geometry, const char *name,
                                    ecbem_subdomain **subdomain)
{
    if (subdomain != NULL) {
        *subdomain = NULL;
    }
    REQUIRE_HANDLE(geometry);
    REQUIRE_POINTER(geometry_why(geometry), subdomain);
    RETURN_IN_DEFAULT_ARITHMETIC(create(geometry, name, subdomain));
}

void ecbem_subdomain_destroy(ecbem_subdomain *subdomain)
{
    if (subdomain != NULL) {
        arena pool = subdomain->pool;
        arena_free(&pool);
    }
}

const char *ecbem_subdomain_message(const ecbem_subdomain *subdomain)
{
    return subdomain == NULL ? "" : subdomain->why.text;
}

ecbem_status ecbem_subdomain_set_plane(ecbem_subdomain *subdomain, ecbem_plane plane)
{
    REQUIRE_HANDLE(subdomain);
    TRY(require_enumerator(&subdomain->why, "plane", (int)plane, ECBEM_PLANE_GENERALISED_STRAIN));
    subdomain->plane = plane;
    return ECBEM_OK;
}

static void set_elasticity(ecbem_subdomain *subdomain, elastic_constants constants)
{
    memcpy(constants.expansion, subdomain->constants.expansion, sizeof constants.expansion);
    constants.shear_13 = subdomain->constants.shear_13;
    constants.shear_23 = subdomain->constants.shear_23;
    constants.ply_angle = subdomain->constants.ply_angle;
    subdomain->constants = constants;
    subdomain->has_material = true;
}

/* An incompressible sheet may still change its thickness. */
static ecbem_status check_poisson(double poisson, ecbem_plane plane, message *why)
{
    if (poisson <= -1 || poisson > 0.5 || (poisson == 0.5 && plane != ECBEM_PLANE_STRESS)) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "Poisson's ratio is %g; it must lie above -1 and below 0.5, and may be 0.5 in "
                    "plane stress alone",
                    poisson);
    }
    return ECBEM_OK;
}

static ecbem_status set_isotropic(ecbem_subdomain *subdomain, double young, double poisson)
{
    message *why = &subdomain->why;
    TRY(require_positive(why, "Young's modulus", young));
    TRY(require_finite(why, "Poisson's ratio", poisson));
    TRY(check_poisson(poisson, subdomain->plane, why));
    set_elasticity(subdomain, material_isotropic_constants(young, poisson));
    return ECBEM_OK;
}

ecbem_status ecbem_subdomain_set_isotropic(ecbem_subdomain *subdomain, double young, double poisson)
{
    REQUIRE_HANDLE(subdomain);
    RETURN_IN_DEFAULT_ARITHMETIC(set_isotropic(subdomain, young, poisson));
}

/* Sylvester's criterion, on the compliance scaled to a unit diagonal. */
static ecbem_status require_definite(message *why, const double young[3], const double poisson[3])
{
    static const int axes[3][2] = {{1, 2}, {1, 3}, {2, 3}};
    double share[3];
    double determinant = 1;
    for (size_t k = 0; k < 3; k++) {
        const int i = axes[k][0];
        const int j = axes[k][1];
        const double bound = sqrt(young[i - 1] / young[j - 1]);
        share[k] = poisson[k] / bound;
        if (fabs(share[k]) >= 1) {
            return FAIL(why, ECBEM_ERROR_ARGUMENT,
                        "the constants are not positive definite: poisson_%d%d is %g, and its "
                        "magnitude must be below sqrt(young_%d / young_%d) = %g",
                        i, j, poisson[k], i, j, bound);
        }
        determinant -= share[k] * share[k];
    }
    if (determinant <= 2 * share[0] * share[1] * share[2]) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "the constants are not positive definite: poisson_12 = %g, poisson_13 = %g and "
                    "poisson_23 = %g are together too large for these moduli; lower them",
                    poisson[0], poisson[1], poisson[2]);
    }
    return ECBEM_OK;
}

static ecbem_status set_orthotropic(ecbem_subdomain *subdomain, const double young[3],
                                    const double poisson[3], double shear, double angle)
{
    static const char *const moduli[3] = {"young_1", "young_2", "young_3"};
    static const char *const ratios[3] = {"poisson_12", "poisson_13", "poisson_23"};
    message *why = &subdomain->why;
    REQUIRE_POINTER(why, young);
    REQUIRE_POINTER(why, poisson);
    elastic_constants constants = {.shear = shear, .angle = angle};
    for (size_t i = 0; i < 3; i++) {
        TRY(require_positive(why, moduli[i], young[i]));
        TRY(require_finite(why, ratios[i], poisson[i]));
        constants.young[i] = young[i];
        constants.poisson[i] = poisson[i];
    }
    TRY(require_positive(why, "shear_12", shear));
    TRY(require_finite(why, "the angle of the material", angle));
    TRY(require_definite(why, young, poisson));
    set_elasticity(subdomain, constants);
    return ECBEM_OK;
}

ecbem_status ecbem_subdomain_set_orthotropic(ecbem_subdomain *subdomain, const double young[3],
                                             const double poisson[3], double shear, double angle)
{
    REQUIRE_HANDLE(subdomain);
    RETURN_IN_DEFAULT_ARITHMETIC(set_orthotropic(subdomain, young, poisson, shear, angle));
}

ecbem_status ecbem_subdomain_set_ply(ecbem_subdomain *subdomain, double shear_13, double shear_23,
                                     double angle)
{
    REQUIRE_HANDLE(subdomain);
    TRY(require_positive(&subdomain->why, "shear_13", shear_13));
    TRY(require_positive(&subdomain->why, "shear_23", shear_23));
    TRY(require_finite(&subdomain->why, "the angle of the ply", angle));
    subdomain->constants.shear_13 = shear_13;
    subdomain->constants.shear_23 = shear_23;
    subdomain->constants.ply_angle = angle;
    return ECBEM_OK;
}

ecbem_status ecbem_subdomain_set_expansion(ecbem_subdomain *subdomain, const double expansion[3])
{
    REQUIRE_HANDLE(subdomain);
    TRY(require_all_finite(&subdomain->why, "the thermal expansion", 3, expansion));
    memcpy(subdomain->constants.expansion, expansion, sizeof subdomain->constants.expansion);
    return ECBEM_OK;
}

static bool has_edge(const body *content, const char *edge)
{
    for (size_t i = 0; i < content->piece_count; i++) {
        if (shape_has_edge(&content->pieces[i], edge)) {
            return true;
        }
    }
    return false;
}

edge_moments subdomain_edge_moments(const ecbem_subdomain *subdomain, const char *edge,
                                    point origin)
{
    enum {
        POINTS = 24 /* exact to rounding on a whole circle */
    };
    const body *content = &subdomain->content;
    double places[POINTS];
    double weights[POINTS];
    edge_moments sums = {0};
    gauss_rule(POINTS, places, weights);
    for (const shape *piece = content->pieces; piece < content->pieces + content->piece_count;
         piece++) {
        for (const segment *own = piece->segments; own < piece->segments + piece->segment_count;
             own++) {
            const double length = segment_has_name(own, edge) ? curve_length(&own->path, 0, 1) : 0;
            for (size_t q = 0; length > 0 && q < POINTS; q++) {
                const point arm = point_subtract(
                    curve_at(&own->path, curve_parameter(&own->path, places[q])), origin);
                sums.first = point_add(sums.first, point_scale(length * weights[q], arm));
                sums.second += length * weights[q] * point_dot(arm, arm);
            }
            sums.length += length;
        }
    }
    return sums;
}

const char *condition_name(ecbem_condition kind)
{
    static const char *const names[] = {
        [ECBEM_CONDITION_UX] = "ux",
        [ECBEM_CONDITION_UY] = "uy",
        [ECBEM_CONDITION_TX] = "tx",
        [ECBEM_CONDITION_TY] = "ty",
        [ECBEM_CONDITION_PRESSURE] = "pressure",
        [ECBEM_CONDITION_MEAN_UX] = "mean_ux",
        [ECBEM_CONDITION_MEAN_UY] = "mean_uy",
        [ECBEM_CONDITION_FX] = "fx",
        [ECBEM_CONDITION_FY] = "fy",
        [ECBEM_CONDITION_MZ] = "mz",
        [ECBEM_CONDITION_MEAN_RZ] = "mean_rz",
    };
    return names[kind];
}

static bool holds(unsigned kinds, ecbem_condition kind)
{
    return (kinds >> kind & 1U) != 0;
}

const char *condition_conflict(unsigned kinds)
{
    const bool x = holds(kinds, ECBEM_CONDITION_UX);
    const bool y = holds(kinds, ECBEM_CONDITION_UY);
    if (x && holds(kinds, ECBEM_CONDITION_TX)) {
        return "ux and tx";
    }
    if (y && holds(kinds, ECBEM_CONDITION_TY)) {
        return "uy and ty";
    }
    if (x && holds(kinds, ECBEM_CONDITION_FX)) {
        return "ux and fx";
    }
    if (y && holds(kinds, ECBEM_CONDITION_FY)) {
        return "uy and fy";
    }
    if (x && holds(kinds, ECBEM_CONDITION_MEAN_UX)) {
        return "ux and mean_ux";
    }
    if (y && holds(kinds, ECBEM_CONDITION_MEAN_UY)) {
        return "uy and mean_uy";
    }
    return x && y && holds(kinds, ECBEM_CONDITION_PRESSURE) ? "ux, uy and pressure" : NULL;
}

static ecbem_status require_no_conflict(const body *content, const edge_conditions *earlier,
                                        const condition *fresh, message *why)
{
    const unsigned kinds = earlier->kinds | 1U << fresh->kind;
    if (name_table_find(&earlier->loads[fresh->kind], fresh->load) != NONE) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "conflicting conditions on edge '%s' of body '%s': one load prescribes %s "
                    "twice; keep one value",
                    fresh->edge, content->name, condition_name(fresh->kind));
    }
    if (condition_conflict(kinds) != NULL) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "conflicting conditions on edge '%s' of body '%s': %s cannot be prescribed "
                    "together; remove one",
                    fresh->edge, content->name, condition_conflict(kinds));
    }
    return ECBEM_OK;
}

static ecbem_status add_condition(ecbem_subdomain *subdomain, condition fresh)
{
    message *why = &subdomain->why;
    body *content = &subdomain->content;
    TRY(require_name(why, "the edge", fresh.edge));
    TRY(require_enumerator(why, "condition", (int)fresh.kind, ECBEM_CONDITION_MEAN_RZ));
    TRY(require_finite(why, condition_name(fresh.kind), fresh.value));
    if (!has_edge(content, fresh.edge)) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "body '%s' has no edge named '%s'", content->name,
                    fresh.edge);
    }
    fresh.load = fresh.load == NULL ? "" : fresh.load;
    arena *pool = &subdomain->pool;
    TRY_GROW(why, pool, subdomain->on_edges, subdomain->edges.count + 1);
    subdomain->on_edges[subdomain->edges.count] = (edge_conditions){0};
    TRY(name_table_add(&subdomain->edges, fresh.edge, pool, &fresh.edge, why));
    edge_conditions *own = &subdomain->on_edges[name_table_find(&subdomain->edges, fresh.edge)];
    TRY(require_no_conflict(content, own, &fresh, why));
    TRY_GROW(why, pool, content->conditions, content->condition_count + 1);
    const bool adds_up = fresh.kind == ECBEM_CONDITION_TX || fresh.kind == ECBEM_CONDITION_TY ||
                         fresh.kind == ECBEM_CONDITION_PRESSURE || condition_is_total(fresh.kind);
    if (adds_up) {
        TRY_COPY_TEXT(why, pool, fresh.load, fresh.load);
    } else {
        TRY(name_table_add(&own->loads[fresh.kind], fresh.load, pool, &fresh.load, why));
    }
    own->kinds |= 1U << fresh.kind;
    content->conditions[content->condition_count++] = fresh;
    return ECBEM_OK;
}

ecbem_status ecbem_subdomain_add_condition(ecbem_subdomain *subdomain, const char *edge,
                                           ecbem_condition kind, double value, const char *load)
{
    REQUIRE_HANDLE(subdomain);
    return add_condition(subdomain, (condition){edge, kind, value, .load = load});
}

ecbem_status ecbem_subdomain_add_varying_condition(ecbem_subdomain *subdomain, const char *edge,
                                                   ecbem_condition kind, ecbem_profile profile,
                                                   void *context, const char *load)
{
    REQUIRE_HANDLE(subdomain);
    REQUIRE_POINTER(&subdomain->why, profile);
    if (condition_is_pin(kind)) {
        return FAIL(&subdomain->why, ECBEM_ERROR_ARGUMENT,
                    "a pin cannot vary along its edge; give %s one value", condition_name(kind));
    }
    if (condition_is_total(kind)) {
        return FAIL(&subdomain->why, ECBEM_ERROR_ARGUMENT,
                    "%s is a total %s, which cannot vary along its edge; give a traction",
                    condition_name(kind), kind == ECBEM_CONDITION_MZ ? "moment" : "force");
    }
    return add_condition(subdomain, (condition){edge, kind, 1, profile, context, .load = load});
}

ecbem_status ecbem_subdomain_add_heating(ecbem_subdomain *subdomain, double rise, const char *load)
{
    REQUIRE_HANDLE(subdomain);
    message *why = &subdomain->why;
    body *content = &subdomain->content;
    heating fresh = {.rise = rise};
    TRY(require_finite(why, "the rise in temperature", rise));
    TRY_GROW(why, &subdomain->pool, content->heatings, content->heating_count + 1);
    TRY_COPY_TEXT(why, &subdomain->pool, fresh.load, load == NULL ? "" : load);
    content->heatings[content->heating_count++] = fresh;
    return ECBEM_OK;
}

ecbem_status ecbem_subdomain_add_body_force(ecbem_subdomain *subdomain, const double force[2],
                                            const char *load)
{
    REQUIRE_HANDLE(subdomain);
    message *why = &subdomain->why;
    body *content = &subdomain->content;
    TRY(require_all_finite(why, "the body force", 2, force));
    if (content->settings.discretisation == ECBEM_DISCRETISATION_PAPER) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "the paper's discretisation has no body force; use the default one");
    }
    body_force fresh = {.force = {force[0], force[1]}};
    TRY_GROW(why, &subdomain->pool, content->forces, content->force_count + 1);
    TRY_COPY_TEXT(why, &subdomain->pool, fresh.load, load == NULL ? "" : load);
    content->forces[content->force_count++] = fresh;
    return ECBEM_OK;
}

ecbem_status ecbem_subdomain_set_yield_strength(ecbem_subdomain *subdomain, double strength)
{
    REQUIRE_HANDLE(subdomain);
    TRY(require_positive(&subdomain->why, "the yield strength", strength));
    subdomain->content.yield_strength = strength;
    return ECBEM_OK;
}

ecbem_status ecbem_subdomain_set_width(ecbem_subdomain *subdomain, double width)
{
    REQUIRE_HANDLE(subdomain);
    TRY(require_positive(&subdomain->why, "the width", width));
    subdomain->content.width = width;
    return ECBEM_OK;
}

static ecbem_status check_plies(const ecbem_subdomain *subdomain, message *why)
{
    const elastic_constants *own = &subdomain->constants;
    bool is_turned = false;
    for (size_t ply = 0; ply < subdomain->plies.count; ply++) {
        is_turned = is_turned || remainder(subdomain->plies.angles[ply], 180) != 0;
    }
    if (subdomain->plies.count > 0 && (own->angle != 0 || own->ply_angle != 0)) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "the lay-up of body '%s' turns its plies itself; give their material no %s",
                    subdomain->content.name, own->angle != 0 ? "angle" : "ply_angle");
    }
    if (is_turned && !own->isotropic && own->shear_13 == 0) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "the lay-up of body '%s' has turned plies; give their material shear_13 and "
                    "shear_23",
                    subdomain->content.name);
    }
    return ECBEM_OK;
}

static ecbem_status reduce_solids(const ecbem_subdomain *subdomain, arena *pool, body *made,
                                  message *why)
{
    elastic_constants own = subdomain->constants;
    TRY(check_plies(subdomain, why));
    made->solid_count = larger(subdomain->plies.count, 1);
    TRY_ALLOCATE(why, pool, made->solids, made->solid_count);
    for (size_t ply = 0; ply < made->solid_count; ply++) {
        if (subdomain->plies.count > 0 && !own.isotropic) {
            own.angle = subdomain->layup_angle;
            own.ply_angle = fabs(remainder(subdomain->plies.angles[ply], 180)) * M_PI / 180;
        }
        made->solids[ply] = material_reduce(&own, subdomain->plane);
    }
    return ECBEM_OK;
}

ecbem_status subdomain_extract(const ecbem_subdomain *subdomain, arena *pool, body *copy,
                               message *why)
{
    const body *content = &subdomain->content;
    if (!subdomain->has_material) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "body '%s' has no material; give it an isotropic or an orthotropic one",
                    content->name);
    }
    TRY(subdomain->constants.isotropic
            ? check_poisson(subdomain->constants.poisson[0], subdomain->plane, why)
            : ECBEM_OK);
    body made = *content;
    made.relative_width = 1;
    made.stretches = subdomain->plane == ECBEM_PLANE_GENERALISED_STRAIN;
    TRY(reduce_solids(subdomain, pool, &made, why));
    TRY_COPY_TEXT(why, pool, made.name, content->name);
    TRY_ALLOCATE(why, pool, made.pieces, made.piece_count);
    TRY_ALLOCATE(why, pool, made.conditions, made.condition_count);
    TRY_ALLOCATE(why, pool, made.heatings, made.heating_count);
    TRY_ALLOCATE(why, pool, made.forces, made.force_count);
    for (size_t i = 0; i < made.piece_count; i++) {
        TRY(shape_copy(&content->pieces[i], pool, &made.pieces[i], why));
    }
    for (size_t i = 0; i < made.condition_count; i++) {
        made.conditions[i] = content->conditions[i];
        TRY_COPY_TEXT(why, pool, made.conditions[i].edge, content->conditions[i].edge);
        TRY_COPY_TEXT(why, pool, made.conditions[i].load, content->conditions[i].load);
    }
    for (size_t i = 0; i < made.heating_count; i++) {
        made.heatings[i].rise = content->heatings[i].rise;
        TRY_COPY_TEXT(why, pool, made.heatings[i].load, content->heatings[i].load);
    }
    for (size_t i = 0; i < made.force_count; i++) {
        made.forces[i].force = content->forces[i].force;
        TRY_COPY_TEXT(why, pool, made.forces[i].load, content->forces[i].load);
    }
    *copy = made;
    return ECBEM_OK;
}
