subdir('checkpoint')
subdir('gmsh')
subdir('vtk')
