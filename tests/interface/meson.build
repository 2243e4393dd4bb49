foreach name : ['formulas', 'interface_set']
  test(
    name,
    executable(
      'test_' + name, 'test_' + name + '.c',
      include_directories: test_include,
      dependencies: test_deps,
    ),
    suite: 'interface',
  )
endforeach
