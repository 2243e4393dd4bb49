#include "linear/gmres.h"

#include <math.h>
#include <string.h>

/* One vector of the Krylov basis, with its column of the triangular factor. */
typedef struct krylov_vector {
    double *basis;
    double *column;
    double cosine; /* of its Givens rotation */
    double sine;
    double side;
} krylov_vector;

typedef struct krylov_space {
    linear_map map;
    arena scratch;
    size_t count;
    krylov_vector *at;
    message *why;
} krylov_space;

static ecbem_status add_vector(krylov_space *space)
{
    TRY_GROW(space->why, &space->scratch, space->at, space->count + 1);
    krylov_vector *own = &space->at[space->count++];
    *own = (krylov_vector){0};
    TRY_ALLOCATE(space->why, &space->scratch, own->basis, space->map.size + space->count);
    own->column = own->basis + space->map.size;
    return ECBEM_OK;
}

static double normalise(size_t size, double *vector)
{
    const double norm = sqrt(dense_dot(size, vector, vector));
    for (size_t i = 0; norm > 0 && i < size; i++) {
        vector[i] /= norm;
    }
    return norm;
}

/* One step of Arnoldi's process. */
static ecbem_status extend(krylov_space *space)
{
    const size_t size = space->map.size;
    TRY(add_vector(space));
    krylov_vector *next = &space->at[space->count - 1];
    krylov_vector *last = next - 1;
    double *column = last->column;
    TRY(space->map.apply(space->map.context, last->basis, next->basis, space->why));
    for (size_t k = 0; k + 1 < space->count; k++) {
        column[k] = dense_dot(size, space->at[k].basis, next->basis);
        dense_add(size, -column[k], space->at[k].basis, next->basis);
    }
    const double below = normalise(size, next->basis);
    for (const krylov_vector *own = space->at; own < last; own++, column++) {
        const double upper = own->cosine * column[0] + own->sine * column[1];
        column[1] = own->cosine * column[1] - own->sine * column[0];
        column[0] = upper;
    }
    const double diagonal = hypot(*column, below);
    last->cosine = *column / diagonal;
    last->sine = below / diagonal;
    *column = diagonal;
    next->side = -last->sine * last->side;
    last->side *= last->cosine;
    return ECBEM_OK;
}

static ecbem_status solve(krylov_space *space, double accuracy, double *side, bool *is_solved)
{
    const size_t size = space->map.size;
    TRY(add_vector(space));
    memcpy(space->at->basis, side, size * sizeof *side);
    space->at->side = normalise(size, space->at->basis);
    const double goal = accuracy * space->at->side;
    while (fabs(space->at[space->count - 1].side) > goal && space->count <= size) {
        TRY(extend(space));
    }
    *is_solved = isfinite(space->at[space->count - 1].side);
    memset(side, 0, size * sizeof *side);
    for (size_t k = space->count - 1; k-- > 0;) {
        const krylov_vector *own = &space->at[k];
        const double share = own->side / own->column[k];
        for (size_t j = 0; j < k; j++) {
            space->at[j].side -= share * own->column[j];
        }
        dense_add(size, share, own->basis, side);
    }
    return ECBEM_OK;
}

ecbem_status gmres_solve(linear_map map, double accuracy, double *side, bool *is_solved,
                         message *why)
{
    krylov_space space = {map, .why = why};
    const ecbem_status status = solve(&space, accuracy, side, is_solved);
    arena_free(&space.scratch);
    return status;
}
