library_sources += files(
  'layout.c',
  'painting.c',
  'stations.c',
)
