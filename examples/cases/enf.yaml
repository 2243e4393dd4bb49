# End-notched flexure: a cracked beam in three-point bending, in pure mode II. N and mm.
# The crack runs unstably at the peak, and the summary shows the energy lost in that jump.
#
#                        v punch
#     +---------------------------------------+
#     +--- crack ---==========================+
#     +---------------------------------------+
#       o roller                        pin ^
ecbem: 1
title: End-notched flexure
units: {force: N, length: mm}
plane: strain
width: 25.4

parameters:
  span: 101.6             # from the roller, at x = 0, to the pin
  overhang: 5
  arm: 2.25
  crack: 25.4             # from the roller to the tip
  pad: 1                  # half the width over which a support spreads its force

materials:
  ply: {young_1: 161000, young_2: 11380, young_3: 11380, shear_12: 5200,
        poisson_12: 0.32, poisson_13: 0.32, poisson_23: 0.45}

adhesives:
  resin: {law: brittle, normal_stiffness: 1e5, tangential_stiffness: 1e5, fracture_energy: 0.78}

bodies:
  upper:
    material: ply
    outline:
      - {from: [-overhang, 0], name: upper-crack}
      - {from: [crack, 0], name: upper-face}
      - {from: [span + overhang, 0]}
      - {from: [span + overhang, arm]}
      - {from: [span / 2 + pad, arm], name: punch}
      - {from: [span / 2 - pad, arm]}
      - {from: [-overhang, arm]}
  lower:
    material: ply
    outline:
      - {from: [-overhang, 0], name: lower-crack}
      - {from: [crack, 0], name: lower-face}
      - {from: [span + overhang, 0]}
      - {from: [span + overhang, -arm]}
      - {from: [span + pad, -arm], name: pin}
      - {from: [span - pad, -arm]}
      - {from: [pad, -arm], name: roller}
      - {from: [-pad, -arm]}
      - {from: [-overhang, -arm]}

interfaces:
  joint: {between: [upper-face, lower-face], adhesive: resin}
  precrack: {between: [upper-crack, lower-crack]}    # contact alone; add `friction: 0.3` to rub

conditions:
  - {edge: punch, mean_uy: -1.6}
  - {edge: roller, mean_uy: 0}
  - {edge: pin, mean_ux: 0, mean_uy: 0}

solve: {steps: 200}
