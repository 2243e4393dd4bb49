/**
 * @file
 * Statuses, the version and what the other headers share.
 */
#ifndef ECBEM_BASE_H
#define ECBEM_BASE_H

#include <stdbool.h>
#include <stddef.h>

/** Major version of these headers. It changes only if the interface breaks. */
#define ECBEM_VERSION_MAJOR 1
/** Minor version of these headers. It rises when the interface grows. */
#define ECBEM_VERSION_MINOR 2
/** Patch version of these headers. */
#define ECBEM_VERSION_PATCH 0

/** Marks a function that the library exports. */
#if defined(__GNUC__)
#define ECBEM_API __attribute__((visibility("default")))
#else
#define ECBEM_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** How a call ended. Later versions may add values. @since 1.0 */
typedef enum ecbem_status {
    ECBEM_OK = 0,              /**< The call did its work. */
    ECBEM_ERROR_ARGUMENT = 1,  /**< An argument is NULL, out of range or names nothing. */
    ECBEM_ERROR_MODEL = 2,     /**< The model is incomplete or contradicts itself. */
    ECBEM_ERROR_ORDER = 3,     /**< The call came too early or too late. */
    ECBEM_ERROR_MEMORY = 4,    /**< An allocation failed. */
    ECBEM_ERROR_LIMIT = 5,     /**< The model or file is larger than a limit allows. */
    ECBEM_ERROR_IO = 6,        /**< A file could not be read or written. */
    ECBEM_ERROR_FORMAT = 7,    /**< A file is damaged, of another kind or of another model. */
    ECBEM_ERROR_FEATURE = 8,   /**< This build or processor lacks what was asked for. */
    ECBEM_NO_EQUILIBRIUM = 9,  /**< The loads exceed what the model can carry. */
    ECBEM_NO_CONVERGENCE = 10, /**< A step did not converge. */
    ECBEM_CANCELLED = 11       /**< The host's callback stopped the run. */
} ecbem_status;

/**
 * A value that varies with position. The library calls it on the host's own thread, in the default
 * floating-point mode, while it meshes: in ecbem_solver_prepare() or the call that implies it, and
 * again in ecbem_solver_restore() and whenever a tolerance refines the mesh. The host owns
 * @p context, which must live until the last of those. A profile must always give the same value at
 * the same point, and must not call the solver.
 *
 * The mesher finds its jumps and peaks from 4,097 samples on each segment. A narrower one, such as
 * a small flaw or a point-like load, **is missed** unless it has a segment of its own or the host
 * gives an ::ecbem_profile_range.
 * @since 1.0
 */
typedef double (*ecbem_profile)(double x, double y, void *context);

/**
 * Bounds a profile over the rectangle from the corner @p low to the corner @p high, each x and y.
 * It sets @p range to a least and a greatest value, which may be infinite. They must enclose every
 * value there, and should close in as the rectangle shrinks, as those of interval arithmetic do. It
 * is called as the profile is, with the same @p context. See ecbem_solver_set_profile_range().
 * @since 1.2
 */
typedef void (*ecbem_profile_range)(const double low[2], const double high[2], double range[2],
                                    void *context);

/** A few words for @p status, in static storage. @since 1.0 */
ECBEM_API const char *ecbem_status_name(ecbem_status status);

/**
 * Why the last failed call on this thread failed, whichever handle it had or failed to make; "" if
 * none has. It is one line of printable UTF-8, and lasts until the thread's next failure or its
 * end.
 * @since 1.1
 */
ECBEM_API const char *ecbem_last_message(void);

/** The version of the library in use, as "major.minor.patch" in static storage. @since 1.0 */
ECBEM_API const char *ecbem_version(void);

#ifdef __cplusplus
}
#endif

#endif
