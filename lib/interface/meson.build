library_sources += files(
  'adhesive.c',
  'consistency.c',
  'formulas.c',
  'interface_set.c',
  'parameters.c',
)
library_sources += files('claims.c', 'face.c', 'mortar.c', 'pairing.c')
