test(
  'triangulation',
  executable(
    'test_triangulation', 'test_triangulation.c',
    include_directories: test_include,
    dependencies: test_deps,
  ),
  suite: 'vtk',
)
