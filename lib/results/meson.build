library_sources += files(
  'boundary.c',
  'common_mesh.c',
  'edges.c',
  'interfaces.c',
  'load_forces.c',
  'onset.c',
  'operator_blocks.c',
  'recovery.c',
  'resampling.c',
  'results.c',
  'sampling.c',
  'tips.c',
)
