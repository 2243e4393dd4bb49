library_sources += files(
  'copy.c',
  'earlier_formats.c',
  'fingerprint.c',
  'reading.c',
  'restore.c',
  'save.c',
)
