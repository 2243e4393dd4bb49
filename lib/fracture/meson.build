library_sources += files(
  'crack_front.c',
  'damage.c',
  'process_zone.c',
  'release.c',
  'softening.c',
)
