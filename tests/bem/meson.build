# A stroke gives its point and name, and seldom more.
bem_test_args = cc.get_supported_arguments('-Wno-missing-field-initializers')

foreach topic : ['kernels', 'fields', 'convergence', 'operator', 'conditions', 'allocations']
  test(
    'bem_' + topic,
    executable(
      'test_' + topic, 'test_' + topic + '.c',
      c_args: bem_test_args,
      link_args: topic == 'allocations' ? '-Wl,--wrap=calloc' : [],
      include_directories: test_include,
      dependencies: test_deps,
    ),
    timeout: 300,
    suite: 'bem',
  )
endforeach
