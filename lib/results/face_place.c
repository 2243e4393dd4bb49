#include "results/face_place.h"

enum {
    /* The distance is close to linear in t, and each iteration doubles the digits. */
    NEWTON_ITERATIONS = 3
};

double face_start(const face *surface, size_t index)
{
    if (index < surface->element_count) {
        return surface->nodes[surface->elements[index].nodes[0]].distance;
    }
    const size_t *nodes = surface->elements[index - 1].nodes;
    const double start = surface->nodes[nodes[0]].distance;
    const double end = surface->nodes[nodes[surface->order]].distance;
    /* A closed chain ends on its first node. */
    return end > start ? end : start + face_element_length(surface, index - 1);
}

/* The sum of the distances of the nodes from the start of their element, by these factors. */
static double combine(const face *surface, size_t index, const double *factors)
{
    const double start = face_start(surface, index);
    double sum = factors[surface->order] * (face_start(surface, index + 1) - start);
    for (size_t k = 1; k < surface->order; k++) {
        sum += factors[k] * (surface->nodes[surface->elements[index].nodes[k]].distance - start);
    }
    return sum;
}

static double distance_at(const face *surface, size_t index, double t)
{
    double shapes[MAX_NODES];
    basis_values(surface->order, t, shapes);
    return face_start(surface, index) + combine(surface, index, shapes);
}

static size_t element_at(const face *surface, double distance)
{
    size_t low = 0;
    for (size_t high = surface->element_count; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        const bool is_before = distance < face_start(surface, middle);
        low = is_before ? low : middle;
        high = is_before ? middle : high;
    }
    return low;
}

face_place face_same_place(const face *from, face_place place, const face *to)
{
    const double distance = distance_at(from, place.element, place.t);
    const double inside = fmin(fmax(place.t, SAME_PLACE), 1 - SAME_PLACE);
    face_place found = {element_at(to, distance_at(from, place.element, inside)), 0.5};
    for (size_t k = 0; k < NEWTON_ITERATIONS; k++) {
        double slopes[MAX_NODES];
        basis_slopes(to->order, found.t, slopes);
        found.t += (distance - distance_at(to, found.element, found.t)) /
                   combine(to, found.element, slopes);
        found.t = fmin(fmax(found.t, 0), 1);
    }
    return found;
}
