#include "stepping/adapt/face_place.h"

#include "interface/integration_points.h"

/* A share of an element, far above the rounding of its distance. */
static const double INSIDE = 1e-4;

/* The last node of a closed chain is its first. */
static double node_distance(const face *surface, size_t index, size_t local)
{
    const size_t *nodes = surface->elements[index].nodes;
    const double start = surface->nodes[nodes[0]].distance;
    const double own = surface->nodes[nodes[local]].distance;
    return local > 0 && own <= start ? start + face_element_length(surface, index) : own;
}

double face_distance(const face *surface, size_t index, double t)
{
    const double *places = basis_nodes(surface->order);
    size_t k = 0;
    while (k + 1 < surface->order && places[k + 1] < t) {
        k++;
    }
    const double start = node_distance(surface, index, k);
    return start + (node_distance(surface, index, k + 1) - start) * (t - places[k]) / (places[k + 1] - places[k]);
}

/* In the element that holds the distance `inside`. */
static face_place place_at(const face *to, double distance, double inside)
{
    face_place place = {0};
    for (size_t high = to->element_count; high - place.element > 1;) {
        const size_t middle = (place.element + high) / 2;
        *(node_distance(to, middle, 0) <= inside ? &place.element : &high) = middle;
    }
    while (place.local + 1 < to->order && node_distance(to, place.element, place.local + 1) < distance) {
        place.local++;
    }
    const double start = node_distance(to, place.element, place.local);
    const double *places = basis_nodes(to->order) + place.local;
    place.share = fmin(fmax((distance - start) / (node_distance(to, place.element, place.local + 1) - start), 0), 1);
    place.t = places[0] + place.share * (places[1] - places[0]);
    return place;
}

face_place face_locate(const face *from, size_t index, double t, const face *to)
{
    return place_at(to, face_distance(from, index, t), face_distance(from, index, fmin(fmax(t, INSIDE), 1 - INSIDE)));
}

face_place face_place_at(const face *surface, double distance)
{
    return place_at(surface, distance, distance);
}
