library_sources += files(
  'adhesive.c',
  'consistency.c',
  'formulas.c',
  'interface_set.c',
  'parameters.c',
)
