library_sources += files(
  'crack_paths.c',
  'description.c',
  'dof_map.c',
  'features.c',
  'links.c',
  'meshing.c',
  'model.c',
  'review.c',
  'rigid_body_modes.c',
  'snapshot.c',
  'supports.c',
  'surroundings.c',
)
