/**
 * @file
 * Outlines of bodies, their named edges and how they are meshed.
 */
#ifndef ECBEM_GEOMETRY_H
#define ECBEM_GEOMETRY_H

#include <ecbem/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A drawing of named bodies.
 *
 * A body is bounded by closed loops, in either sense of rotation. A loop inside another is a hole,
 * and loops side by side are separate pieces of the body. Each edge runs from its own point to the
 * point of the next edge, and the last edge of a loop runs back to the first.
 * @since 1.0
 */
typedef struct ecbem_geometry ecbem_geometry;

/** How the boundary integral equations are discretised. @since 1.0 */
typedef enum ecbem_discretisation {
    ECBEM_DISCRETISATION_GALERKIN = 0, /**< Symmetric Galerkin, with pointwise laws: the default. */
    ECBEM_DISCRETISATION_PAPER = 1 /**< Linear collocation, constant damage and continuous slip. */
} ecbem_discretisation;

/** Makes an empty geometry, which the caller owns. @since 1.0 */
ECBEM_API ecbem_status ecbem_geometry_create(ecbem_geometry **geometry);

/** Frees @p geometry, which may be NULL. @since 1.0 */
ECBEM_API void ecbem_geometry_destroy(ecbem_geometry *geometry);

/** Why the last failed call on @p geometry failed; "" if none has, or for NULL. @since 1.0 */
ECBEM_API const char *ecbem_geometry_message(const ecbem_geometry *geometry);

/** Starts a body with a new name, and its first loop. @since 1.0 */
ECBEM_API ecbem_status ecbem_geometry_begin_body(ecbem_geometry *geometry, const char *body);

/**
 * Closes the current loop and starts another of the same body.
 * @retval ECBEM_ERROR_ORDER The current loop has no edge.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_begin_loop(ecbem_geometry *geometry);

/**
 * Adds a straight edge that starts at (@p x, @p y). Its name, @p edge, may be NULL, and several
 * edges of several bodies may share one.
 * @retval ECBEM_ERROR_ORDER No body was begun.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_add_line(ecbem_geometry *geometry, const char *edge, double x,
                                               double y);

/**
 * As ecbem_geometry_add_line(), for the shorter circular arc about (@p centre_x, @p centre_y).
 * Half a circle is ambiguous, so a full circle takes three arcs or more.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_add_arc(ecbem_geometry *geometry, const char *edge, double x,
                                              double y, double centre_x, double centre_y);

/**
 * As ecbem_geometry_add_line(), for the parabola (@p count is 1) or cubic (2) that passes through
 * the x, y pairs in @p through at equal steps of its parameter.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_add_curve(ecbem_geometry *geometry, const char *edge,
                                                double x, double y, size_t count,
                                                const double *through);

/**
 * Gives the edge that was added last one more name.
 * @retval ECBEM_ERROR_ORDER The current loop has no edge.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_add_edge_name(ecbem_geometry *geometry, const char *edge);

/**
 * Adds a crack through @p count x, y pairs, which lies inside @p body or runs in from its boundary.
 * Both of its faces are edges named @p edge. They are free, unless an interface has that name on
 * both sides. Cracks may end on each other. ecbem_subdomain_create() refuses one that leaves its
 * body or crosses a crack.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_geometry_add_crack(ecbem_geometry *geometry, const char *body,
                                                const char *edge, size_t count,
                                                const double *points);

/**
 * Divides @p body, a straight strip, into equally thick plies of its material. The first lies on
 * the edge named @p edge, and axis 1 of the material runs along that. The plies are tied, but for
 * where a crack lies between two of them.
 * @param geometry Holds the whole outline of the body.
 * @param body Its ends may have any shape that each ply meets once.
 * @param sequence In UTF-8 and in degrees, such as "[0/45/-45/90]s" or "[+-30/90_2/0]2s".
 * @param edge All or part of one face.
 * @retval ECBEM_ERROR_MODEL The body is no strip along that edge.
 * @see ecbem_subdomain_set_ply()
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_geometry_set_layup(ecbem_geometry *geometry, const char *body,
                                                const char *sequence, const char *edge);

/**
 * Adds the bodies of a Gmsh mesh file (MSH 2.0 to 4.1, ASCII or binary). Physical surfaces name the
 * bodies and physical curves name the edges. The file gives the shape only: the boundary is meshed
 * afresh. A failure adds nothing.
 * @retval ECBEM_ERROR_IO The file cannot be read.
 * @retval ECBEM_ERROR_FORMAT It is damaged or is not a plane mesh.
 * @retval ECBEM_ERROR_LIMIT It is too large.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_read_gmsh(ecbem_geometry *geometry, const char *path);

/**
 * As ecbem_geometry_read_gmsh(), for a Gmsh mesh or, if the name ends in ".inp", an Abaqus or
 * CalculiX deck. A physical curve that is embedded in a Gmsh surface becomes a crack.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_geometry_read_mesh(ecbem_geometry *geometry, const char *path);

/**
 * Makes a crack of the line named @p edge, which a mesh file has between elements of one body.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_geometry_open_crack(ecbem_geometry *geometry, const char *edge);

/**
 * Gives the name @p edge to the edges of @p body that share their nodes with the body @p other in a
 * mesh file. If there are none, it names those that face @p other across cohesive elements with a
 * thickness. Nothing joins two bodies until an interface does.
 * @retval ECBEM_ERROR_MODEL There are neither.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_geometry_name_joint(ecbem_geometry *geometry, const char *body,
                                                 const char *other, const char *edge);

/** Counts the warnings of the last mesh file: 0 or 1. @since 1.2 */
ECBEM_API ecbem_status ecbem_geometry_get_warning_count(ecbem_geometry *geometry, size_t *count);

