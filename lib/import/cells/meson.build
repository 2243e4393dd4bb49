library_sources += files(
  'bodies.c',
  'cracks.c',
  'groups.c',
  'lines.c',
  'merge.c',
  'mesh_text.c',
  'names.c',
  'outline.c',
  'regions.c',
  'table.c',
)
