library_sources += files(
  'document.c',
  'encoding.c',
  'formula.c',
  'interval.c',
  'override.c',
  'parse.c',
  'reader.c',
  'spelling.c',
)
