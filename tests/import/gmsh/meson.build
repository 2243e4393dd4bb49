gmsh_program = find_program('gmsh', required: false)
gmsh_environment = {'MODELS': meson.current_source_dir() / 'models'}
if gmsh_program.found()
  gmsh_environment += {'GMSH': gmsh_program.full_path()}
endif

foreach topic : ['saved', 'written']
  test(
    'gmsh_' + topic,
    executable(
      'test_' + topic, 'test_' + topic + '.c',
      include_directories: test_include,
      dependencies: test_deps,
    ),
    env: gmsh_environment,
    workdir: meson.current_build_dir(),
    timeout: 300,
    suite: 'gmsh',
  )
endforeach

test(
  'gmsh_corpus',
  executable('replay_gmsh', 'fuzz_gmsh.c', 'replay.c', dependencies: internals_dep),
  args: meson.current_source_dir() / 'corpus',
  suite: 'gmsh',
)

if get_option('fuzzers')
  executable(
    'fuzz_gmsh', 'fuzz_gmsh.c',
    link_args: '-fsanitize=fuzzer',
    dependencies: internals_dep,
  )
endif

benchmark(
  'gmsh_reader',
  executable('benchmark_reader', 'benchmark_reader.c', dependencies: internals_dep),
  workdir: meson.current_build_dir(),
  timeout: 120,
)
