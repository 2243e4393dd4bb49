test(
  'writer',
  executable('test_writer', 'test_writer.c', include_directories: test_include, dependencies: test_deps),
  workdir: meson.current_build_dir(),
  suite: 'vtk',
)

# Debian's meshio serves the system's Python, which need not be the first on the path.
python = find_program('/usr/bin/python3', 'python3')
if run_command(python, '-c', 'import meshio', check: false).returncode() == 0
  write_series = executable(
    'write_series', 'write_series.c',
    include_directories: test_include,
    dependencies: test_deps,
  )
  test('meshio', python, args: [files('read_series.py'), write_series], suite: 'vtk')
elif get_option('tests').enabled()
  warning('meshio is missing, so no test reads the VTU files')
endif
