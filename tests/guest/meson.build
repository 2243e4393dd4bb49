# The library as a host sees it: these tests use the public API alone.
specimens = static_library(
  'specimens', 'specimen.c', 'random_specimen.c',
  include_directories: [test_include, public_include],
  dependencies: cmocka_dep,
)
guest_deps = [
  declare_dependency(link_with: specimens, include_directories: test_include),
  test_deps,
]

executable('test_properties', 'test_properties.c', dependencies: guest_deps)
