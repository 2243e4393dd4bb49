foreach name, tutorial : tutorials
  test(name, tutorial, workdir: meson.current_build_dir(), suite: 'tutorials')
endforeach

foreach name : ['backtracking', 'elastic', 'invariance', 'laws', 'minimisers', 'specimens']
  test(
    name,
    executable(
      'test_' + name, 'test_' + name + '.c',
      include_directories: test_include,
      dependencies: test_deps,
    ),
    suite: 'solver',
    timeout: 120,
  )
endforeach
