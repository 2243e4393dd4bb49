library_sources += files(
  'chain_component.c',
  'chain_linear.c',
  'chain_smooth.c',
  'face_step.c',
  'glpk_guard.c',
  'gradient_projection.c',
  'lbfgsb.c',
  'mprgp.c',
  'rounds.c',
)
