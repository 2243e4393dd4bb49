library_sources += files(
  'adhesive.c',
  'bilinear.c',
  'brittle.c',
  'contact.c',
  'plastic_slip.c',
  'tied.c',
)
