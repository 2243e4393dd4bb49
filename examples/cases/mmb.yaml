# Mixed-mode bending: a lever pulls the cracked end open while it presses the middle. N and mm.
# Levers of 92.9, 41.3 and 27.3 give the mode ratios G_II / G = 0.2, 0.5 and 0.8.
#
#       ^ hinge          v punch
#     +---------------------------------------+
#     +--- crack ---==========================+
#     +---------------------------------------+
#       o roller                        pin ^
#
#     ecbem run mmb.yaml --set parameters.lever=27.3
ecbem: 1
title: Mixed-mode bending
units: {force: N, length: mm}
plane: strain
width: 25.4

parameters:
  lever: 41.3             # from the punch to where the machine pushes
  half: 50.4              # half of the span
  arm: 2.25
  crack: 25.4
  left: -5
  right: 2 * half + 5

materials:
  ply: {young_1: 161000, young_2: 11380, young_3: 11380, shear_12: 5200,
        poisson_12: 0.32, poisson_13: 0.32, poisson_23: 0.45}

adhesives:
  resin:
    law: brittle
    normal_stiffness: 1e5
    tangential_stiffness: 1e5
    fracture_energy: 0.212
    fracture_energy_2: 0.774
    bk_exponent: 2.1

bodies:
  upper:
    material: ply
    outline:
      - {from: [left, 0], name: upper-crack}
      - {from: [crack, 0], name: upper-face}
      - {from: [right, 0]}
      - {from: [right, arm]}
      - {from: [half + 1, arm], name: punch}
      - {from: [half - 1, arm]}
      - {from: [1, arm], name: hinge}
      - {from: [-1, arm]}
      - {from: [left, arm]}
  lower:
    material: ply
    outline:
      - {from: [left, 0], name: lower-crack}
      - {from: [crack, 0], name: lower-face}
      - {from: [right, 0]}
      - {from: [right, -arm]}
      - {from: [2 * half + 1, -arm], name: pin}
      - {from: [2 * half - 1, -arm]}
      - {from: [1, -arm], name: roller}
      - {from: [-1, -arm]}
      - {from: [left, -arm]}

interfaces:
  joint: {between: [upper-face, lower-face], adhesive: resin}
  precrack: {between: [upper-crack, lower-crack]}

conditions:
  - name: lever           # one force, which statics shares between the two edges
    linked:
      hinge: [0, lever / half]
      punch: [0, -(lever + half) / half]
    displacement: 1.8     # of the machine
  - {edge: roller, mean_uy: 0}
  - {edge: pin, mean_ux: 0, mean_uy: 0}

solve: {steps: 200}
