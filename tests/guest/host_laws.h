/* Laws as a host would write them. */
#ifndef TESTS_GUEST_HOST_LAWS_H
#define TESTS_GUEST_HOST_LAWS_H

#include <ecbem/ecbem.h>
#include <math.h>

/* Each pair is of opening and of sliding. */
typedef struct bilinear_constants {
    double stiffness[2];
    double strength[2];
    double toughness[2];
    double exponent; /* of Benzeggagh and Kenane */
} bilinear_constants;

/* The share of the stiffness that a separation leaves a sound point, and its gradient. */
static inline double bilinear_integrity(const bilinear_constants *own, const double d[2],
                                        double gradient[2])
{
    const double *k = own->stiffness;
    const double weights[2] = {k[0] / (own->strength[0] * own->strength[0]),
                               k[1] / (own->strength[1] * own->strength[1])};
    const double energies[2] = {k[0] * d[0] * d[0], k[1] * d[1] * d[1]};
    const double square = weights[0] * energies[0] + weights[1] * energies[1];
    if (square <= 1) {
        return 1;
    }
    const double reach = sqrt(square);
    const double sum = energies[0] + energies[1];
    const double ratio = energies[1] / sum;
    const double rise = (own->toughness[1] - own->toughness[0]) * pow(ratio, own->exponent);
    const double weight = 2 * square / sum;
    const double ductility = (own->toughness[0] + rise) * weight;
    const double by_ratio = (ratio > 0 ? own->exponent * rise / ratio * weight : 0) +
                            2 * (own->toughness[0] + rise) * (weights[1] - weights[0]);
    for (size_t c = 0; c < 2; c++) {
        gradient[c] = k[c] * d[c] / (reach * (ductility - 1)) *
                      (-ductility * weights[c] / square +
                       (reach - 1) / (ductility - 1) * by_ratio * 2 * ((double)c - ratio) / sum);
    }
    return fmax(0, (ductility - reach) / (reach * (ductility - 1)));
}

static inline ecbem_status bilinear_law(const ecbem_law_points *points, void *context)
{
    const bilinear_constants *own = context;
    for (size_t i = 0; i < points->count; i++) {
        const double *d = points->separation + 2 * i;
        double gradient[2] = {0, 0};
        const double damage = 1 - bilinear_integrity(own, d, gradient);
        const bool softens = damage > points->damage[i];
        points->damage[i] = softens ? damage : points->damage[i];
        for (size_t c = 0; c < 2; c++) {
            double *row = points->tangent + 4 * i + 2 * c;
            row[0] = softens ? own->stiffness[c] * d[c] * gradient[0] : 0;
            row[1] = softens ? own->stiffness[c] * d[c] * gradient[1] : 0;
            row[c] += (1 - points->damage[i]) * own->stiffness[c];
            points->traction[2 * i + c] = (1 - points->damage[i]) * own->stiffness[c] * d[c];
        }
    }
    return ECBEM_OK;
}

/* Those of a specimen's bond, which are indexed by ecbem_parameter. */
static inline bilinear_constants bilinear_constants_of(const double *values)
{
    const double second = values[ECBEM_FRACTURE_ENERGY_2];
    return (bilinear_constants){
        {values[ECBEM_NORMAL_STIFFNESS], values[ECBEM_TANGENTIAL_STIFFNESS]},
        {values[ECBEM_NORMAL_STRENGTH], values[ECBEM_SHEAR_STRENGTH]},
        {values[ECBEM_FRACTURE_ENERGY], second > 0 ? second : values[ECBEM_FRACTURE_ENERGY]},
        values[ECBEM_BK_EXPONENT] > 0 ? values[ECBEM_BK_EXPONENT] : 1};
}

#endif
