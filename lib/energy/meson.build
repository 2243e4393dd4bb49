library_sources += files(
  'assembled_model.c',
  'condensed.c',
  'equilibrium.c',
  'functionals.c',
  'locked.c',
)
