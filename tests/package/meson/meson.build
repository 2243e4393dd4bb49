project('host', 'cpp', default_options: ['warning_level=3', 'werror=true'])

ecbem = dependency('ecbem', version: '>= 1.0', default_options: 'default_library=static')
executable('host', 'host.cpp', dependencies: ecbem)
