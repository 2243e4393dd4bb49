library_sources += files(
  'cells.c',
  'gmsh.c',
  'scanner.c',
  'sections.c',
)
