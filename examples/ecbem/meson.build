ecbem_program = executable(
  'ecbem',
  files(
    'main.c',
    'commands/check.c', 'commands/heap.c', 'commands/inspect.c', 'commands/interrupt.c',
    'commands/messages.c', 'commands/progress.c', 'commands/request.c', 'commands/run.c',
    'commands/threads.c',
  ),
  dependencies: [ecbem_dep, blas_dep, threads_dep],
  install: true,
  install_rpath: get_option('prefix') / get_option('libdir'),
)
install_man('ecbem.1')
