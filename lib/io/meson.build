subdir('checkpoint')
subdir('gmsh')
subdir('abaqus')
subdir('picture')
subdir('vtk')

# Case files. A build that insists on the program needs all of their optional parts.
program_option = get_option('program')
yaml_dep = dependency(
  'yaml-0.1',
  required: program_option.enabled() ? program_option : get_option('cases'),
  include_type: 'system',
)
cminpack_dep = dependency(
  'cminpack',
  required: program_option.enabled() ? program_option : get_option('fit'),
  include_type: 'system',
)
library_deps += [yaml_dep, cminpack_dep]

subdir('base')
subdir('document')
subdir('case')
subdir('page')
subdir('output')
subdir('report')
subdir('drawing')
subdir('run')
subdir('fit')

configure_file(
  output: 'optional.h',
  configuration: {
    'HAVE_YAML': yaml_dep.found().to_int(),
    'HAVE_REPORT': has_report.to_int(),
    'CAN_FIT': (yaml_dep.found() and cminpack_dep.found()).to_int(),
  },
)
