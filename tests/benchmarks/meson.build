benchmark(
  'assembly',
  executable(
    'benchmark_assembly', 'assembly.c',
    c_args: test_args,
    include_directories: test_include,
    dependencies: test_deps,
  ),
  timeout: 300,
)

foreach name : ['strip', 'fibres']
  benchmark(
    name,
    executable(
      'benchmark_' + name, name + '.c',
      include_directories: test_include,
      dependencies: test_deps,
    ),
    timeout: 1800,
  )
endforeach

if is_variable('ecbem_program')
  foreach name : ['specimens', 'finite_elements']
    benchmark(
      name, find_program(name + '.py'),
      args: ecbem_program,
      env: {'PYTHONDONTWRITEBYTECODE': '1'},
      timeout: 600,
    )
  endforeach
endif
