library_sources += files(
  'condensed.c',
  'functionals.c',
  'locked.c',
  'rigid_modes.c',
  'snapshot.c',
  'supports.c',
  'wiring.c',
)
