/**
 * @file
 * The interface set: which edges meet, and by what law.
 */
#ifndef ECBEM_INTERFACES_H
#define ECBEM_INTERFACES_H

#include <ecbem/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A set of named interfaces. Faces never penetrate each other, glued or not. @since 1.0 */
typedef struct ecbem_interfaces ecbem_interfaces;

/** What acts between two faces. An adhesive needs both stiffnesses. @since 1.0 */
typedef enum ecbem_law {
    ECBEM_LAW_CONTACT = 0, /**< Contact alone. */
    ECBEM_LAW_TIED = 1,    /**< A perfect bond. */
    ECBEM_LAW_ELASTIC = 2, /**< An adhesive that never yields or breaks. */
    /** Elastic until it stores its fracture energy. With neither stiffness it is a perfect bond
     * that cracks by fracture mechanics. */
    ECBEM_LAW_BRITTLE = 3,
    /** The paper's law. It needs a yield stress and a hardening, and breaks only if it has a
     * fracture energy. */
    ECBEM_LAW_PLASTIC_SLIP = 4,
    ECBEM_LAW_BILINEAR = 5, /**< Linear softening. It needs a fracture energy and both strengths. */
    /** Traction by jump, from two tables: see ecbem_interfaces_set_tables(). @since 1.1 */
    ECBEM_LAW_TABULATED = 6,
    /** As the bilinear law, with a traction that falls exponentially. @since 1.1 */
    ECBEM_LAW_EXPONENTIAL = 7,
    /** The host's own: see ecbem_solver_set_user_law(). Its constants only size the mesh. They are
     * its first stiffnesses and, if it softens, its fracture energies and strengths. @since 1.2 */
    ECBEM_LAW_USER = 8,
    /** As the bilinear law, with an #ECBEM_PLATEAU before the traction falls. @since 1.2 */
    ECBEM_LAW_TRAPEZOIDAL = 9
} ecbem_law;

/**
 * The constants of a law. Stiffnesses are stress per length, and fracture energies are energy per
 * area. At most one of the three rules of mixity may be set. With none, toughness is linear in the
 * mode ratio.
 * @since 1.0
 */
typedef enum ecbem_parameter {
    ECBEM_NORMAL_STIFFNESS = 0,     /**< Above 0. */
    ECBEM_TANGENTIAL_STIFFNESS = 1, /**< Above 0. */
    ECBEM_FRACTURE_ENERGY = 2,      /**< Mode I toughness, above 0. */
    ECBEM_FRACTURE_ENERGY_2 = 3,    /**< Mode II toughness of a brittle or bilinear law. */
    ECBEM_BK_EXPONENT = 4,          /**< Selects the Benzeggagh-Kenane rule; above 0. */
    ECBEM_POWER_EXPONENT = 5,       /**< Selects the power-law rule; above 0. */
    /** Selects the Hutchinson-Suo rule, G_Ic (1 + tan^2((1 - value) psi)); above 0, at most 1. */
    ECBEM_MODE_SENSITIVITY = 6,
    ECBEM_YIELD_STRESS = 7,    /**< Shear stress at which slip starts, above 0. */
    ECBEM_HARDENING = 8,       /**< Kinematic hardening, a stiffness of 0 or more. */
    ECBEM_NORMAL_STRENGTH = 9, /**< Peak stress of the bilinear law in mode I. */
    ECBEM_SHEAR_STRENGTH = 10, /**< Peak stress of the bilinear law in mode II. */
    ECBEM_FRICTION = 11,       /**< Coulomb coefficient of broken or bare faces; 0 by default. */
    /** k in the energy per area (k / r) |d damage / ds|^r; 0 by default. */
    ECBEM_GRADIENT_FACTOR = 12,
    ECBEM_GRADIENT_EXPONENT = 13, /**< r in that energy, 1 or more; 2 by default. */
    ECBEM_INITIAL_DAMAGE = 14,    /**< From 0 (intact, the default) to 1 (broken). */
    /** C, a length, in Paris' law for a brittle adhesive: a crack grows by C (range of G /
     * toughness)^m in each cycle. See ecbem_solver_set_cycling(). @since 1.1 */
    ECBEM_PARIS_COEFFICIENT = 15,
    ECBEM_PARIS_EXPONENT = 16, /**< m in that law, 1 or more. @since 1.1 */
    /** C in mode II, if it differs. ln C is linear in the mode ratio. @since 1.1 */
    ECBEM_PARIS_COEFFICIENT_2 = 17,
    /** m in mode II, if it differs. It is linear in the mode ratio. @since 1.1 */
    ECBEM_PARIS_EXPONENT_2 = 18,
    /** The release rate that a cycle must exceed in mode I to grow a crack; 0 by default. In
     * mixed mode it rises with the toughness. @since 1.1 */
    ECBEM_FATIGUE_THRESHOLD = 19,
    /** For a brittle law without stiffnesses, between unlike solids: the mode ratio is that of the
     * tractions at this distance ahead of the tip, by Rice's K L^(i epsilon). By default it is
     * 10,000 times the fracture energy over the mean plane modulus. @since 1.2 */
    ECBEM_MIXITY_LENGTH = 20,
    /** The numbers that each point of a user law stores, up to 1,000; 0 by default. @since 1.2 */
    ECBEM_STATE_COUNT = 21,
    /** The steepest fall of a user law's traction per separation, a stiffness above 0. By default
     * it is that of the bilinear law with the same constants. @since 1.2 */
    ECBEM_SOFTENING_SLOPE = 22,
    /** The share of the toughness that the trapezoidal law spends at full strength, at every mode
     * ratio. It is at least 0, and must leave some for softening. @since 1.2 */
    ECBEM_PLATEAU = 23
} ecbem_parameter;

