library_sources += files(
  'assembled_model.c',
  'condensed.c',
  'edge_readout.c',
  'equilibrium.c',
  'flexibility.c',
  'functionals.c',
  'locked.c',
  'structure.c',
)
