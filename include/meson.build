public_include = include_directories('.')
public_headers = files(
  'ecbem/base.h',
  'ecbem/case.h',
  'ecbem/ecbem.h',
  'ecbem/fit.h',
  'ecbem/formulas.h',
  'ecbem/geometry.h',
  'ecbem/interfaces.h',
  'ecbem/results.h',
  'ecbem/solver.h',
  'ecbem/subdomain.h',
  'ecbem/user_law.h',
)
install_headers(public_headers, subdir: 'ecbem')
