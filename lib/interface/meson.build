library_sources += files(
  'claims.c',
  'consistency.c',
  'face.c',
  'formulas.c',
  'integration_points.c',
  'interface.c',
  'interface_set.c',
  'mortar.c',
  'pairing.c',
  'parameters.c',
  'space.c',
)
