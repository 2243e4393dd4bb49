library_sources += files(
  'blas_buffers.c',
  'dense.c',
  'free_modes.c',
  'low_rank_update.c',
  'residual.c',
  'sparse.c',
  'tableau.c',
)
