library_sources += files(
  'anisotropic.c', 'assembly.c', 'blocks.c', 'boundary_problem.c', 'boundary_vectors.c',
  'collocation.c', 'field.c', 'galerkin.c', 'kelvin.c', 'kernel.c', 'm_operator.c',
  'material.c', 'panel.c', 'quadrature.c', 'response.c', 'subdomain.c', 'tractions.c',
  'vector_path.c',
)

# vector/ is compiled once for each path: its name, lanes and flags.
on_x86 = host_machine.cpu_family() == 'x86_64'
no_vectors = cc.get_supported_arguments('-fno-tree-vectorize', '-fno-tree-slp-vectorize')
paths = [['scalar', 1, no_vectors], ['portable', 2, []]]
if on_x86
  paths += [
    ['avx2', 4, ['-mavx2', '-mfma']],
    ['avx512', 8, ['-mavx512f', '-mavx512dq', '-mfma', '-mprefer-vector-width=512']],
  ]
endif
library_args += '-DHAVE_X86_PATHS=@0@'.format(on_x86.to_int())

foreach path : paths
  path_args = ['-DVECTOR_PATH=' + path[0], '-DLANES=@0@'.format(path[1]), path[2]]
  vector_paths += static_library(
    'ecbem-' + path[0],
    files('vector/close_pairs.c', 'vector/columns.c', 'vector/interior.c', 'vector/rows.c'),
    c_args: [path_args, cc.get_supported_arguments('-ffp-contract=fast')],
    include_directories: [public_include, private_include],
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ).extract_all_objects(recursive: false)
endforeach
