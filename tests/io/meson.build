subdir('gmsh')
subdir('vtk')
