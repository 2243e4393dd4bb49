# The tutorials. Each checks its own result, so tests/stepping runs them too.
tutorials = {}
foreach name : [
  '01_pull_push', '02_cyclic', '03_traction', '04_mesh_study', '05_three_bodies', '06_fibre',
  '07_coupling', '09_user_law',
]
  tutorials += {
    name: executable(
      name, name + '.c',
      dependencies: [ecbem_dep, math_dep],
      build_by_default: not meson.is_subproject(),
    ),
  }
endforeach
if not meson.is_subproject() and add_languages('cpp', native: false, required: false)
  tutorials += {
    '08_superelement': executable(
      '08_superelement', '08_superelement.cpp',
      dependencies: ecbem_dep,
      override_options: 'cpp_std=c++17',
    ),
  }
endif

if yaml_dep.found() and get_option('program').allowed()
  subdir('ecbem')
endif
if yaml_dep.found() and kind != 'static'
  subdir('python')
endif
