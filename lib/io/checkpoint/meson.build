library_sources += files(
  'earlier_formats.c',
  'fingerprint.c',
  'reading.c',
  'restore.c',
  'save.c',
)
