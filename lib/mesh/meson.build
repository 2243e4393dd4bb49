library_sources += files(
  'delaunay.c',
  'grading.c',
  'mesh.c',
  'mesher.c',
  'sizing.c',
  'triangulation.c',
)