/**
 * What the last mesh file held that was skipped, or "" if there was nothing. The geometry owns the
 * text.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_geometry_get_warning(ecbem_geometry *geometry, const char **warning);

/**
 * Sets the length of the elements on every edge named @p edge, or on the edge added last if that is
 * NULL. Elements still shrink towards corners and follow curves.
 * @retval ECBEM_ERROR_ORDER @p edge is NULL, and the current loop has no edge.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_set_edge_size(ecbem_geometry *geometry, const char *edge,
                                                    double size);

/** As ecbem_geometry_set_edge_size(), for exactly @p count equal elements an edge. @since 1.0 */
ECBEM_API ecbem_status ecbem_geometry_set_edge_elements(ecbem_geometry *geometry, const char *edge,
                                                        size_t count);

/**
 * Sets the element length on edges with no setting of their own, in place of the automatic one.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_set_mesh_size(ecbem_geometry *geometry, double size);

/** Divides every element length by @p factor (1 by default), to check convergence. @since 1.0 */
ECBEM_API ecbem_status ecbem_geometry_set_refinement(ecbem_geometry *geometry, double factor);

/**
 * Sets the polynomial order of the elements, 1 to 3. The default is 3, and the paper's
 * discretisation has order 1 only.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_set_order(ecbem_geometry *geometry, size_t order);

/** Chooses the discretisation of the subdomains that are made from now on. @since 1.0 */
ECBEM_API ecbem_status ecbem_geometry_set_discretisation(ecbem_geometry *geometry,
                                                         ecbem_discretisation discretisation);

/** Counts the bodies. @since 1.0 */
ECBEM_API ecbem_status ecbem_geometry_get_body_count(ecbem_geometry *geometry, size_t *count);

/** The name of body number @p index, from 0. The geometry owns it. @since 1.0 */
ECBEM_API ecbem_status ecbem_geometry_get_body_name(ecbem_geometry *geometry, size_t index,
                                                    const char **body);

/**
 * The area of @p body, less its holes.
 * @retval ECBEM_ERROR_MODEL Its outline is degenerate or crosses itself.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_get_body_area(ecbem_geometry *geometry, const char *body,
                                                    double *area);

/** Counts the distinct edge names. @since 1.0 */
ECBEM_API ecbem_status ecbem_geometry_get_edge_count(ecbem_geometry *geometry, size_t *count);

/** Edge name number @p index, from 0. The geometry owns it. @since 1.0 */
ECBEM_API ecbem_status ecbem_geometry_get_edge_name(ecbem_geometry *geometry, size_t index,
                                                    const char **edge);

/**
 * The length of the edges named @p edge on @p body, or the sum over all bodies if that is NULL. It
 * is 0 if the body has no such edge.
 * @retval ECBEM_ERROR_MODEL One of those edges is degenerate.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_geometry_get_edge_length(ecbem_geometry *geometry, const char *body,
                                                      const char *edge, double *length);

/**
 * Lists the bodies with their areas and the edge names with their lengths, as the JSON that
 * `ecbem inspect` prints. An edge that two bodies share counts once. The text lasts until this call
 * is made again.
 * @retval ECBEM_ERROR_MODEL An outline is not valid.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_geometry_describe(ecbem_geometry *geometry, const char **listing);

#ifdef __cplusplus
}
#endif

#endif
