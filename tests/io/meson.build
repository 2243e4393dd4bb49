subdir('gmsh')
subdir('abaqus')
subdir('vtk')
if yaml_dep.found()
  subdir('case')
  subdir('output')
endif
