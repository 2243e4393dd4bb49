if not is_variable('ecbem_program')
  subdir_done()
endif

python = find_program('python3')
program_environment = {'ECBEM': ecbem_program.full_path(), 'PYTHONDONTWRITEBYTECODE': '1'}

program_tests = {}
foreach topic : [
  'bodies', 'curves', 'deck_syntax', 'deck_ties', 'decks', 'ductile', 'failure', 'families',
  'fatigue', 'fit', 'folder', 'fronts', 'input', 'irregular', 'laminates', 'limits', 'manual',
  'mistakes', 'models', 'outputs', 'recovery', 'report', 'rotations', 'scale', 'tips', 'tolerance',
]
  program_tests += {'program_' + topic: ['test_' + topic, {}]}
endforeach
foreach case : [
  'dcb', 'enf', 'fibre', 'fibre-heated', 'fibres-tied', 'friction', 'lap-joint', 'le1', 'mmb',
  'paper-cyclic-both', 'paper-cyclic-damage', 'paper-pull-push', 'strip-cyclic', 'strip-debond',
  'strip-energetic', 'strip-mode2', 'strip-traction',
]
  program_tests += {'case_' + case: ['test_cases', {'CASE': case}]}
endforeach

foreach name, details : program_tests
  test(
    name, python,
    args: ['-m', 'unittest', details[0]],
    env: program_environment + details[1],
    depends: ecbem_program,
    workdir: meson.current_source_dir(),
    timeout: 300,
    suite: slow_tests.contains(name) ? ['program', 'slow'] : 'program',
  )
endforeach
