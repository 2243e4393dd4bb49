library_sources += files(
  'document.c',
  'encoding.c',
  'formula.c',
  'override.c',
  'parse.c',
  'reader.c',
)
