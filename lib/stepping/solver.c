/* The handle, and the calls that describe a model. */
#include "stepping/solver.h"

#include "core/host.h"
#include "core/memory_limit.h"
#include "core/vector_path.h"

#include <string.h>

enum {
    MOST_THREADS = 1024
};

static const double LEAST_TOLERANCE = 1e-6;
static const double MOST_TOLERANCE = 0.1;

ecbem_status ecbem_solver_create(ecbem_solver **solver)
{
    REQUIRE_HANDLE(solver);
    arena pool = {0};
    *solver = arena_allocate(&pool, 1, sizeof **solver);
    if (*solver == NULL) {
        return ECBEM_ERROR_MEMORY;
    }
    (*solver)->given =
        (description){.pool = pool, .width = 1, .memory_limit = memory_limit_of_process()};
    atomic_init(&(*solver)->users, 1);
    return ECBEM_OK;
}

void solver_forget_readings(ecbem_solver *solver)
{
    arena_free(&solver->cache.pool);
    solver->cache = (reading_cache){0};
}

void solver_share(ecbem_solver *solver, ecbem_solver *copy)
{
    copy->original = solver->original != NULL ? solver->original : solver;
    atomic_fetch_add(&copy->original->users, 1);
}

static void release(ecbem_solver *solver)
{
    if (solver != NULL && atomic_fetch_sub(&solver->users, 1) == 1) {
        if (solver->attachment != NULL) {
            solver->attached->destroy(solver->attachment);
        }
        arena pool = solver->given.pool;
        arena_free(&pool);
    }
}

void ecbem_solver_destroy(ecbem_solver *solver)
{
    if (solver != NULL) {
        ecbem_solver *original = solver->original;
        if (solver->attachment != NULL) {
            solver->attached->close(solver->attachment);
        }
        solver_forget_readings(solver);
        solution_destroy(&solver->solved);
        release(solver);
        release(original);
    }
}

const char *ecbem_solver_message(const ecbem_solver *solver)
{
    return solver == NULL ? "" : solver->why.text;
}

ecbem_status solver_require_open(ecbem_solver *solver)
{
    REQUIRE_HANDLE(solver);
    if (solver->solved.meshed != NULL) {
        return FAIL(&solver->why, ECBEM_ERROR_ORDER,
                    "the model is fixed once the solver is prepared; make this call earlier, or "
                    "use a new solver");
    }
    return ECBEM_OK;
}

static ecbem_status require_compatible(const description *given, const body *added, message *why)
{
    if (name_table_find(&given->body_names, added->name) != NONE) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "the solver has a body named '%s' already; add each body once", added->name);
    }
    const body *other = given->bodies;
    if (given->body_count > 0 &&
        (other->settings.order != added->settings.order ||
         other->settings.discretisation != added->settings.discretisation)) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "bodies '%s' and '%s' differ in order or discretisation; set both on the "
                    "geometry before making any subdomain",
                    other->name, added->name);
    }
    return ECBEM_OK;
}

static ecbem_status add_body(description *given, const ecbem_subdomain *subdomain, arena *copies,
                             message *why)
{
    body added;
    size_t load;
    TRY(subdomain_extract(subdomain, copies, &added, why));
    TRY(require_compatible(given, &added, why));
    for (size_t k = 0; k < added.condition_count; k++) {
        TRY(load_register(given, added.conditions[k].load, &load, why));
    }
    for (size_t k = 0; k < added.heating_count; k++) {
        TRY(load_register(given, added.heatings[k].load, &load, why));
    }
    for (size_t k = 0; k < added.force_count; k++) {
        TRY(load_register(given, added.forces[k].load, &load, why));
    }
    TRY(added.stretches ? load_register_own(given, STRETCH_LOAD, LOAD_FREE, &load, why) : ECBEM_OK);
    TRY_GROW(why, &given->pool, given->bodies, given->body_count + 1);
    TRY(name_table_add(&given->body_names, added.name, &given->pool, &added.name, why));
    given->bodies[given->body_count++] = added;
    return ECBEM_OK;
}

/* Keeps the copies that a call has made, or leaves the model as it was before the call. */
static ecbem_status conclude(description *given, ecbem_status status, arena *copies,
                             size_t load_count)
{
    if (status == ECBEM_OK) {
        arena_adopt(&given->pool, copies);
    } else {
        arena_free(copies);
        given->load_count = load_count;
        name_table_truncate(&given->loads, load_count);
    }
    return status;
}

