# A skin with the tapered flange of a stiffener, in three-point bending. N and mm.
# The flange comes off from its tip. Only the right half is drawn.
#
#      +-----------.
#      |  flange    `.                 v roller
#      +==============-------------------+
#      |  skin                           |
#      +---------------------------------+
#       ^ punch
ecbem: 1
title: Skin and flange
units: {force: N, length: mm}
width: 25

parameters:
  skin: 2.6               # thicknesses
  flange: 1.9
  foot: 25                # half of the flange's length
  span: 50                # half of the distance between the rollers

materials:
  laminate: {young_1: 60000, young_2: 10000, young_3: 60000, shear_12: 4000,
             poisson_12: 0.33, poisson_13: 0.3, poisson_23: 0.055}

adhesives:
  resin:
    law: bilinear
    normal_stiffness: 1e5
    tangential_stiffness: 1e5
    normal_strength: 45
    shear_strength: 65
    fracture_energy: 0.08
    fracture_energy_2: 0.55
    bk_exponent: 1.45

bodies:
  skin:
    material: laminate
    outline:
      - {from: [0, -skin], name: punch}
      - {from: [1, -skin]}
      - {from: [span + 5, -skin]}
      - {from: [span + 5, 0]}
      - {from: [span + 1, 0], name: roller}
      - {from: [span - 1, 0]}
      - {from: [0, 0], name: middle}
  flange:
    material: laminate
    outline:
      - {from: [0, 0]}
      - {from: [foot, 0]}
      - {from: [foot - 4, flange]}
      - {from: [0, flange], name: middle}

interfaces:
  joint: {between: [flange, skin], adhesive: resin}

conditions:
  - {edge: middle, ux: 0}         # the plane of symmetry
  - {edge: roller, mean_uy: 0}
  - {edge: punch, mean_uy: 2.2}
