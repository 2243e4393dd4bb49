library_sources += files(
  'layout.c',
  'scene.c',
  'vtk.c',
  'xml.c',
)
