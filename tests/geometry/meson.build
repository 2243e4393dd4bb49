foreach topic : ['handle', 'outline', 'mesher', 'pairing', 'face']
  test(
    topic,
    executable(
      'test_' + topic, 'test_' + topic + '.c',
      # A stroke gives its point and name, and seldom more.
      c_args: cc.get_supported_arguments('-Wno-missing-field-initializers'),
      include_directories: test_include,
      dependencies: test_deps,
    ),
    suite: 'geometry',
  )
endforeach
