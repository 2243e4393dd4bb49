library_sources += files(
  'cuts.c',
  'delaunay.c',
  'fixed_points.c',
  'grading.c',
  'mesh.c',
  'mesher.c',
  'needs.c',
  'partition.c',
  'sizing.c',
  'triangulation.c',
)
