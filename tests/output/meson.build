subdir('vtk')

if yaml_dep.found()
  test(
    'output_lock',
    executable(
      'test_lock', 'test_lock.c',
      include_directories: test_include,
      link_args: '-Wl,--wrap=flock',
      dependencies: test_deps,
    ),
    workdir: meson.current_build_dir(),
    suite: 'case',
  )
endif
