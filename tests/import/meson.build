subdir('gmsh')
subdir('abaqus')
