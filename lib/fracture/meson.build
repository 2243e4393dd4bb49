library_sources += files(
  'cohesive_tip.c',
  'damage.c',
  'forecast.c',
  'nucleation.c',
  'path_walk.c',
  'process_zone.c',
  'release_rate.c',
  'softening.c',
  'tip.c',
  'virtual_crack.c',
  'wide_zone.c',
  'zone_energy.c',
)
