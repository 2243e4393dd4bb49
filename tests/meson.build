test_deps = [internals_dep, cmocka_dep]
test_include = include_directories('.')

# One folder for each layer of the library, then for what uses it whole.
subdir('optim')
subdir('geometry')
subdir('gmsh')
subdir('bem')
subdir('interface')
subdir('solver')
subdir('guest')
subdir('vtk')
subdir('program')
subdir('package')
subdir('benchmarks')