/** What an adhesive does where its faces are pressed together. @since 1.2 */
typedef enum ecbem_compression {
    ECBEM_COMPRESSION_RIGID = 0,  /**< They make hard contact, as in the paper: the default. */
    ECBEM_COMPRESSION_ELASTIC = 1 /**< Its normal stiffness acts, whatever its damage. */
} ecbem_compression;

/** How damage or plastic slip varies along an element. @since 1.0 */
typedef enum ecbem_space {
    ECBEM_SPACE_DEFAULT = 0,             /**< As the discretisation has it. */
    ECBEM_SPACE_POINTWISE = 1,           /**< One value at each quadrature point. */
    ECBEM_SPACE_CONSTANT = 2,            /**< One value an element. */
    ECBEM_SPACE_CONTINUOUS_LINEAR = 3,   /**< One value at each end, shared with the neighbour. */
    ECBEM_SPACE_DISCONTINUOUS_LINEAR = 4 /**< Two values an element. */
} ecbem_space;

/** Makes an empty set, which the caller owns. @since 1.0 */
ECBEM_API ecbem_status ecbem_interfaces_create(ecbem_interfaces **interfaces);

/** Frees @p interfaces, which may be NULL. @since 1.0 */
ECBEM_API void ecbem_interfaces_destroy(ecbem_interfaces *interfaces);

/** Why the last failed call on @p interfaces failed; "" if none has, or for NULL. @since 1.0 */
ECBEM_API const char *ecbem_interfaces_message(const ecbem_interfaces *interfaces);

/**
 * Adds an interface with a new @p name. @p first and @p second name two edges that lie on each
 * other, or two bodies, for their common boundary. If @p second is NULL, the edge @p first rests on
 * a fixed rigid base. The name of a crack, given twice, stands for its two faces.
 * ecbem_solver_prepare() checks those names.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_interfaces_add(ecbem_interfaces *interfaces, const char *name,
                                            ecbem_law kind, const char *first, const char *second);

/**
 * Sets a constant of interface @p name. ::ecbem_parameter gives its unit and range.
 * @retval ECBEM_ERROR_MODEL Its law does not use that constant.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_interfaces_set_parameter(ecbem_interfaces *interfaces,
                                                      const char *name, ecbem_parameter parameter,
                                                      double value);

/**
 * Sets initial damage that varies along interface @p name, from 0 to 1. @p context is not copied:
 * see ::ecbem_profile.
 * @retval ECBEM_ERROR_MODEL Its law has no damage.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_interfaces_set_damage_profile(ecbem_interfaces *interfaces,
                                                           const char *name, ecbem_profile profile,
                                                           void *context);

/**
 * Chooses the spaces of damage and of plastic slip on interface @p name. Softening, friction and
 * toughness by mixity are pointwise only.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_interfaces_set_spaces(ecbem_interfaces *interfaces, const char *name,
                                                   ecbem_space damage, ecbem_space slip);

/**
 * Gives the tabulated law of interface @p name its two tables. Each has up to 1,000 pairs of jump
 * and traction, which follow the origin. Jumps must rise, traction over jump must not, and the
 * last traction must be 0. Their areas are the two toughnesses, which #ECBEM_BK_EXPONENT or
 * #ECBEM_POWER_EXPONENT may blend.
 * @retval ECBEM_ERROR_MODEL Its law is another.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_interfaces_set_tables(ecbem_interfaces *interfaces, const char *name,
                                                   size_t opening_count, const double *opening,
                                                   size_t sliding_count, const double *sliding);

/**
 * Chooses how the adhesive of interface @p name takes compression. ecbem_interfaces_check() refuses
 * an elastic one without stiffnesses, and ecbem_solver_prepare() one with an iterative minimiser.
 * @retval ECBEM_ERROR_MODEL It has no adhesive.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_interfaces_set_compression(ecbem_interfaces *interfaces,
                                                        const char *name,
                                                        ecbem_compression compression);

/**
 * Lets the two edges of interface @p name stand apart. Bare faces then make contact where their
 * gap closes, and an adhesive fills the gap.
 * @retval ECBEM_ERROR_MODEL It rests on the rigid base.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_interfaces_allow_gap(ecbem_interfaces *interfaces, const char *name);

/**
 * Sets the size of interface @p name out of the plane. By default it is the smaller of those of
 * its two bodies.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_interfaces_set_width(ecbem_interfaces *interfaces, const char *name,
                                                  double width);

/**
 * Checks the constants of interface @p name together, as ecbem_solver_prepare() will.
 * @retval ECBEM_ERROR_MODEL One is missing, or they contradict each other.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_interfaces_check(ecbem_interfaces *interfaces, const char *name);

#ifdef __cplusplus
}
#endif

#endif
