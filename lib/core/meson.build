library_sources += files(
  'arena.c',
  'atomic_file.c',
  'gauss.c',
  'host.c',
  'status.c',
  'word_file.c',
)
