library_sources += files(
  'description.c',
  'dof_map.c',
  'links.c',
  'meshing.c',
  'model.c',
  'resolution.c',
  'review.c',
  'rigid_body_modes.c',
  'snapshot.c',
  'supports.c',
)
