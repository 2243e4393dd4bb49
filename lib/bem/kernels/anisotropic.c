/* The fundamental solution of an orthotropic body with axes at any angle.
 *
 * P projects onto the two roots above the real axis, and Q = (N - mu1) P. Both are polynomials in
 * N, with no division by mu2 - mu1, so that they stay accurate as the roots coincide. */
#include "bem/kernels/kernel.h"

#include <complex.h>
#include <float.h>

typedef struct stroh_matrix {
    double complex at[STROH_SIZE][STROH_SIZE];
} stroh_matrix;

/* Its columns are w_y for each unit w_x = (ux_x, uy_x, stress xy, stress yy). */
static stroh_matrix stroh_matrix_of(const material *solid)
{
    const double(*s)[3] = solid->compliance;
    const double stress_xx[STROH_SIZE] = {1 / s[0][0], 0, -s[0][2] / s[0][0], -s[0][1] / s[0][0]};
    stroh_matrix n;
    for (size_t j = 0; j < STROH_SIZE; j++) {
        const double stress[3] = {stress_xx[j], j == 3, j == 2};
        const double shear = s[2][0] * stress[0] + s[2][1] * stress[1] + s[2][2] * stress[2];
        n.at[0][j] = shear - (j == 1);
        n.at[1][j] = s[1][0] * stress[0] + s[1][1] * stress[1] + s[1][2] * stress[2];
        n.at[2][j] = -stress[0];
        n.at[3][j] = -stress[2];
    }
    return n;
}

/* (n - root) a */
static stroh_matrix shifted_product(const stroh_matrix *n, double complex root, stroh_matrix a)
{
    stroh_matrix product;
    for (size_t i = 0; i < STROH_SIZE; i++) {
        for (size_t j = 0; j < STROH_SIZE; j++) {
            product.at[i][j] = -root * a.at[i][j];
            for (size_t k = 0; k < STROH_SIZE; k++) {
                product.at[i][j] += n->at[i][k] * a.at[k][j];
            }
        }
    }
    return product;
}

static void find_roots(const material *solid, double complex roots[2])
{
    const point axis = {cos(solid->angle), sin(solid->angle)};
    double s[3][3];
    material_compliance_along(solid, axis, s);
    /* In the axes of orthotropy, mu / i solves a real quadratic. */
    const double product = sqrt(s[1][1] / s[0][0]);
    const double middle = (2 * s[0][1] + s[2][2]) / s[0][0];
    const double complex larger = (sqrt(middle + 2 * product) + csqrt(middle - 2 * product)) / 2;
    roots[0] = (double complex)I * product / larger;
    roots[1] = (double complex)I * larger;
    for (size_t k = 0; k < 2; k++) {
        roots[k] = (roots[k] * axis.x + axis.y) / (axis.x - roots[k] * axis.y);
    }
}

void kernel_set_anisotropic(const material *solid, kernel *green)
{
    double complex mu[2];
    find_roots(solid, mu);
    green->plane_count = cabs(mu[1] - mu[0]) > 4 * DBL_EPSILON * cimag(mu[0]) ? 2 : 1;
    double complex h[2];
    for (size_t k = 0; k < 2; k++) {
        green->roots[k] = (point){creal(mu[k]), cimag(mu[k])};
        h[k] = 1 / ((mu[k] - conj(mu[0])) * (mu[k] - conj(mu[1])));
    }
    const double complex slope = -(mu[0] + mu[1] - conj(mu[0]) - conj(mu[1])) * h[0] * h[1];

    /* P = (N - conj mu1) (N - conj mu2) (h(mu1) + h[mu1, mu2] (N - mu1)) */
    const stroh_matrix n = stroh_matrix_of(solid);
    stroh_matrix p;
    for (size_t i = 0; i < STROH_SIZE; i++) {
        for (size_t j = 0; j < STROH_SIZE; j++) {
            p.at[i][j] = slope * n.at[i][j] + (i == j ? h[0] - slope * mu[0] : 0);
        }
    }
    p = shifted_product(&n, conj(mu[0]), shifted_product(&n, conj(mu[1]), p));
    const stroh_matrix q = shifted_product(&n, mu[0], p);
    for (size_t i = 0; i < STROH_SIZE; i++) {
        for (size_t j = 0; j < STROH_SIZE; j++) {
            green->gamma[0][i][j] = cimag(p.at[i][j]) / M_PI;
            green->gamma[1][i][j] = cimag(q.at[i][j]) / M_PI;
            green->gamma[2][i][j] = creal(q.at[i][j]) / M_PI;
        }
    }
}
