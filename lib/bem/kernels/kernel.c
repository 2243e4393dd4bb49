#include "bem/kernels/kernel.h"

#include <complex.h>

static double complex as_complex(point z)
{
    return z.x + z.y * (double complex)I;
}

/* The mean of ln z on the unit circle is ln((1 - i mu) / 2), and g is its divided difference. */
static void set_means(kernel *green, double circle)
{
    const double complex first = as_complex((point){1 + green->roots[0].y, -green->roots[0].x});
    const double complex apart = as_complex(point_subtract(green->roots[1], green->roots[0]));
    double complex mean = as_complex((point){0, -1}) / first;
    if (green->plane_count == 2) {
        const point delta = {creal(apart * mean), cimag(apart * mean)};
        const point logarithm = {log1p(2 * delta.x + point_dot(delta, delta)) / 2,
                                 atan2(delta.y, 1 + delta.x)};
        mean = as_complex(logarithm) / apart;
    }
    const double size = circle * cabs(first) / 2;
    green->log_scale = 1 / (size * size);
    green->mean_g = (point){creal(mean), cimag(mean)};
}

kernel kernel_create(const material *solid, double radius)
{
    kernel green = {0};
    if (solid->isotropic) {
        kernel_set_kelvin(solid, &green);
    } else {
        kernel_set_anisotropic(solid, &green);
    }
    set_means(&green, 2 * radius);
    return green;
}

/* A function of N that has the value `a` at mu1, and the divided difference `b` between the roots,
 * is 2 Re(a P + b Q), with P = 1/2 + i pi gamma[0] and Q = pi (gamma[2] + i gamma[1]). */
static void apply(const kernel *green, double complex a, double complex b,
                  const double from[STROH_SIZE], double to[STROH_SIZE])
{
    const double shares[SCALAR_KERNELS] = {-cimag(a), -cimag(b), creal(b)};
    for (size_t i = 0; i < STROH_SIZE; i++) {
        double sum = 0;
        for (size_t k = 0; k < SCALAR_KERNELS; k++) {
            for (size_t j = 0; j < STROH_SIZE; j++) {
                sum += shares[k] * green->gamma[k][i][j] * from[j];
            }
        }
        to[i] = creal(a) * from[i] + 2 * M_PI * sum;
    }
}

void kernel_derivative_along(const kernel *green, point direction,
                             const double gradient[STROH_SIZE], double derivative[STROH_SIZE])
{
    apply(green, as_complex(kernel_map(green, 0, direction)), direction.y, gradient, derivative);
}

static double complex reciprocal(point z)
{
    return conj(as_complex(z)) / point_dot(z, z);
}

void kernel_gradient(const kernel *green, point direction, const double derivative[STROH_SIZE],
                     double gradient[STROH_SIZE])
{
    const double complex first = reciprocal(kernel_map(green, 0, direction));
    const double complex second = reciprocal(kernel_map(green, 1, direction));
    apply(green, first, -direction.y * first * second, derivative, gradient);
}

void kernel_stress(const kernel *green, const double gradient[STROH_SIZE], double stress[3])
{
    double along_y[STROH_SIZE];
    kernel_derivative_along(green, (point){0, 1}, gradient, along_y);
    stress[0] = -along_y[STRESS_FUNCTION];
    stress[1] = gradient[STRESS_FUNCTION + 1];
    stress[2] = gradient[STRESS_FUNCTION];
}
