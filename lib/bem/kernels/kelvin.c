/* Kelvin's solution for an isotropic body. Both roots are i, so that z = x + i y,
 * Re g = x y / r^2 and Im g = -y^2 / r^2. */
#include "bem/kernels/kernel.h"

void kernel_set_kelvin(const material *solid, kernel *green)
{
    /* Plane stress is plane strain with another Poisson's ratio. */
    const double shear = 1 / solid->compliance[2][2];
    const double poisson =
        solid->compliance[0][1] / (solid->compliance[0][1] - solid->compliance[0][0]);
    const double unit = 1 / (4 * M_PI * (1 - poisson));

    /* The scalar kernels' shares in -ln r I, in r r' / r^2 less a constant, and so on. */
    static const double logarithm[SCALAR_KERNELS][2][2] = {{{-1, 0}, {0, -1}}, {{0}}, {{0}}};
    static const double dyad[SCALAR_KERNELS][2][2] = {{{0}}, {{0, 1}, {1, 0}}, {{1, 0}, {0, -1}}};
    static const double spin[SCALAR_KERNELS][2][2] = {{{0, 1}, {-1, 0}}, {{0}}, {{0}}};
    static const double turned[SCALAR_KERNELS][2][2] = {
        {{0}}, {{1, 0}, {0, -1}}, {{0, -1}, {-1, 0}}};

    for (size_t k = 0; k < SCALAR_KERNELS; k++) {
        double(*gamma)[STROH_SIZE] = green->gamma[k];
        for (size_t i = 0; i < 2; i++) {
            for (size_t j = 0; j < 2; j++) {
                gamma[i][j] = unit * ((1 - 2 * poisson) * spin[k][i][j] + turned[k][i][j]);
                gamma[STRESS_FUNCTION + j][STRESS_FUNCTION + i] = gamma[i][j];
                gamma[i][STRESS_FUNCTION + j] =
                    unit / (2 * shear) * ((3 - 4 * poisson) * logarithm[k][i][j] + dyad[k][i][j]);
                gamma[STRESS_FUNCTION + i][j] =
                    -2 * shear * unit * (logarithm[k][i][j] + dyad[k][i][j]);
            }
        }
    }
    green->plane_count = 1;
    green->roots[0] = green->roots[1] = (point){0, 1};
}