ecbem_status ecbem_solver_add_subdomain(ecbem_solver *solver, const ecbem_subdomain *subdomain)
{
    TRY(solver_require_open(solver));
    REQUIRE_POINTER(&solver->why, subdomain);
    arena copies = {0};
    const size_t load_count = solver->given.load_count;
    RETURN_IN_DEFAULT_ARITHMETIC(
        conclude(&solver->given, add_body(&solver->given, subdomain, &copies, &solver->why),
                 &copies, load_count));
}

ecbem_status ecbem_solver_set_interfaces(ecbem_solver *solver, const ecbem_interfaces *interfaces)
{
    TRY(solver_require_open(solver));
    REQUIRE_POINTER(&solver->why, interfaces);
    interface_entry *entries;
    TRY(interface_entries_copy(interfaces, &solver->given.pool, &entries, &solver->why));
    user_binding *user_laws;
    TRY_ALLOCATE(&solver->why, &solver->given.pool, user_laws, interfaces->count);
    name_table names = {0};
    for (interface_entry *entry = entries; entry < entries + interfaces->count; entry++) {
        TRY(name_table_add(&names, entry->name, &solver->given.pool, &entry->name, &solver->why));
        size_t load;
        TRY(entry->allows_gap && entry->law->bond == BOND_NONE
                ? load_register_own(&solver->given, GAP_LOAD, LOAD_ONE, &load, &solver->why)
                : ECBEM_OK);
    }
    solver->given.interface_names = names;
    solver->given.interfaces = entries;
    solver->given.user_laws = user_laws;
    solver->given.interface_count = interfaces->count;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_user_law(ecbem_solver *solver, const char *name,
                                       ecbem_user_law callback, void *context)
{
    TRY(solver_require_idle(solver));
    REQUIRE_POINTER(&solver->why, name);
    REQUIRE_POINTER(&solver->why, callback);
    const description *given = &solver->given;
    const size_t index = name_table_find(&given->interface_names, name);
    if (index == NONE) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                    "the solver has no interface named '%s'; give it its interfaces first", name);
    }
    if (given->interfaces[index].law->number != ECBEM_LAW_USER) {
        return FAIL(&solver->why, ECBEM_ERROR_MODEL,
                    "interface '%s': the %s law takes no callback; choose the user law", name,
                    given->interfaces[index].law->name);
    }
    given->user_laws[index] = (user_binding){callback, context, &solver->is_running};
    return ECBEM_OK;
}

static ecbem_status check_linked(const description *given, const char *name, size_t count,
                                 const char *const *edges, const double *factors, message *why)
{
    TRY(require_name(why, "the linked load", name));
    REQUIRE_POINTER(why, edges);
    REQUIRE_POINTER(why, factors);
    for (size_t index = 0; index < given->linked_count; index++) {
        if (strcmp(given->linked[index].name, name) == 0) {
            return FAIL(why, ECBEM_ERROR_ARGUMENT,
                        "the solver has a linked load named '%s' already; choose another name",
                        name);
        }
    }
    bool acts = false;
    for (size_t k = 0; k < count; k++) {
        TRY(require_name(why, "an edge of the linked load", edges[k]));
        TRY(require_all_finite(why, "a factor of the linked load", 2, factors + 2 * k));
        acts = acts || factors[2 * k] != 0 || factors[2 * k + 1] != 0;
    }
    return acts ? ECBEM_OK
                : FAIL(why, ECBEM_ERROR_ARGUMENT,
                       "linked load '%s' needs an edge with a factor other than 0", name);
}

