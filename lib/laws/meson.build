library_sources += files(
  'adhesive.c',
  'bilinear.c',
  'brittle.c',
  'contact.c',
  'elastic.c',
  'law.c',
  'list.c',
  'parameter.c',
  'plastic_slip.c',
  'tied.c',
)
