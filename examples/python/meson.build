# The package needs no build. It goes where that Python looks under the prefix.
python_program = find_program('python3', version: '>= 3.9', required: get_option('python'))
if not python_program.found()
  subdir_done()
endif

places = run_command(
  python_program, files('places.py'), get_option('prefix'), get_option('libdir'), get_option('python_dir'),
  check: true,
).stdout().split('\n')

package_files = []
foreach name : [
  '__init__.py', '_calls.py', '_library.py', 'fitting.py', 'laws.py', 'py.typed', 'readings.py',
  'results.py', 'solver.py',
]
  package_files += files('ecbem' / name)
endforeach
install_data(package_files, install_dir: places[0])
configure_file(
  input: 'library-folder.txt.in',
  output: 'library-folder.txt',
  configuration: {'FOLDER': places[1]},
  install_dir: places[0],
)
summary('Python package', places[0])
