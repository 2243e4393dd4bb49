/**
 * @file
 * Closed forms of the adhesive laws, and calibration from measured constants.
 */
#ifndef ECBEM_FORMULAS_H
#define ECBEM_FORMULAS_H

#include <ecbem/base.h>
#include <ecbem/interfaces.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The paper's three measures of mode mixity. Each is 0 in opening and pi/2 in shear. @since 1.0 */
typedef enum ecbem_mixity {
    ECBEM_MIXITY_ENERGY = 0,       /**< tan^2 = G_II / G_I. */
    ECBEM_MIXITY_DISPLACEMENT = 1, /**< tan = sliding / opening. */
    ECBEM_MIXITY_TRACTION = 2      /**< tan = shear traction / normal traction. */
} ecbem_mixity;

/**
 * Sets both stiffnesses of interface @p name to those of a thin isotropic layer of the given
 * modulus (a stress), Poisson ratio and thickness (a length).
 * @retval ECBEM_ERROR_MODEL Its law has no stiffness.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_interfaces_set_layer(ecbem_interfaces *interfaces, const char *name,
                                                  double young, double poisson, double thickness);

/**
 * Makes the plastic-slip interface @p name as tough as @p mode_1 in opening and @p mode_2 in shear
 * (energies per area), by setting its fracture energy and hardening. It keeps a yield stress that
 * is set, and otherwise takes the middle of the paper's two-sided condition.
 * @retval ECBEM_ERROR_MODEL The tangential stiffness is not set, or no hardening fits.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_interfaces_fit_plastic_slip(ecbem_interfaces *interfaces,
                                                         const char *name, double mode_1,
                                                         double mode_2);

/**
 * Reads a constant of interface @p name, in the unit that ::ecbem_parameter gives.
 * @retval ECBEM_ERROR_MODEL It is not set and has no default.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_interfaces_get_parameter(ecbem_interfaces *interfaces,
                                                      const char *name, ecbem_parameter parameter,
                                                      double *value);

/**
 * The work per area that breaks interface @p name when opening and sliding grow in a fixed ratio,
 * with @p angle = atan(sliding / opening) from 0 to pi/2.
 * @retval ECBEM_ERROR_MODEL The law is incomplete or never breaks.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_interfaces_get_toughness(ecbem_interfaces *interfaces,
                                                      const char *name, double angle,
                                                      double *toughness);

/**
 * The mixity angle of an elastic @p opening and @p sliding (lengths) of interface @p name.
 * @retval ECBEM_ERROR_MODEL Its stiffnesses are not set.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_interfaces_get_mixity(ecbem_interfaces *interfaces, const char *name,
                                                   ecbem_mixity measure, double opening,
                                                   double sliding, double *angle);

#ifdef __cplusplus
}
#endif

#endif
