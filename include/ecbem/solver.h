/**
 * @file
 * The solver: building the model, stepping in time, and checkpoints.
 */
#ifndef ECBEM_SOLVER_H
#define ECBEM_SOLVER_H

#include <ecbem/base.h>
#include <ecbem/interfaces.h>
#include <ecbem/subdomain.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A model and its history. Step 0 is the equilibrium at time 0.
 *
 * Describe the model first. Once ecbem_solver_prepare() has succeeded the model is fixed, and the
 * calls that describe it give #ECBEM_ERROR_ORDER. Histories of loads can change at any time.
 * @since 1.0
 */
typedef struct ecbem_solver ecbem_solver;

/** Which solution the solver follows. @since 1.0 */
typedef enum ecbem_scheme {
    ECBEM_SCHEME_LOCAL = 0,    /**< Stress-driven, from the previous state: the default. */
    ECBEM_SCHEME_ENERGETIC = 1 /**< Least energy, by alternate minimisation with backtracking. */
} ecbem_scheme;

/** A component of a strain or a stress in the plane. @since 1.1 */
typedef enum ecbem_component {
    ECBEM_COMPONENT_XX = 0, /**< Normal, along x. */
    ECBEM_COMPONENT_YY = 1, /**< Normal, along y. */
    ECBEM_COMPONENT_XY = 2  /**< Shear. */
} ecbem_component;

/** What steers the steps. @since 1.1 */
typedef enum ecbem_follow {
    ECBEM_FOLLOW_TIME = 0, /**< Time rises, and an unstable crack jumps: the default. */
    ECBEM_FOLLOW_PATH = 1  /**< Equilibrium is followed through a snap-back, where time falls. */
} ecbem_follow;

/** How far the bodies may turn. Their strains are small in either case. @since 1.2 */
typedef enum ecbem_rotations {
    ECBEM_ROTATIONS_SMALL = 0, /**< Equilibrium in the shape that is drawn: the default. */
    ECBEM_ROTATIONS_LARGE = 1  /**< Equilibrium in the deformed shape, with buckling. */
} ecbem_rotations;

/** How the linear equations are solved. The results differ far less than the tolerance. @since 1.1
 */
typedef enum ecbem_back_end {
    ECBEM_BACK_END_AUTOMATIC = 0, /**< By the size and the shape of the model: the default. */
    ECBEM_BACK_END_DENSE = 1,     /**< Whole bodies, and one dense matrix of all interfaces. */
    ECBEM_BACK_END_SPARSE = 2     /**< Large bodies in pieces, and a sparse Cholesky factor. */
} ecbem_back_end;

/**
 * The method that finds displacements and plastic slip at fixed damage. The active set places any
 * body that an iterative method leaves loose, and MPRGP helps an active set that stalls.
 * @since 1.0
 */
typedef enum ecbem_minimiser {
    /** Direct and exact: the default, and the only one for friction. */
    ECBEM_MINIMISER_ACTIVE_SET = 0,
    ECBEM_MINIMISER_MPRGP = 1, /**< Conjugate gradients with projections and proportioning. */
    ECBEM_MINIMISER_GRADIENT_PROJECTION = 2, /**< Projected Barzilai-Borwein steps. */
    ECBEM_MINIMISER_LBFGSB = 3 /**< L-BFGS-B, in builds that have it. Its Fortran code may print. */
} ecbem_minimiser;

/** The method that finds damage at fixed displacements. @since 1.0 */
typedef enum ecbem_damage_minimiser {
    ECBEM_DAMAGE_AUTOMATIC = 0, /**< GLPK only for a linear programme that does not separate. */
    ECBEM_DAMAGE_GLPK = 1       /**< GLPK for every linear programme. */
} ecbem_damage_minimiser;

/** The instruction set of the assembly kernels. Results agree to rounding. @since 1.0 */
typedef enum ecbem_vector_path {
    ECBEM_VECTOR_AUTOMATIC = 0, /**< The widest that the processor has: the default. */
    ECBEM_VECTOR_SCALAR = 1,    /**< No vector instructions, as a baseline. */
    ECBEM_VECTOR_PORTABLE = 2,  /**< Two lanes, on any processor. */
    ECBEM_VECTOR_AVX2 = 3,      /**< Four lanes. */
    ECBEM_VECTOR_AVX512 = 4     /**< Eight lanes. */
} ecbem_vector_path;

/**
 * Called by ecbem_solver_run() after each step, on the host's thread and in its floating-point
 * mode. It may read results, set histories of loads and save a checkpoint.
 * @param solver The solver that runs.
 * @param step The step just reached.
 * @param first_changed The earliest step that is new. If it is below @p step, backtracking took
 *        back the steps from there on and has solved them again.
 * @param context As given to ecbem_solver_run().
 * @return false to cancel the run.
 * @since 1.0
 */
