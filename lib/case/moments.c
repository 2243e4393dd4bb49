/* A moment on an edge that runs over several bodies. Its traction is that of one rigid turn, so
 * each body takes a force, and a moment about its own centroid. */
#include "bem/subdomain.h"

#include "case/loading.h"

/* Of the moment. A force with less effect is rounding, and must not conflict with a support. */
static const double ROUNDING = 1e-10;

static edge_moments moments_on(const loading *all, size_t index, const char *edge, point origin)
{
    const double width = width_of_body(all, index);
    const edge_moments own = subdomain_edge_moments(all->subdomains[index], edge, origin);
    return (edge_moments){width * own.length, point_scale(width, own.first), width * own.second};
}

static edge_moments moments_on_all(const loading *all, size_t count, const size_t *bodies,
                                   const char *edge, point origin)
{
    edge_moments sums = {0};
    for (size_t i = 0; i < count; i++) {
        const edge_moments own = moments_on(all, bodies[i], edge, origin);
        sums = (edge_moments){sums.length + own.length, point_add(sums.first, own.first),
                              sums.second + own.second};
    }
    return sums;
}

void share_moment(const loading *all, const node *value, size_t count, const size_t *bodies,
                  const char *edge, const char *load_name)
{
    const double moment = read_number(all->in, value);
    const edge_moments whole = moments_on_all(all, count, bodies, edge, (point){0, 0});
    const point centre = point_scale(1 / whole.length, whole.first);
    const double inertia = moments_on_all(all, count, bodies, edge, centre).second;
    for (size_t i = 0; i < count; i++) {
        const edge_moments own = moments_on(all, bodies[i], edge, centre);
        const point force = point_turn(own.first);
        const double shares[] = {force.x, force.y,
                                 own.second - point_dot(own.first, own.first) / own.length};
        ecbem_subdomain *part = all->subdomains[bodies[i]];
        for (ecbem_condition kind = ECBEM_CONDITION_FX; kind <= ECBEM_CONDITION_MZ; kind++) {
            const double share = shares[kind - ECBEM_CONDITION_FX] / inertia;
            if (kind == ECBEM_CONDITION_MZ ||
                fabs(share) * sqrt(inertia / whole.length) > ROUNDING) {
                check_subdomain(
                    all->in, value, part,
                    ecbem_subdomain_add_condition(part, edge, kind, share * moment, load_name));
            }
        }
    }
}
