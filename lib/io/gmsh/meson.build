library_sources += files(
  'cells.c',
  'gmsh.c',
  'groups.c',
  'lines.c',
  'merge.c',
  'outline.c',
  'regions.c',
  'scanner.c',
  'sections.c',
  'table.c',
  'text.c',
)
