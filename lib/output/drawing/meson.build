library_sources += files(
  'drawing.c',
  'loads.c',
  'sheet.c',
)
