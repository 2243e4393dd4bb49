library_sources += files(
  'active_set.c',
  'contact_problem.c',
  'programme.c',
)
