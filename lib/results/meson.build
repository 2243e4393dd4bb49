library_sources += files(
  'boundary.c',
  'edges.c',
  'interfaces.c',
  'operator_blocks.c',
  'recovery.c',
  'results.c',
  'sampling.c',
  'tips.c',
)
