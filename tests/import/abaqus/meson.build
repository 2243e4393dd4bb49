fuzz_deck_dep = declare_dependency(
  sources: 'fuzz_deck.c',
  link_args: '-Wl,--wrap=mesh_text_load',
  dependencies: internals_dep,
)

test(
  'deck_corpus',
  executable('replay_deck', '../gmsh/replay.c', dependencies: fuzz_deck_dep),
  args: meson.current_source_dir() / 'corpus',
  suite: 'gmsh',
)

if get_option('fuzzers')
  executable('fuzz_deck', link_args: '-fsanitize=fuzzer', dependencies: fuzz_deck_dep)
endif
