library_sources += files(
  'scene.c',
  'vtk.c',
  'xml.c',
)
