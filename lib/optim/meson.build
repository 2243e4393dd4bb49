library_sources += files(
  'chain_linear.c',
  'chain_smooth.c',
  'face_step.c',
  'glpk_guard.c',
  'gradient_projection.c',
  'lbfgsb.c',
  'mprgp.c',
  'rounds.c',
  'strand.c',
)
library_sources += files(
  'active_set.c',
  'free_modes.c',
  'network.c',
  'network_programme.c',
  'pending.c',
  'sparse.c',
  'tableau.c',
)
