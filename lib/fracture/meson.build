library_sources += files(
  'cohesive_tip.c',
  'damage.c',
  'forecast.c',
  'nucleation.c',
  'path_walk.c',
  'release_rate.c',
  'tip.c',
  'virtual_crack.c',
  'zone_direction.c',
  'zone_newton.c',
  'zone_size.c',
  'zone_system.c',
)
