library_sources += files(
  'adhesive.c',
  'consistency.c',
  'formulas.c',
  'interface_set.c',
  'parameters.c',
)
library_sources += files('claims.c', 'face.c', 'mortar.c', 'pairing.c')
library_sources += files(
  'joint.c',
  'law_bilinear.c',
  'law_brittle.c',
  'law_contact.c',
  'law_plastic_slip.c',
  'law_tied.c',
  'sites.c',
  'space.c',
)
