subdir('text')
subdir('picture')
subdir('vtk')
subdir('drawing')
subdir('page')
subdir('report')

library_sources += files(
  'fields.c',
  'folder.c',
  'inventory.c',
  'lock.c',
  'operators.c',
  'ownership.c',
  'record.c',
  'results.c',
  'summary.c',
  'summary_file.c',
  'tables.c',
  'units.c',
)
