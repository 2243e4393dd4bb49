library_sources += files(
  'active_set.c',
  'branches.c',
  'contact_problem.c',
  'lemke.c',
  'programme.c',
)
