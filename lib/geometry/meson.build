library_sources += files(
  'basis.c', 'curve.c', 'geometry.c', 'geometry_query.c', 'grading.c', 'layout.c', 'mesh.c',
  'mesher.c', 'name_table.c', 'outline.c', 'proximity.c', 'segment_index.c', 'shape.c', 'sizing.c',
  'thickness.c',
)
library_sources += files(
  'gmsh.c', 'gmsh_cells.c', 'gmsh_groups.c', 'gmsh_lines.c', 'gmsh_merge.c', 'gmsh_outline.c',
  'gmsh_regions.c', 'gmsh_scanner.c', 'gmsh_sections.c', 'gmsh_table.c', 'gmsh_text.c',
)
library_sources += files('delaunay.c', 'triangulation.c')
