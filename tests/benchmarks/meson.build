benchmark(
  'assembly',
  executable(
    'benchmark_assembly', 'assembly.c',
    c_args: bem_test_args,
    include_directories: test_include,
    dependencies: test_deps,
  ),
  timeout: 300,
)
