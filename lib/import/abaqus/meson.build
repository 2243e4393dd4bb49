library_sources += files(
  'abaqus.c',
  'bodies.c',
  'deck.c',
  'edges.c',
  'elements.c',
  'expression.c',
  'keywords.c',
  'lines.c',
  'nodes.c',
  'placement.c',
  'sets.c',
)
