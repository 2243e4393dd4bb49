library_sources += files(
  'dense.c',
  'free_modes.c',
  'low_rank_update.c',
  'sparse.c',
  'tableau.c',
)
