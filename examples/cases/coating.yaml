# A ceramic coating on a steel bar cools from its firing, and peels from its free edge. N and mm.
# The bar is long, and free to shrink along its length. Only the right half is drawn.
#
#      +------------------------+  coating
#      +========================+
#      |         steel          |
#      o------------------------+
ecbem: 1
title: Cooled coating
units: {force: N, length: mm}
plane: generalised-strain   # one strain out of the plane, with no net force there

parameters:
  half: 10
  film: 0.3

materials:
  zirconia: {young: 50000, poisson: 0.2, expansion: 1.0e-5}
  steel: {young: 200000, poisson: 0.3, expansion: 1.5e-5}

adhesives:
  oxide:
    law: bilinear
    normal_stiffness: 1e6
    tangential_stiffness: 1e6
    normal_strength: 80
    shear_strength: 100
    fracture_energy: 0.06
    fracture_energy_2: 0.2

bodies:
  coating:
    material: zirconia
    outline:
      - {from: [0, 0]}
      - {from: [half, 0]}
      - {from: [half, film]}
      - {from: [0, film], name: middle}
  bar:
    material: steel
    outline:
      - {from: [0, -3]}
      - {from: [half, -3]}
      - {from: [half, 0]}
      - {from: [0, 0], name: middle}

interfaces:
  bond: {between: [coating, bar], adhesive: oxide}

conditions:               # nothing holds it along y, and nothing needs to
  - {edge: middle, ux: 0}
  - {heating: -1000}

probes:                   # its columns include szz, the stress along the bar
  coating: [0, film / 2]
