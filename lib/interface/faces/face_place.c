#include "interface/faces/face_place.h"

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

double face_distance(const face *surface, size_t index, double t)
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

/* In the element that holds the distance `inside`. */
static face_place place_at(const face *surface, double distance, double inside)
{
    face_place found = {.element = element_at(surface, inside), .t = 0.5};
    for (size_t k = 0; k < NEWTON_ITERATIONS; k++) {
        double slopes[MAX_NODES];
        basis_slopes(surface->order, found.t, slopes);
        found.t += (distance - face_distance(surface, found.element, found.t)) /
                   combine(surface, found.element, slopes);
        found.t = fmin(fmax(found.t, 0), 1);
    }
    const double *nodes = basis_nodes(surface->order);
    while (found.local + 1 < surface->order && nodes[found.local + 1] < found.t) {
        found.local++;
    }
    found.share = (found.t - nodes[found.local]) / (nodes[found.local + 1] - nodes[found.local]);
    return found;
}

face_place face_place_at(const face *surface, double distance)
{
    return place_at(surface, distance, distance);
}

face_place face_locate(const face *from, size_t index, double t, const face *to)
{
    const double inside = fmin(fmax(t, SAME_PLACE), 1 - SAME_PLACE);
    return place_at(to, face_distance(from, index, t), face_distance(from, index, inside));
}
