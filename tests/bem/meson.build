
foreach topic : ['kernels', 'fields', 'convergence', 'operator', 'conditions', 'allocations']
  test(
    'bem_' + topic,
    executable(
      'test_' + topic, 'test_' + topic + '.c',
      c_args: test_args,
      link_args: topic == 'allocations' ? '-Wl,--wrap=calloc' : [],
      include_directories: test_include,
      dependencies: test_deps,
    ),
    timeout: 300,
    suite: 'bem',
  )
endforeach
