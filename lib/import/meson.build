subdir('cells')
subdir('gmsh')
subdir('abaqus')

library_sources += files(
  'formats.c',
)
