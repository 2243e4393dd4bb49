#include "results/resampling.h"

#include "interface/faces/face_place.h"

/* As a change from the first node, which keeps a constant exact. */
static double polynomial_at(size_t order, const double *nodal, double t)
{
    double shapes[MAX_NODES];
    double change = 0;
    basis_values(order, t, shapes);
    for (size_t k = 1; k <= order; k++) {
        change += shapes[k] * (nodal[k] - nodal[0]);
    }
    return nodal[0] + change;
}

static double polyline_at(size_t order, const double *nodal, double t)
{
    const double *nodes = basis_nodes(order);
    size_t k = 0;
    while (k + 1 < order && nodes[k + 1] <= t) {
        k++;
    }
    const double share = (t - nodes[k]) / (nodes[k + 1] - nodes[k]);
    return share == 1 ? nodal[k + 1] : nodal[k] + share * (nodal[k + 1] - nodal[k]);
}

typedef double (*interpolant)(size_t order, const double *nodal, double t);

static void interpolate_boundary(const boundary_mesh *from, const double *known,
                                 const boundary_mesh *to, interpolant value_at, double *values)
{
    const size_t order = to->order;
    for (size_t index = 0; index < to->element_count; index++) {
        for (size_t k = 0; k <= order; k++) {
            const mesh_place place =
                mesh_same_place(to, (mesh_place){index, basis_nodes(order)[k]}, from);
            *values++ = value_at(order, known + (order + 1) * place.element, place.t);
        }
    }
}

void resample_boundary(const boundary_mesh *from, const double *known, const boundary_mesh *to,
                       double *values)
{
    interpolate_boundary(from, known, to, polynomial_at, values);
}

void resample_boundary_linearly(const boundary_mesh *from, const double *known,
                                const boundary_mesh *to, double *values)
{
    interpolate_boundary(from, known, to, polyline_at, values);
}

void resample_separation(const interface *from, const interface_state *state, size_t component,
                         const interface *to, double *values)
{
    const face *surface = &from->surface;
    for (size_t index = 0; index < to->points.count; index++) {
        const integration_point *at = &to->points.at[index];
        const face_place place = face_locate(&to->surface, at->element, at->t, surface);
        double nodal[MAX_NODES] = {0};
        double least = 0;
        for (size_t k = 0; k <= surface->order; k++) {
            const size_t node = surface->elements[place.element].nodes[k];
            nodal[k] = state->x[interface_node_dof(from, node) + component];
            least = fmin(least, nodal[k]);
        }
        const double value = polynomial_at(surface->order, nodal, place.t);
        values[index] = component == 0 ? fmax(value, least) : value;
    }
}

/* The stretch of an interface that one of its points stands for. */
typedef struct cell {
    size_t point;
    double from;
    double to;
} cell;

typedef struct cell_list {
    size_t count;
    cell *at;
} cell_list;

static void add_cells(const interface *bond, size_t index, cell_list *cells)
{
    const face *surface = &bond->surface;
    const face_element *piece = &surface->elements[index];
    const double start = face_start(surface, index);
    const double end = face_start(surface, index + 1);
    const double scale = (end - start) / face_element_length(surface, index);
    double reached = start;
    for (size_t k = 0; k <= surface->order; k++) {
        const bool is_node = bond->points.are_nodes;
        const size_t own = is_node ? piece->nodes[k] : index * (surface->order + 1) + k;
        if (cells->count == 0 || cells->at[cells->count - 1].point != own) {
            cells->at[cells->count++] = (cell){.point = own, .from = reached};
        }
        reached += scale * (is_node ? piece->weights[k] : bond->points.at[own].weight);
        cells->at[cells->count - 1].to = k == surface->order ? end : reached;
    }
}

static ecbem_status list_cells(const interface *bond, arena *pool, cell_list *cells, message *why)
{
    *cells = (cell_list){0};
    TRY_ALLOCATE(why, pool, cells->at, (bond->surface.order + 1) * bond->surface.element_count);
    for (size_t index = 0; index < bond->surface.element_count; index++) {
        add_cells(bond, index, cells);
    }
    return ECBEM_OK;
}

static double middle_of(const cell *own)
{
    return (own->from + own->to) / 2;
}

/* The minmod limiter: the gentler of the slopes to both neighbours, and 0 at an extreme. */
static double slope_of(cell_list cells, size_t index, const double *known)
{
    if (index == 0 || index + 1 == cells.count) {
        return 0;
    }
    double slopes[2];
    for (size_t side = 0; side < 2; side++) {
        const cell *pair = &cells.at[index - 1 + side];
        slopes[side] =
            (known[pair[1].point] - known[pair[0].point]) / (middle_of(pair + 1) - middle_of(pair));
    }
    return slopes[0] * slopes[1] <= 0 ? 0 : slopes[fabs(slopes[1]) < fabs(slopes[0])];
}

/* A running mean, which keeps a constant exact. */
static void add_to_mean(double value, double length, double *mean, double *covered)
{
    *covered += length;
    *mean += (value - *mean) * (length / *covered);
}

/* A conservative remap, with a linear reconstruction in each cell. */
ecbem_status resample_means(const interface *from, const double *known, const interface *to,
                            double *values, arena *scratch, message *why)
{
    cell_list sources;
    cell_list targets;
    double *covered;
    TRY(list_cells(from, scratch, &sources, why));
    TRY(list_cells(to, scratch, &targets, why));
    TRY_ALLOCATE(why, scratch, covered, to->points.count);
    for (size_t index = 0; index < to->points.count; index++) {
        values[index] = 0;
    }
    /* The lengths of two meshes of a curve differ by the error of their quadrature. */
    sources.at[sources.count - 1].to =
        fmax(sources.at[sources.count - 1].to, targets.at[targets.count - 1].to);
    for (size_t i = 0, j = 0; i < sources.count && j < targets.count;) {
        const cell *source = &sources.at[i];
        const cell *target = &targets.at[j];
        const cell shared = {.from = fmax(source->from, target->from),
                             .to = fmin(source->to, target->to)};
        if (shared.to - shared.from > SAME_PLACE * (target->to - target->from)) {
            const double change =
                slope_of(sources, i, known) * (middle_of(&shared) - middle_of(source));
            add_to_mean(known[source->point] + change, shared.to - shared.from,
                        &values[target->point], &covered[target->point]);
        }
        i += source->to <= target->to;
        j += target->to <= source->to;
    }
    return ECBEM_OK;
}
