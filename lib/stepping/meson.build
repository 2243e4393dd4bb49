library_sources += files(
  'ama.c',
  'bta.c',
  'descent.c',
  'history.c',
  'loads.c',
  'overlap.c',
  'plausibility.c',
  'solver.c',
  'stepping.c',
)
