# The tutorials. Each checks its own result, so tests/stepping runs them too.
tutorials = {}
foreach name : [
  '01_pull_push', '02_cyclic', '03_traction', '04_mesh_study', '05_three_bodies', '06_fibre',
  '07_coupling',
]
  tutorials += {
    name: executable(
      name, name + '.c',
      dependencies: [ecbem_dep, math_dep],
      build_by_default: not meson.is_subproject(),
    ),
  }
endforeach

# The ecbem program. Packagers put Chart.js in one of these places.
yaml_dep = dependency('yaml-0.1', required: get_option('program'), include_type: 'system')
chart_js = ''
foreach folder : ['/usr/share/javascript', get_option('prefix') / 'share/javascript']
  if import('fs').is_file(folder / 'chart.js/chart.min.js')
    chart_js = folder / 'chart.js/chart.min.js'
  endif
endforeach
program_feature = get_option('program').require(
  chart_js != '',
  error_message: 'the report needs share/javascript/chart.js/chart.min.js (libjs-chart.js)',
)
if yaml_dep.found() and program_feature.allowed()
  subdir('ecbem')
endif
