library_sources += files(
  'failure.c',
  'json.c',
  'pool.c',
  'spelling.c',
  'text.c',
)
