# CMocka 1.1.5 comes with CMake files only. This builds it for a POSIX system.
project(
  'cmocka', 'c',
  version: '1.1.5',
  default_options: ['warning_level=0', 'werror=false'],
)

features = ['-D_GNU_SOURCE']
foreach feature : [
  'CLOCK_REALTIME', 'GCC_THREAD_LOCAL_STORAGE', 'INTTYPES_H', 'SIGLONGJMP', 'SIGNAL_H',
  'STRINGS_H', 'STRSIGNAL', 'STRUCT_TIMESPEC',
]
  features += '-DHAVE_' + feature
endforeach

include = include_directories('include', is_system: true)
cmocka_dep = declare_dependency(
  link_with: static_library('cmocka', 'src/cmocka.c', c_args: features, include_directories: include),
  include_directories: include,
)
