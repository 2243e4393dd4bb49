/* Closed-form solutions of plane elasticity. */
#ifndef TESTS_BEM_EXACT_H
#define TESTS_BEM_EXACT_H

#include "bem/kernels/material.h"

#include <complex.h>

typedef struct exact_value {
    point displacement;
    double stress[3];
} exact_value;

typedef exact_value (*exact_field)(const material *solid, point at);

static inline exact_value rigid_motion(const material *solid, point at)
{
    (void)solid;
    return (exact_value){{3 - 0.5 * at.y, -2 + 0.5 * at.x}, {0}};
}

static inline exact_value uniform_stress(const material *solid, point at)
{
    const double stress[3] = {1, -0.6, 0.4};
    double strain[3] = {0};
    for (size_t k = 0; k < 9; k++) {
        strain[k / 3] += solid->compliance[k / 3][k % 3] * stress[k % 3];
    }
    return (exact_value){{strain[0] * at.x + strain[2] * at.y, strain[1] * at.y},
                         {stress[0], stress[1], stress[2]}};
}

/* The stress xx is y, in any material. */
static inline exact_value pure_bending(const material *solid, point at)
{
    const double *s = solid->compliance[0];
    return (exact_value){{s[0] * at.x * at.y + s[2] * at.y * at.y / 2,
                          (s[1] * at.y * at.y - s[0] * at.x * at.x) / 2},
                         {at.y, 0, 0}};
}

/* From radial and hoop components. */
static inline exact_value from_polar(point at, point moved, double radial, double hoop,
                                     double shear)
{
    const point e = point_unit(at);
    const double cs = e.x * e.y;
    return (exact_value){{moved.x * e.x - moved.y * e.y, moved.x * e.y + moved.y * e.x},
                         {radial * e.x * e.x + hoop * e.y * e.y - 2 * shear * cs,
                          radial * e.y * e.y + hoop * e.x * e.x + 2 * shear * cs,
                          (radial - hoop) * cs + shear * (e.x * e.x - e.y * e.y)}};
}

/* Lame: an isotropic tube of radii 1 and 2, under a unit pressure from within. */
static inline exact_value lame_tube(const material *solid, point at)
{
    const double r = point_norm(at);
    const double radial = (1 - 4 / (r * r)) / 3;
    const double hoop = (1 + 4 / (r * r)) / 3;
    const double *s = solid->compliance[0];
    return from_polar(at, (point){r * (s[0] * hoop + s[1] * radial), 0}, radial, hoop, 0);
}

/* Kirsch: a hole of radius 1 in an isotropic plane, under a unit tension along x. */
static inline exact_value kirsch_hole(const material *solid, point at)
{
    const double compliance = solid->compliance[2][2];
    const double kolosov = 8 * solid->compliance[0][0] / compliance - 1;
    const double r = point_norm(at);
    const double q = 1 / (r * r);
    const double c = cos(2 * atan2(at.y, at.x));
    const double s = sin(2 * atan2(at.y, at.x));
    const point moved = {(kolosov - 1) / 2 + q + (1 + (kolosov + 1) * q - q * q) * c,
                         -(1 + (kolosov - 1) * q + q * q) * s};
    return from_polar(at, point_scale(compliance * r / 4, moved),
                      (1 - q + (1 - 4 * q + 3 * q * q) * c) / 2, (1 + q - (1 + 3 * q * q) * c) / 2,
                      -(1 + 2 * q - 3 * q * q) * s / 2);
}

/* A root of the characteristic quartic above the real axis, by Newton's method. */
static inline double complex characteristic_root(const material *solid)
{
    const double(*s)[3] = solid->compliance;
    const double terms[] = {s[0][0], -2 * s[0][2], 2 * s[0][1] + s[2][2], -2 * s[1][2], s[1][1]};
    double complex mu = 0.1 + 0.7 * (double complex)I;
    for (size_t i = 0; i < 60; i++) {
        double complex value = 0;
        double complex slope = 0;
        for (size_t k = 0; k < 5; k++) {
            slope = slope * mu + value;
            value = value * mu + terms[k];
        }
        mu -= value / slope;
    }
    return cimag(mu) > 0 ? mu : conj(mu);
}

/* Lekhnitskii's solution for the potential exp(z / 3), in an anisotropic material. */
static inline exact_value lekhnitskii_wave(const material *solid, point at)
{
    const double(*s)[3] = solid->compliance;
    const double complex mu = characteristic_root(solid);
    const double complex wave = cexp((at.x + mu * at.y) / 3);
    return (exact_value){{3 * creal((s[0][0] * mu * mu + s[0][1] - s[0][2] * mu) * wave),
                          3 * creal((s[0][1] * mu + s[1][1] / mu - s[1][2]) * wave)},
                         {creal(mu * mu * wave), creal(wave), -creal(mu * wave)}};
}

#endif