typedef bool (*ecbem_step_callback)(ecbem_solver *solver, size_t step, size_t first_changed,
                                    void *context);

/**
 * Called during assembly and within steps, at most twenty times a second. It runs on the host's
 * thread in the default floating-point mode, and may only read results.
 * @param pass Counts the meshes from 1.
 * @param time That of the step in hand.
 * @param context As given to ecbem_solver_set_progress_callback().
 * @return false to cancel. The call in hand then gives #ECBEM_CANCELLED, keeps the steps that are
 *         whole, and can be made again.
 * @since 1.1
 */
typedef bool (*ecbem_progress_callback)(size_t pass, double time, void *context);

/** Makes an empty solver, which the caller owns. @since 1.0 */
ECBEM_API ecbem_status ecbem_solver_create(ecbem_solver **solver);

/** Frees @p solver, which may be NULL. @since 1.0 */
ECBEM_API void ecbem_solver_destroy(ecbem_solver *solver);

/** Why the last failed call on @p solver failed; "" if none has, or for NULL. @since 1.0 */
ECBEM_API const char *ecbem_solver_message(const ecbem_solver *solver);

/**
 * Adds a copy of @p subdomain.
 * @retval ECBEM_ERROR_MODEL It has no material, repeats a name, or differs from the others in
 *         order or discretisation.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_add_subdomain(ecbem_solver *solver,
                                                  const ecbem_subdomain *subdomain);

/**
 * Takes a copy of @p interfaces, in place of any earlier set.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_set_interfaces(ecbem_solver *solver,
                                                   const ecbem_interfaces *interfaces);

/**
 * Adds one unknown force that several edges share, as a lever does.
 * @param solver The model.
 * @param name A new name, for ecbem_solver_get_linked_load().
 * @param count The number of edges.
 * @param edges Their names.
 * @param factors An x, y pair for each edge. The edge carries the force times that pair, as a
 *        uniform traction.
 * @param displacement The sum over the edges of factors times mean displacement, at amplitude 1.
 * @param load The load whose amplitude multiplies @p displacement; NULL is the default load.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_add_linked_load(ecbem_solver *solver, const char *name,
                                                    size_t count, const char *const *edges,
                                                    const double *factors, double displacement,
                                                    const char *load);

/**
 * Makes the model one cell of a periodic array. @p edges names @p count pairs of sides, from 1 to
 * 3, in each of which the second is a moved copy of the first. Bodies and interfaces may cross
 * them. The mean strain is 0 until one is added.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_solver_set_periodic(ecbem_solver *solver, size_t count,
                                                 const char *const *edges);

/**
 * Adds to the mean strain of a periodic cell: xx, yy and the engineering shear, times the amplitude
 * of @p load.
 * @retval ECBEM_ERROR_ORDER The model is not periodic, or the solver is prepared already.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_solver_add_mean_strain(ecbem_solver *solver, const double strain[3],
                                                    const char *load);

/**
 * Leaves one component of that strain free, so that its mean stress is 0.
 * @retval ECBEM_ERROR_ORDER The model is not periodic, or the solver is prepared already.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_solver_free_mean_strain(ecbem_solver *solver,
                                                     ecbem_component component);

/**
 * Lets the mesher find features of @p profile that its samples would miss, down to 1e-9 of a
 * segment. It holds for every condition and initial damage that uses that function.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_solver_set_profile_range(ecbem_solver *solver, ecbem_profile profile,
                                                      ecbem_profile_range range);

/**
 * Makes each unit of time after @p from one cycle of fatigue. The loads then stay as they are at
 * @p from, and are the largest of each cycle; the least are @p load_ratio times those, from 0 to
 * below 1. Cracks grow by the Paris' laws of their adhesives, and every step that follows their
 * growth is kept. A run ends early, with #ECBEM_OK, when a crack runs and does not come to rest:
 * see ecbem_solver_get_life(). ecbem_solver_prepare() refuses a path and the energetic scheme.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_solver_set_cycling(ecbem_solver *solver, double from,
                                                double load_ratio);

/**
 * Keeps @p load, such as a cooling or a weight, at its full amplitude while the others cycle. The
 * range of each release rate then comes from solving both ends of the cycle. NULL names the default
 * load.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_solver_set_steady(ecbem_solver *solver, const char *load);

/**
 * Sets the size out of the plane, a length, 1 by default. It multiplies forces and energies.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_set_width(ecbem_solver *solver, double width);

/**
 * Chooses the scheme. ecbem_solver_prepare() refuses the energetic one for a law that has no
 * minimum principle.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_set_scheme(ecbem_solver *solver, ecbem_scheme scheme);

/**
 * Makes the solver choose its mesh and its inner steps, so that each force is right to @p tolerance
 * times its largest value so far, and the time of each jump to that share. It is from 1e-6 to 0.1,
 * and 0.001 suits most work. Sizes and counts of elements that are set stay as they are, and the
 * paper's discretisation adapts nothing. Without this call the first mesh stays, and each step is
 * solved at once.
 *
 * A call that advances the solver may then replace the mesh. So:
 * - Under the local scheme a step is final once it is accepted. The energetic scheme may solve the
 *   whole history again at the end of a call, and a callback then sees the steps again.
 * - Read the size of a field after each such call, and in each callback.
 * - The contexts of profiles must live for as long as the solver advances.
 *
 * ecbem_solver_get_error_estimate() tells what was reached, and a warning says if that falls short.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_solver_set_tolerance(ecbem_solver *solver, double tolerance);

/** What a host or a case has set; 0 if none has. @since 1.2 */
ECBEM_API ecbem_status ecbem_solver_get_tolerance(ecbem_solver *solver, double *tolerance);

