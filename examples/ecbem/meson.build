program_include = include_directories('.')

# Reading a case file, which the fuzzer uses too.
case_reader = static_library(
  'case-reader',
  files(
    'base/failure.c', 'base/json.c', 'base/pool.c', 'base/text.c',
    'input/conditions.c', 'input/document.c', 'input/drawing.c', 'input/encoding.c',
    'input/formula.c', 'input/joints.c', 'input/model.c', 'input/override.c', 'input/parse.c',
    'input/reader.c', 'input/solids.c', 'input/spelling.c', 'input/trace.c',
  ),
  dependencies: [ecbem_dep, yaml_dep, math_dep],
)
case_reader_dep = declare_dependency(
  link_with: case_reader,
  include_directories: program_include,
  dependencies: [ecbem_dep, math_dep],
)

report_page = custom_target(
  'report-page',
  input: files(
    'page/report.html', 'page/report.css', 'page/results.js', 'page/charts.js', 'page/shape.js',
    'page/report.js', chart_js,
  ),
  output: 'page.c',
  command: [find_program('page/embed.py'), '@OUTPUT@', '@INPUT@'],
)

ecbem_program = executable(
  'ecbem',
  files(
    'main.c',
    'commands/check.c', 'commands/checkpoint.c', 'commands/heap.c', 'commands/inspect.c',
    'commands/interrupt.c', 'commands/progress.c', 'commands/request.c', 'commands/run.c',
    'commands/threads.c',
    'output/fields.c', 'output/folder.c', 'output/operators.c', 'output/report.c',
    'output/results.c', 'output/summary.c', 'output/summary_file.c', 'output/tables.c',
  ),
  report_page,
  dependencies: [case_reader_dep, blas_dep, threads_dep],
  install: true,
  install_rpath: get_option('prefix') / get_option('libdir'),
)
install_man('ecbem.1')
