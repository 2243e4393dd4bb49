library_sources += files(
  'cells.c',
  'files.c',
  'handle.c',
  'headings.c',
  'loading.c',
  'measured.c',
  'objective.c',
  'query.c',
  'search.c',
  'trial.c',
  'uncertainty.c',
  'verdict.c',
)