static ecbem_status add_linked(description *given, linked_load added, const char *const *edges,
                               const double *factors, const char *load, arena *copies, message *why)
{
    TRY_COPY_TEXT(why, copies, added.name, added.name);
    TRY_ALLOCATE(why, copies, added.edges, added.edge_count);
    TRY_ALLOCATE(why, copies, added.factors, 2 * added.edge_count);
    memcpy(added.factors, factors, 2 * added.edge_count * sizeof *factors);
    for (size_t k = 0; k < added.edge_count; k++) {
        TRY_COPY_TEXT(why, copies, added.edges[k], edges[k]);
    }
    TRY(load_register(given, load, &added.load, why));
    TRY_GROW(why, &given->pool, given->linked, given->linked_count + 1);
    given->linked[given->linked_count++] = added;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_add_linked_load(ecbem_solver *solver, const char *name, size_t count,
                                          const char *const *edges, const double *factors,
                                          double displacement, const char *load)
{
    TRY(solver_require_open(solver));
    description *given = &solver->given;
    TRY(check_linked(given, name, count, edges, factors, &solver->why));
    TRY(require_finite(&solver->why, "the displacement of the linked load", displacement));
    arena copies = {0};
    const size_t load_count = given->load_count;
    const linked_load added = {.name = name, .edge_count = count, .displacement = displacement};
    return conclude(given, add_linked(given, added, edges, factors, load, &copies, &solver->why),
                    &copies, load_count);
}

ecbem_status ecbem_solver_set_width(ecbem_solver *solver, double width)
{
    TRY(solver_require_open(solver));
    TRY(require_positive(&solver->why, "the width", width));
    solver->given.width = width;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_scheme(ecbem_solver *solver, ecbem_scheme scheme)
{
    TRY(solver_require_open(solver));
    TRY(require_enumerator(&solver->why, "scheme", (int)scheme, ECBEM_SCHEME_ENERGETIC));
    solver->given.scheme = scheme;
    return ECBEM_OK;
}

static ecbem_status set_tolerance(ecbem_solver *solver, double tolerance)
{
    if (!(tolerance >= LEAST_TOLERANCE && tolerance <= MOST_TOLERANCE)) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                    "the tolerance is %g; it must be from %g to %g", tolerance, LEAST_TOLERANCE,
                    MOST_TOLERANCE);
    }
    solver->given.tolerance = tolerance;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_tolerance(ecbem_solver *solver, double tolerance)
{
    TRY(solver_require_open(solver));
    RETURN_IN_DEFAULT_ARITHMETIC(set_tolerance(solver, tolerance));
}

ecbem_status ecbem_solver_get_tolerance(ecbem_solver *solver, double *tolerance)
{
    REQUIRE_HANDLE(solver);
    REQUIRE_POINTER(&solver->why, tolerance);
    *tolerance = solver->given.tolerance;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_follow(ecbem_solver *solver, ecbem_follow follow)
{
    TRY(solver_require_open(solver));
    TRY(require_enumerator(&solver->why, "thing to follow", (int)follow, ECBEM_FOLLOW_PATH));
    solver->given.follow = follow;
    solver->shows_every_step = follow == ECBEM_FOLLOW_PATH;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_rotations(ecbem_solver *solver, ecbem_rotations rotations)
{
    TRY(solver_require_open(solver));
    TRY(require_enumerator(&solver->why, "kind of rotations", (int)rotations,
                           ECBEM_ROTATIONS_LARGE));
    solver->given.rotations = rotations;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_back_end(ecbem_solver *solver, ecbem_back_end back_end)
{
    TRY(solver_require_open(solver));
    TRY(require_enumerator(&solver->why, "back end", (int)back_end, ECBEM_BACK_END_SPARSE));
    solver->given.back_end = back_end;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_minimisers(ecbem_solver *solver, ecbem_minimiser minimiser,
                                         ecbem_damage_minimiser damage_minimiser)
{
    TRY(solver_require_open(solver));
    TRY(require_enumerator(&solver->why, "minimiser", (int)minimiser, ECBEM_MINIMISER_LBFGSB));
    TRY(require_enumerator(&solver->why, "minimiser of damage", (int)damage_minimiser,
                           ECBEM_DAMAGE_GLPK));
    if (minimiser == ECBEM_MINIMISER_LBFGSB && !HAVE_LBFGSB) {
        return FAIL(&solver->why, ECBEM_ERROR_FEATURE,
                    "this build of libecbem lacks L-BFGS-B; choose another minimiser, or build "
                    "with -Dlbfgsb=enabled");
    }
    solver->given.minimiser = minimiser;
    solver->given.damage_minimiser = damage_minimiser;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_threads(ecbem_solver *solver, size_t count)
{
    REQUIRE_HANDLE(solver);
    solver->given.assembly.threads = smaller(count, MOST_THREADS);
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_progress_callback(ecbem_solver *solver,
                                                ecbem_progress_callback callback, void *context)
{
    REQUIRE_HANDLE(solver);
    solver->monitor.callback = callback;
    solver->monitor.context = context;
    solver->monitor.is_in_host = &solver->is_running;
    solver->given.assembly.monitor = &solver->monitor;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_vector_path(ecbem_solver *solver, ecbem_vector_path path)
{
    REQUIRE_HANDLE(solver);
    TRY(require_enumerator(&solver->why, "vector path", (int)path, ECBEM_VECTOR_AVX512));
    if (!vector_path_is_available(path)) {
        return FAIL(&solver->why, ECBEM_ERROR_FEATURE,
                    "this processor lacks that instruction set; choose the automatic path");
    }
    solver->given.assembly.path = path;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_memory_limit(ecbem_solver *solver, size_t bytes)
{
    REQUIRE_HANDLE(solver);
    if (bytes == 0) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT, "the memory limit must be above 0");
    }
    solver->given.memory_limit = bytes;
    return ECBEM_OK;
}
