library_sources += files(
  'fingerprint.c',
  'restore.c',
  'save.c',
)
