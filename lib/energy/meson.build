library_sources += files(
  'assembled_model.c',
  'condensed.c',
  'edge_readout.c',
  'equilibrium.c',
  'functionals.c',
  'locked.c',
)
