/* Which build of the inner loops this processor runs. */
#include "bem/integrals.h"
#include "bem/m_operator.h"

#define ROUTINES(path)                                                          \
    (vector_routines)                                                           \
    {                                                                           \
        bem_element_row_##path, bem_point_row_##path, bem_write_columns_##path, \
            bem_write_equation_##path, bem_interior_##path                      \
    }

bool vector_path_is_available(ecbem_vector_path path)
{
#if HAVE_X86_PATHS
    if (path == ECBEM_VECTOR_AVX2) {
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    }
    if (path == ECBEM_VECTOR_AVX512) {
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    }
#endif
    return path == ECBEM_VECTOR_AUTOMATIC || path == ECBEM_VECTOR_SCALAR ||
           path == ECBEM_VECTOR_PORTABLE;
}

vector_routines vector_path_routines(ecbem_vector_path path)
{
#if HAVE_X86_PATHS
    const bool widest = path == ECBEM_VECTOR_AUTOMATIC;
    if (path == ECBEM_VECTOR_AVX512 || (widest && vector_path_is_available(ECBEM_VECTOR_AVX512))) {
        return ROUTINES(avx512);
    }
    if (path == ECBEM_VECTOR_AVX2 || (widest && vector_path_is_available(ECBEM_VECTOR_AVX2))) {
        return ROUTINES(avx2);
    }
#endif
    return path == ECBEM_VECTOR_SCALAR ? ROUTINES(scalar) : ROUTINES(portable);
}
