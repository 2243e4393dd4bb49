library_sources += files(
  'arena.c',
  'atomic_file.c',
  'gauss.c',
  'host.c',
  'memory_limit.c',
  'status.c',
  'threads.c',
  'word_file.c',
)
