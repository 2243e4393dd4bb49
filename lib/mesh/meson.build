library_sources += files(
  'delaunay.c',
  'fixed_points.c',
  'grading.c',
  'mesh.c',
  'mesher.c',
  'needs.c',
  'sizing.c',
  'triangulation.c',
)