/**
 * Chooses what steers the steps. On a path every inner step is kept as a step, and a run ends at
 * its end time or when the bodies have parted. ecbem_solver_prepare() refuses a path without a
 * tolerance, or under the energetic scheme.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_solver_set_follow(ecbem_solver *solver, ecbem_follow follow);

/**
 * Chooses how far the bodies may turn. Under large rotations, forces, tractions and pins keep their
 * direction, a pressure follows its face, and a moment or a mean rotation is that of the edge as it
 * lies. Results are along the fixed axes, with tractions per area as drawn; those of an interface
 * are in a frame that turns with it. ecbem_solver_prepare() refuses large rotations together with
 * the energetic scheme, a periodic cell, generalised plane strain, the dense back end, or the
 * paper's discretisation or spaces. They need CHOLMOD.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_solver_set_rotations(ecbem_solver *solver, ecbem_rotations rotations);

/**
 * Ends a run with #ECBEM_OK at the first step at which the largest force has fallen to @p share of
 * its peak. That is the force with the largest peak among the edges and linked loads that are
 * driven by something other than zero; without one it is a moment, or the stress of a cell. It does
 * not count while its load is below that at the peak, so unloading ends nothing.
 * ecbem_solver_step() takes no notice. It may be set at any time, and is not in a checkpoint.
 * @param solver The solver.
 * @param share Below 1. The default, 0, never ends a run.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_solver_set_stop_below(ecbem_solver *solver, double share);

/**
 * Chooses how the linear equations are solved. The default takes the faster for each mesh.
 * ecbem_solver_prepare() gives #ECBEM_ERROR_FEATURE if the sparse back end is asked for and CHOLMOD
 * is not installed.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_solver_set_back_end(ecbem_solver *solver, ecbem_back_end back_end);

/**
 * Chooses the minimisers of the two halves of alternate minimisation.
 * @retval ECBEM_ERROR_FEATURE The build lacks L-BFGS-B.
 * @retval ECBEM_ERROR_ORDER The solver is prepared already.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_set_minimisers(ecbem_solver *solver, ecbem_minimiser minimiser,
                                                   ecbem_damage_minimiser damage_minimiser);

/**
 * Sets the most threads that the solver uses. With 0, the default, it is what the host's OpenMP
 * runtime allows, or else OMP_NUM_THREADS, or else one for each core that the caller may use. The
 * library never changes the thread count of BLAS, which belongs to the host. It does best
 * if that is 1, since idle threads of BLAS spin.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_set_threads(ecbem_solver *solver, size_t count);

/** Sets the callback that is told of progress, or none with NULL. @since 1.1 */
ECBEM_API ecbem_status ecbem_solver_set_progress_callback(ecbem_solver *solver,
                                                          ecbem_progress_callback callback,
                                                          void *context);

