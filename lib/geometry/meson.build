library_sources += files(
  'basis.c',
  'curve.c',
  'geometry.c',
  'geometry_query.c',
  'layout.c',
  'name_table.c',
  'outline.c',
  'profile.c',
  'proximity.c',
  'segment_index.c',
  'shape.c',
  'thickness.c',
)
