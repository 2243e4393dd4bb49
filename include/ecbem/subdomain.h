/**
 * @file
 * One elastic body: its material and its conditions.
 */
#ifndef ECBEM_SUBDOMAIN_H
#define ECBEM_SUBDOMAIN_H

#include <ecbem/base.h>
#include <ecbem/geometry.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A body with a material and conditions. An edge without a condition is free of traction.
 *
 * Each condition belongs to a *load*, which is a name of the host's choosing, and is multiplied by
 * that load's amplitude. The amplitude is the time itself unless the solver is given a history.
 * NULL names the default load.
 * @since 1.0
 */
typedef struct ecbem_subdomain ecbem_subdomain;

/** The two-dimensional idealisation. @since 1.0 */
typedef enum ecbem_plane {
    ECBEM_PLANE_STRAIN = 0, /**< A thick body: the default. */
    ECBEM_PLANE_STRESS = 1, /**< A thin plate. */
    /** A long body with free ends. All such bodies share one strain out of the plane, and together
     * carry no force there. @since 1.1 */
    ECBEM_PLANE_GENERALISED_STRAIN = 2
} ecbem_plane;

/** What a condition prescribes. @since 1.0 */
typedef enum ecbem_condition {
    ECBEM_CONDITION_UX = 0,       /**< Displacement along x. */
    ECBEM_CONDITION_UY = 1,       /**< Displacement along y. */
    ECBEM_CONDITION_TX = 2,       /**< Traction along x: force per area. */
    ECBEM_CONDITION_TY = 3,       /**< Traction along y. */
    ECBEM_CONDITION_PRESSURE = 4, /**< Normal traction, positive when it pushes. */
    ECBEM_CONDITION_MEAN_UX = 5,  /**< A pin: a mean displacement along x, by uniform traction. */
    ECBEM_CONDITION_MEAN_UY = 6,  /**< A pin along y. */
    /** A total force along x, width included, as a uniform traction. @since 1.1 */
    ECBEM_CONDITION_FX = 7,
    ECBEM_CONDITION_FY = 8, /**< A total force along y. @since 1.1 */
    /** A total moment about the edge's centroid, anticlockwise and width included, as a traction
     * that has the shape of a rigid turn. @since 1.2 */
    ECBEM_CONDITION_MZ = 9,
    /** A pin that turns: whatever such moment gives this mean rotation, in radians. @since 1.2 */
    ECBEM_CONDITION_MEAN_RZ = 10
} ecbem_condition;

/**
 * Makes a subdomain, which the caller owns, from a copy of the body @p name and of the mesh
 * settings that @p geometry has now. A failure leaves its message on @p geometry.
 * @retval ECBEM_ERROR_MODEL The outline is degenerate or crosses itself.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_subdomain_create(ecbem_geometry *geometry, const char *name,
                                              ecbem_subdomain **subdomain);

/** Frees @p subdomain, which may be NULL. @since 1.0 */
ECBEM_API void ecbem_subdomain_destroy(ecbem_subdomain *subdomain);

/** Why the last failed call on @p subdomain failed; "" if none has, or for NULL. @since 1.0 */
ECBEM_API const char *ecbem_subdomain_message(const ecbem_subdomain *subdomain);

/** Chooses the two-dimensional idealisation. @since 1.0 */
ECBEM_API ecbem_status ecbem_subdomain_set_plane(ecbem_subdomain *subdomain, ecbem_plane plane);

/**
 * Sets an isotropic material: @p young > 0 is a stress, and -1 < @p poisson < 0.5. Once plane
 * stress is chosen, @p poisson may be 0.5.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_subdomain_set_isotropic(ecbem_subdomain *subdomain, double young,
                                                     double poisson);

/**
 * Sets an orthotropic material, whose axis 3 is out of the plane. The constants must be positive
 * definite.
 * @param subdomain The body.
 * @param young The moduli E1, E2 and E3, which are stresses.
 * @param poisson The ratios 12, 13 and 23. Ratio ij is the contraction along j under tension
 *        along i.
 * @param shear The modulus G12.
 * @param angle From x to axis 1, anticlockwise.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_subdomain_set_orthotropic(ecbem_subdomain *subdomain,
                                                       const double young[3],
                                                       const double poisson[3], double shear,
                                                       double angle);

/**
 * Gives an orthotropic material its other two shear moduli, and turns it by @p angle about axis 2,
 * which is the thickness of a ply, from axis 1 towards axis 3. In plane stress it is free to shear
 * out of the plane, and otherwise it is held. A lay-up needs the moduli, and an angle of 0.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_subdomain_set_ply(ecbem_subdomain *subdomain, double shear_13,
                                               double shear_23, double angle);

/** Sets the thermal strain per degree along the material's three axes; 0 by default. @since 1.0 */
ECBEM_API ecbem_status ecbem_subdomain_set_expansion(ecbem_subdomain *subdomain,
                                                     const double expansion[3]);

/**
 * Has the solver warn, with the time, the force and the place, when the von Mises stress first
 * passes @p strength. The body stays elastic.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_subdomain_set_yield_strength(ecbem_subdomain *subdomain,
                                                          double strength);

/**
 * Prescribes @p value, a length or a stress, times the amplitude of @p load, on this body's edges
 * named @p edge. Tractions add up, and so do the displacements of different loads. Pins that
 * several subdomains put on one edge name act as one pin.
 * @retval ECBEM_ERROR_MODEL It conflicts with an earlier condition on that edge.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_subdomain_add_condition(ecbem_subdomain *subdomain, const char *edge,
                                                     ecbem_condition kind, double value,
                                                     const char *load);

/**
 * As ecbem_subdomain_add_condition(), with a value that varies along the edge. A pin, a total force
 * and a moment cannot vary.
 * @p context is not copied: see ::ecbem_profile.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_subdomain_add_varying_condition(ecbem_subdomain *subdomain,
                                                             const char *edge, ecbem_condition kind,
                                                             ecbem_profile profile, void *context,
                                                             const char *load);

/** Heats the whole body by @p rise degrees, times the amplitude of @p load. @since 1.0 */
ECBEM_API ecbem_status ecbem_subdomain_add_heating(ecbem_subdomain *subdomain, double rise,
                                                   const char *load);

/**
 * Adds a uniform @p force per volume, along x and y, times the amplitude of @p load.
 * @retval ECBEM_ERROR_MODEL The body has the paper's discretisation.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_subdomain_add_body_force(ecbem_subdomain *subdomain,
                                                      const double force[2], const char *load);

/** Gives the body its own size out of the plane, in place of the solver's. @since 1.1 */
ECBEM_API ecbem_status ecbem_subdomain_set_width(ecbem_subdomain *subdomain, double width);

#ifdef __cplusplus
}
#endif

#endif