/**
 * Chooses the instruction set of assembly.
 * @retval ECBEM_ERROR_FEATURE The processor lacks it.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_set_vector_path(ecbem_solver *solver, ecbem_vector_path path);

/**
 * Refuses models that need more than @p bytes. The default is the least of the machine's memory,
 * RLIMIT_AS, RLIMIT_DATA, and the limits of the process's control groups and their parents.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_set_memory_limit(ecbem_solver *solver, size_t bytes);

/**
 * Makes the amplitude of @p load piecewise linear through @p count pairs of time and amplitude,
 * with times that rise. It is constant before the first and after the last. Some condition or
 * linked load of the solver must belong to @p load already.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_set_history(ecbem_solver *solver, const char *load,
                                                size_t count, const double *pairs);

/**
 * Makes the amplitude of @p load sin(@p frequency * time), with @p frequency in radians per unit of
 * time.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_set_sine_history(ecbem_solver *solver, const char *load,
                                                     double frequency);

/**
 * Holds @p load at @p amplitude in the steps to come, in place of its history. A host that couples
 * the library to another solver calls it before each step. It should call ecbem_solver_start()
 * first: otherwise step 0 takes this amplitude too, and step 0 cannot be taken back.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_set_amplitude(ecbem_solver *solver, const char *load,
                                                  double amplitude);

/**
 * Checks and meshes the model, without the heavy work. Warnings, statistics and the geometric
 * fields of step 0 can be read afterwards. Calling it again does nothing. After a failure the
 * description can still be changed.
 * @retval ECBEM_ERROR_MODEL The model cannot be solved as given; the message names the remedy.
 * @retval ECBEM_ERROR_LIMIT The mesh is too fine to fit in memory.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_prepare(ecbem_solver *solver);

/**
 * Prepares the model, assembles and condenses it, and solves step 0. Stepping implies it, and
 * calling it again does nothing. It fails as ecbem_solver_prepare() and ecbem_solver_step() do.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_start(ecbem_solver *solver);

/**
 * Adds one step, @p time_step > 0 after the last. Under the energetic scheme it may solve earlier
 * steps again: see #ECBEM_STATISTIC_FIRST_CHANGED_STEP. A failure leaves the history as it was.
 * @retval ECBEM_NO_EQUILIBRIUM The model cannot carry the loads.
 * @retval ECBEM_NO_CONVERGENCE The step did not converge.
 * @retval ECBEM_ERROR_LIMIT The history would not fit in memory.
 * @retval ECBEM_ERROR_ORDER The callback of a run made the call.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_step(ecbem_solver *solver, double time_step);

/**
 * Steps through the times @p end * k / @p steps, up to @p end, that are later than the last step.
 * So the same call continues a cancelled or restored run. @p callback may be NULL. It fails as
 * ecbem_solver_step() does, and keeps the steps before the failure.
 *
 * With a tolerance, @p steps may be 0. The solver then keeps the steps that it chooses, in this
 * call and in later ones. They follow the curve, with each peak and both sides of each jump.
 * @retval ECBEM_CANCELLED The callback returned false.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_run(ecbem_solver *solver, double end, size_t steps,
                                        ecbem_step_callback callback, void *context);

/**
 * As ecbem_solver_run(), through @p count rising @p times.
 * @since 1.1
 */
ECBEM_API ecbem_status ecbem_solver_run_times(ecbem_solver *solver, size_t count,
                                              const double *times, ecbem_step_callback callback,
                                              void *context);

/**
 * Removes the last step and its warnings, so that the host can try it again with other amplitudes.
 * @retval ECBEM_ERROR_ORDER There is no step after step 0, the scheme is energetic, the solver
 *        chose the steps, or the callback of a run made the call.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_take_back(ecbem_solver *solver);

/**
 * Writes the mesh and the whole history to a checkpoint. The file is replaced whole or not at all,
 * by way of a draft named @p path plus ".part".
 * @retval ECBEM_ERROR_ORDER The solver has not started.
 * @retval ECBEM_ERROR_IO The file cannot be written.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_save(ecbem_solver *solver, const char *path);

/**
 * Starts the solver from a checkpoint, in place of any history that it has. Describe the same model
 * first, load histories included. The stored mesh replaces the solver's own, so this may call the
 * host's profiles again and change the sizes of fields. A failure leaves the solver as it was.
 * @retval ECBEM_ERROR_IO The file cannot be read.
 * @retval ECBEM_ERROR_FORMAT It is damaged, newer than this library, or of another model.
 * @retval ECBEM_ERROR_LIMIT Its mesh or history would not fit in memory.
 * @retval ECBEM_ERROR_ORDER The callback of a run made the call.
 * @since 1.0
 */
ECBEM_API ecbem_status ecbem_solver_restore(ecbem_solver *solver, const char *path);

/**
 * As ecbem_solver_save(), into @p bytes, which has room for @p capacity. They are those of the
 * file.
 * @p size receives their number, and NULL for @p bytes only counts them.
 * @retval ECBEM_ERROR_ORDER The solver has not started.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_solver_save_bytes(ecbem_solver *solver, size_t capacity, void *bytes,
                                               size_t *size);

/**
 * As ecbem_solver_restore(), from @p size @p bytes. It fails as that does.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_solver_restore_bytes(ecbem_solver *solver, size_t size,
                                                  const void *bytes);

/**
 * Makes a solver, which the caller owns, with the same model, case, histories of loads and steps.
 * The two then go their own ways, on different threads if need be, and may be destroyed in any
 * order. The copy has the same profiles and user laws, but no progress callback and no folder.
 * @retval ECBEM_ERROR_ORDER The solver is not prepared, or is within a step.
 * @since 1.2
 */
ECBEM_API ecbem_status ecbem_solver_copy(ecbem_solver *solver, ecbem_solver **copy);

#ifdef __cplusplus
}
#endif

#endif
