#include "bem/kernels/material.h"

#include <string.h>

/* The strain of the model's axes, seen in axes whose first lies along `axis`. */
static void strain_rotation(point axis, double turn[3][3])
{
    const double cc = axis.x * axis.x;
    const double ss = axis.y * axis.y;
    const double cs = axis.x * axis.y;
    const double entries[3][3] = {{cc, ss, cs}, {ss, cc, -cs}, {-2 * cs, 2 * cs, cc - ss}};
    memcpy(turn, entries, sizeof entries);
}

void material_compliance_along(const material *solid, point axis, double compliance[3][3])
{
    double turn[3][3];
    strain_rotation(solid->isotropic ? (point){1, 0} : axis, turn);
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 0; j < 3; j++) {
            compliance[i][j] = 0;
            for (size_t k = 0; k < 3; k++) {
                for (size_t l = 0; l < 3; l++) {
                    compliance[i][j] += turn[i][k] * solid->compliance[k][l] * turn[j][l];
                }
            }
        }
    }
}

elastic_constants material_isotropic_constants(double young, double poisson)
{
    return (elastic_constants){.isotropic = true,
                               .young = {young, young, young},
                               .poisson = {poisson, poisson, poisson},
                               .shear = young / (2 * (1 + poisson))};
}

/* In the material's own axes. */
static material reduce_to_plane(const elastic_constants *constants, ecbem_plane plane)
{
    const double *young = constants->young;
    const double *expansion = constants->expansion;
    const double coupling = -constants->poisson[0] / young[0];
    material solid = {.isotropic = constants->isotropic,
                      .compliance = {{1 / young[0], coupling, 0},
                                     {coupling, 1 / young[1], 0},
                                     {0, 0, 1 / constants->shear}},
                      .thermal_strain = {expansion[0], expansion[1], 0}};
    if (plane != ECBEM_PLANE_STRESS) {
        const double across[2] = {-constants->poisson[1] / young[0],
                                  -constants->poisson[2] / young[1]};
        for (size_t i = 0; i < 2; i++) {
            for (size_t j = 0; j < 2; j++) {
                solid.compliance[i][j] -= across[i] * across[j] * young[2];
            }
            solid.thermal_strain[i] -= across[i] * young[2] * expansion[2];
            solid.stretch_strain[i] = across[i] * young[2];
        }
        solid.young_3 = young[2];
        solid.expansion_3 = expansion[2];
    }
    return solid;
}

/* A turned ply shears out of the plane when it is stretched. A thin plate lets it, and a thick body
 * does not. Either way it then acts in the plane as an orthotropic material. */
static elastic_constants turn_ply(const elastic_constants *ply, ecbem_plane plane)
{
    const double *young = ply->young;
    const double *alpha = ply->expansion;
    const point axis = {cos(ply->ply_angle), sin(ply->ply_angle)};
    /* Components are 11, 33 and 13, and then 22. */
    const double across = -ply->poisson[1] / young[0];
    const material sheet = {.compliance = {{1 / young[0], across, 0},
                                           {across, 1 / young[2], 0},
                                           {0, 0, 1 / ply->shear_13}}};
    double turned[3][3];
    double turn[3][3];
    double s[4][4];
    double expansion[4];
    material_compliance_along(&sheet, axis, turned);
    strain_rotation(axis, turn);
    s[3][3] = 1 / young[1];
    expansion[3] = alpha[1];
    for (size_t i = 0; i < 3; i++) {
        memcpy(s[i], turned[i], sizeof turned[i]);
        s[i][3] = s[3][i] =
            -turn[i][0] * ply->poisson[0] / young[0] - turn[i][1] * ply->poisson[2] / young[1];
        expansion[i] = turn[i][0] * alpha[0] + turn[i][1] * alpha[2];
    }
    const bool is_held = plane != ECBEM_PLANE_STRESS;
    static const size_t axes[3] = {0, 3, 1};
    elastic_constants own = *ply;
    double held[3][3];
    for (size_t i = 0; i < 3; i++) {
        const double share = is_held ? s[axes[i]][2] / s[2][2] : 0;
        for (size_t j = 0; j < 3; j++) {
            held[i][j] = s[axes[i]][axes[j]] - share * s[2][axes[j]];
        }
        own.young[i] = 1 / held[i][i];
        own.expansion[i] = expansion[axes[i]] - share * expansion[2];
    }
    own.poisson[0] = -held[0][1] * own.young[0];
    own.poisson[1] = -held[0][2] * own.young[0];
    own.poisson[2] = -held[1][2] * own.young[1];
    const double along = axis.x * axis.x;
    own.shear = is_held ? along * ply->shear + (1 - along) * ply->shear_23
                        : 1 / (along / ply->shear + (1 - along) / ply->shear_23);
    return own;
}

material material_reduce(const elastic_constants *constants, ecbem_plane plane)
{
    const bool is_turned = constants->ply_angle != 0 && !constants->isotropic;
    const elastic_constants turned = is_turned ? turn_ply(constants, plane) : *constants;
    const material own = reduce_to_plane(&turned, plane);
    const point model_axis = {cos(constants->angle), -sin(constants->angle)};
    material solid = own;
    solid.angle = constants->angle;
    material_compliance_along(&own, model_axis, solid.compliance);
    double turn[3][3];
    strain_rotation(model_axis, turn);
    for (size_t i = 0; i < 3; i++) {
        solid.thermal_strain[i] =
            turn[i][0] * own.thermal_strain[0] + turn[i][1] * own.thermal_strain[1];
        solid.stretch_strain[i] =
            turn[i][0] * own.stretch_strain[0] + turn[i][1] * own.stretch_strain[1];
    }
    return solid;
}

bool material_same_elasticity(const material *a, const material *b)
{
    bool same = true;
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 0; j < 3; j++) {
            same = same && a->compliance[i][j] == b->compliance[i][j];
        }
    }
    return same;
}

void material_scale(material *solid, double factor)
{
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 0; j < 3; j++) {
            solid->compliance[i][j] /= factor;
        }
    }
    solid->young_3 *= factor;
}

double material_modulus_along(const material *solid, point direction)
{
    double compliance[3][3];
    material_compliance_along(solid, direction, compliance);
    return 1 / compliance[0][0];
}

void material_surface_moduli(const material *solid, point tangent, double moduli[2])
{
    /* The surface compliance is a tensor, diagonal in the axes of orthotropy. */
    const point axis = {cos(solid->angle), sin(solid->angle)};
    double s[3][3];
    material_compliance_along(solid, axis, s);
    const double shared = sqrt(2 * sqrt(s[0][0] * s[1][1]) + 2 * s[0][1] + s[2][2]) / 2;
    const double along = shared * sqrt(s[0][0]);
    const double across = shared * sqrt(s[1][1]);
    const double share = point_dot(axis, tangent) * point_dot(axis, tangent);
    moduli[0] = 1 / (share * across + (1 - share) * along);
    moduli[1] = 1 / (share * along + (1 - share) * across);
}

void material_surface_couplings(const material *solid, point tangent, double couplings[2])
{
    const point axis = {cos(solid->angle), sin(solid->angle)};
    double s[3][3];
    double moduli[2];
    material_compliance_along(solid, axis, s);
    material_surface_moduli(solid, axis, moduli);
    couplings[0] =
        (1 / moduli[1] - 1 / moduli[0]) * point_dot(tangent, axis) * point_cross(tangent, axis);
    couplings[1] = sqrt(s[0][0] * s[1][1]) + s[0][1];
}
