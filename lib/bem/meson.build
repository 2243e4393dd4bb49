library_sources += files(
  'assembly.c',
  'blocks.c',
  'boundary_problem.c',
  'boundary_vectors.c',
  'collocation.c',
  'fields/boundary_field.c',
  'fields/field.c',
  'galerkin.c',
  'kernels/anisotropic.c',
  'kernels/kelvin.c',
  'kernels/kernel.c',
  'kernels/material.c',
  'm_operator.c',
  'panel.c',
  'particular.c',
  'quadrature.c',
  'readouts.c',
  'response.c',
  'subdomain.c',
  'tractions.c',
  'vector_path.c',
)

# vector/ is compiled once for each path: its name, lanes, flags and prefix in the x86 vector ABI.
on_x86 = host_machine.cpu_family() == 'x86_64'
no_vectors = cc.get_supported_arguments('-fno-tree-vectorize', '-fno-tree-slp-vectorize')
paths = [['scalar', 1, no_vectors, ''], ['portable', 2, [], '_ZGVbN2']]
if on_x86
  paths += [
    ['avx2', 4, ['-mavx2', '-mfma'], '_ZGVdN4'],
    ['avx512', 8, ['-mavx512f', '-mavx512dq', '-mfma', '-mprefer-vector-width=512'], '_ZGVeN8'],
  ]
endif
library_args += '-DHAVE_X86_PATHS=@0@'.format(on_x86.to_int())

# glibc's libm brings in libmvec, which has a vector atan2 since 2.35.
has_vector_math = on_x86 and cc.has_function('_ZGVbN2vv_atan2', dependencies: math_dep)

foreach path : paths
  path_args = ['-DVECTOR_PATH=' + path[0], '-DLANES=@0@'.format(path[1]), path[2]]
  if has_vector_math and path[3] != ''
    path_args += '-DVECTOR_ABI=' + path[3]
  endif
  vector_paths += static_library(
    'ecbem-' + path[0],
    files('vector/close_pairs.c', 'vector/columns.c', 'vector/interior.c', 'vector/rows.c'),
    c_args: [path_args, cc.get_supported_arguments('-ffp-contract=fast')],
    include_directories: [public_include, private_include],
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ).extract_all_objects(recursive: false)
endforeach
