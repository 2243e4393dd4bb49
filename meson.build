project(
  'ecbem', 'c',
  version: '1.2.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 0.61.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_DEFAULT_SOURCE',
  '-D_XOPEN_SOURCE=700',
  cc.get_supported_arguments(
    '-Wconversion', '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wcast-qual',
    '-Wformat=2', '-Wundef', '-Wvla', '-Wwrite-strings', '-fno-math-errno', '-fopenmp-simd',
  ),
  language: 'c',
)

math_dep = cc.find_library('m', required: false)
blas_dep = dependency('openblas', include_type: 'system')
# OpenBLAS holds LAPACKE itself, unless a distribution has split it off.
if cc.has_function('LAPACKE_dpotrf_work', prefix: '#include <lapacke.h>', dependencies: blas_dep)
  lapacke_dep = []
else
  lapacke_dep = dependency('lapacke', include_type: 'system')
endif
threads_dep = dependency('threads')

subdir('include')
subdir('lib')

# A project that takes ecbem as a subproject gets the library alone, unless it asks for more.
if not meson.is_subproject() or get_option('program').enabled() or get_option('tests').enabled()
  subdir('examples')
endif

cmocka_dep = dependency(
  'cmocka',
  required: get_option('tests').disable_auto_if(meson.is_subproject()),
)
if cmocka_dep.found()
  subdir('tests')
endif
