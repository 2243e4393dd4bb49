library_sources += files(
  'case_file.c',
  'conditions.c',
  'drawing.c',
  'handles.c',
  'interfaces.c',
  'messages.c',
  'prepare.c',
  'solids.c',
)
