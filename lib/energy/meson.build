library_sources += files(
  'assembled_model.c',
  'cohesive_energy.c',
  'condensed.c',
  'edge_readout.c',
  'equilibrium.c',
  'flexibility.c',
  'free_loads.c',
  'functionals.c',
  'locked.c',
  'means.c',
  'structure.c',
  'user_laws.c',
)
