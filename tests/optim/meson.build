foreach name : ['chain', 'quadratic']
  test(
    name,
    executable(
      'test_' + name, 'test_' + name + '.c',
      include_directories: test_include,
      dependencies: test_deps,
    ),
    suite: 'optim',
  )
endforeach
