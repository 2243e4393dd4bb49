if has_report
  library_sources += files(
    'curves.c',
    'frames.c',
    'report.c',
  )
endif
