#include "model/supports.h"

static bool has_port(const boundary_problem *problem, size_t node)
{
    return problem->node_parts[2 * node] == ECBEM_PART_CONTACT ||
           problem->node_parts[2 * node + 1] == ECBEM_PART_CONTACT;
}

static size_t farthest_node(const boundary_problem *problem, size_t count, const size_t *chosen)
{
    const point *nodes = problem->mesh->nodes;
    size_t best = NONE;
    double farthest = 0;
    for (size_t node = 0; node < mesh_node_count(problem->mesh); node++) {
        double nearest = count == 0 ? point_distance(nodes[node], problem->centre) : INFINITY;
        for (size_t k = 0; k < count; k++) {
            nearest = fmin(nearest, point_distance(nodes[node], nodes[chosen[k]]));
        }
        /* The margin breaks ties alike, whatever the rounding. */
        if (has_port(problem, node) && nearest > 1.0001 * farthest) {
            best = node;
            farthest = nearest;
        }
    }
    return best;
}

size_t supports_choose(const boundary_problem *problem, size_t nodes[MOST_SUPPORTS])
{
    const shape *outline = problem->mesh->outline;
    const double thickness = shape_mean_thickness(outline);
    const size_t wanted = (size_t)fmin(MOST_SUPPORTS, 2.01 + problem->radius / (4 * thickness));
    for (size_t count = 0; count < wanted; count++) {
        nodes[count] = farthest_node(problem, count, nodes);
        if (nodes[count] == NONE) {
            return count;
        }
    }
    return wanted;
}
