# The package is loaded into a Python that has no sanitizer.
numpy_python = find_program('/usr/bin/python3', 'python3', required: false)
if not is_variable('package_files') or get_option('b_sanitize') != 'none' or not numpy_python.found()
  subdir_done()
endif

foreach topic : ['package', 'coupling', 'user_laws']
  test(
    'python_' + topic, numpy_python,
    args: ['-m', 'unittest', 'test_' + topic],
    env: {
      'ECBEM_LIBRARY': libecbem.full_path(),
      'PYTHONPATH': meson.project_source_root() / 'examples/python',
      'PYTHONDONTWRITEBYTECODE': '1',
    },
    depends: libecbem,
    workdir: meson.current_source_dir(),
    timeout: 300,
    suite: 'python',
  )
endforeach
