/* LANES doubles at once. The build compiles this folder for each vector path, whose name is
 * VECTOR_PATH. */
#ifndef BEM_VECTOR_LANES_H
#define BEM_VECTOR_LANES_H

#include <math.h>
#include <stddef.h>
#include <string.h>

#define JOIN_NAMES(a, b) a##_##b
#define JOIN_EXPANDED(a, b) JOIN_NAMES(a, b)
#define ON_THIS_PATH(name) JOIN_EXPANDED(name, VECTOR_PATH)

/* For functions whose constant arguments select their loops. */
#define SPECIALISED static inline __attribute__((always_inline))

#if LANES == 1
typedef double lanes;
#else
typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));
#endif

static inline lanes lanes_all(double value)
{
    return value - (lanes){0};
}

static inline lanes lanes_load(const double *from)
{
    lanes value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void lanes_store(lanes value, double *to)
{
    memcpy(to, &value, sizeof value);
}

static inline double lanes_sum(lanes value)
{
    double each[LANES];
    lanes_store(value, each);
    for (size_t half = LANES / 2; half > 0; half /= 2) {
        for (size_t i = 0; i < half; i++) {
            each[i] += each[i + half];
        }
    }
    return each[0];
}

/* `value` where a < b, and 0 elsewhere. */
static inline lanes lanes_where_less(lanes a, lanes b, lanes value)
{
#if LANES == 1
    return a < b ? value : 0;
#else
    return (lanes)((a < b) & (__typeof__(a < b))value);
#endif
}

static inline lanes lanes_sqrt(lanes x)
{
    double each[LANES];
    lanes_store(x, each);
    for (size_t i = 0; i < LANES; i++) {
        each[i] = sqrt(each[i]);
    }
    return lanes_load(each);
}

#ifdef VECTOR_ABI

/* The C library's vector functions, by their names in the x86 vector ABI. */
#define JOIN_ABI(prefix, name) prefix##name
#define IN_ABI(prefix, name) JOIN_ABI(prefix, name)
#define lanes_log IN_ABI(VECTOR_ABI, v_log)
#define lanes_log1p IN_ABI(VECTOR_ABI, v_log1p)
#define lanes_atan2 IN_ABI(VECTOR_ABI, vv_atan2)
__attribute__((const)) lanes lanes_log(lanes x);
__attribute__((const)) lanes lanes_log1p(lanes x);
__attribute__((const)) lanes lanes_atan2(lanes y, lanes x);

#else

static inline lanes lanes_map(double (*function)(double), lanes x)
{
    double each[LANES];
    lanes_store(x, each);
    for (size_t i = 0; i < LANES; i++) {
        each[i] = function(each[i]);
    }
    return lanes_load(each);
}

static inline lanes lanes_log(lanes x)
{
    return lanes_map(log, x);
}

static inline lanes lanes_log1p(lanes x)
{
    return lanes_map(log1p, x);
}

static inline lanes lanes_atan2(lanes y, lanes x)
{
    double each[2][LANES];
    lanes_store(y, each[0]);
    lanes_store(x, each[1]);
    for (size_t i = 0; i < LANES; i++) {
        each[0][i] = atan2(each[0][i], each[1][i]);
    }
    return lanes_load(each[0]);
}

#endif

#endif
