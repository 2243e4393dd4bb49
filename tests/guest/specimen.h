/* A model as plain data, and a host that builds it through the public API. */
#ifndef TESTS_GUEST_SPECIMEN_H
#define TESTS_GUEST_SPECIMEN_H

#include <ecbem/ecbem.h>
#include <stdint.h>

enum {
    MOST_BODIES = 3,
    MOST_STROKES = 12,
    MOST_CONDITIONS = 8,
    MOST_BONDS = 6,
    MOST_TURNS = 6,
    TABLE_PAIRS = 3,
    PARAMETERS = ECBEM_PLATEAU + 1
};

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Returns a failure from the caller. */
#define PASS_UP(call)                         \
    do {                                      \
        const ecbem_status outcome_ = (call); \
        if (outcome_ != ECBEM_OK) {           \
            return outcome_;                  \
        }                                     \
    } while (0)

/* For one call of the library, which is made again if memory ran out. */
#define PERSIST(call)                                                              \
    do {                                                                           \
        const ecbem_status first_ = (call);                                        \
        PASS_UP(first_ == ECBEM_ERROR_MEMORY && host_retries() ? (call) : first_); \
    } while (0)

typedef struct stroke {
    const char *name;
    double from[2];
    bool is_arc;
    double centre[2];
    bool begins_loop;
    size_t elements; /* or 0 */
} stroke;

typedef struct condition_plan {
    const char *edge;
    ecbem_condition kind;
    double value;
    const char *load;
} condition_plan;

/* Every edge of a body also has the name `outline`. */
typedef struct body_plan {
    const char *name;
    const char *outline;
    size_t stroke_count;
    stroke strokes[MOST_STROKES];
    double young;
    double poisson;
    double anisotropy; /* E1 / E2, or 0 if it is isotropic */
    double angle;
    double thermal_strain; /* at amplitude 1 of the load "heat" */
    double weight[2];      /* a body force, for a body with straight edges */
    double width;          /* or 0 */
    double yield_strength; /* or 0 */
    const char *layup;     /* from the first of its edges, or NULL */
    const char *crack;     /* the name of a line within it, or NULL */
    double crack_ends[4];
    size_t condition_count;
    condition_plan conditions[MOST_CONDITIONS];
} body_plan;

typedef struct bond_plan {
    const char *name;
    const char *first;
    const char *second;
    ecbem_law law;
    double parameters[PARAMETERS]; /* 0 is not set, but for the hardening of plastic slip */
    ecbem_space damage_space;
    ecbem_space slip_space;
    double flaw_wavenumber;        /* of initial damage that varies along x, or 0 */
    double table[2 * TABLE_PAIRS]; /* of a tabulated law, in both modes */
    bool has_gap;
    ecbem_compression compression;
} bond_plan;

typedef struct specimen {
    size_t body_count;
    body_plan bodies[MOST_BODIES];
    size_t bond_count;
    bond_plan bonds[MOST_BONDS];
    const char *lever_edge; /* of the linked load "lever", or NULL */
    double lever_factors[2];
    double lever_displacement;
    double mean_strain[3]; /* NaN leaves a component free */
    double cycling_from;   /* or 0 */
    size_t order;
    double mesh_size; /* or 0 */
    double width;
    size_t turn_count; /* pairs in the history of the default load, or 0 */
    double turns[2 * MOST_TURNS];
    size_t steps; /* up to time 1 */
    ecbem_plane plane;
    ecbem_discretisation discretisation;
    ecbem_scheme scheme;
    ecbem_minimiser minimiser;
    ecbem_damage_minimiser damage_minimiser;
    ecbem_back_end back_end;
    ecbem_rotations rotations;
    bool has_preload; /* "heat" or "press" acts in full from time 0 */
    bool may_lose_hold;
    bool is_periodic; /* between the edges "axis" and "end", and "floor" and "top" */
} specimen;

/* Counts a call that ran out of memory, and says whether to make it again. */
bool host_retries(void);
/* Decides that for the calls to come, and returns the count since it was last called. */
size_t host_set_retries(bool retries);

/* A small strip on a rigid base, pulled and lifted at one end until about half of it breaks. */
specimen specimen_strip(ecbem_law law, ecbem_scheme scheme);
/* The same with cubic elements of the solver's choice. */
specimen specimen_automatic(ecbem_law law);
/* The strip with the paper's discretisation, pulled so that the energetic scheme backtracks. */
specimen specimen_paper(ecbem_law law);
specimen specimen_random(uint64_t seed);
/* The same, with junctions of interfaces and adhesives up to 1e12 times as stiff. */
specimen specimen_random_stiff(uint64_t seed);
/* With cracks in bodies, gaps, periodic cells, tails, fatigue, weight and widths. */
specimen specimen_random_features(uint64_t seed);
/* With large rotations, lay-ups, press fits, and adhesives that are elastic in compression. */
specimen specimen_random_joints(uint64_t seed);
void specimen_print(const specimen *plan);

/* The caller destroys `*solver`, even after a failure. `plan` must live as long. */
ecbem_status specimen_build(specimen *plan, ecbem_solver **solver);

#endif
