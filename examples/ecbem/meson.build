example_files = []
foreach name : [
  'cell.yaml', 'coating.yaml', 'coupon.yaml', 'coupon-test.csv', 'dcb.yaml', 'double-lap.yaml',
  'enf.yaml', 'fatigue.yaml', 'fibre.yaml', 'insert.yaml', 'insert.msh', 'lap-joint.yaml',
  'mmb.yaml', 'pull-push.yaml', 'skin-flange.yaml',
]
  example_files += files('../cases' / name)
endforeach

ecbem_program = executable(
  'ecbem',
  files(
    'main.c',
    'commands/check.c', 'commands/example.c', 'commands/fit.c', 'commands/heap.c',
    'commands/inspect.c', 'commands/interrupt.c', 'commands/messages.c', 'commands/progress.c',
    'commands/request.c', 'commands/run.c', 'commands/threads.c',
  ),
  custom_target(
    input: example_files,
    output: 'examples.c',
    command: [find_program('embed.py'), '@OUTPUT@', '@INPUT@'],
  ),
  dependencies: [ecbem_dep, blas_dep, threads_dep],
  install: true,
  install_rpath: get_option('prefix') / get_option('libdir'),
)
install_man('ecbem.1')
