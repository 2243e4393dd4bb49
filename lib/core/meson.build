library_sources += files(
  'arena.c',
  'atomic_file.c',
  'gauss.c',
  'host.c',
  'last_message.c',
  'memory_limit.c',
  'progress.c',
  'status.c',
  'threads.c',
  'utf8.c',
  'word_file.c',
)

library_sources += custom_target(
  'entry-points',
  input: public_headers,
  output: ['inner_names.h', 'entry_points.c'],
  command: [find_program('entry_points.py'), '@OUTPUT@', '@INPUT@'],
)
