# The carbon laminate of de Gracia, Boyano, Arrese and Mujika. N and mm. See ../validation.md.
ecbem: 1
title: Measured double cantilever beam, with fibre bridging
units: {force: N, length: mm}
plane: stress
width: 15

parameters:
  length: 130
  arm: 1.5
  crack: 46.3
  strength: 20
  tip_energy: 0.15        # what the resin takes
  bridging: 0.3           # the traction of the fibres behind the tip,
  reach: 2                # which falls to 0 at this opening

materials:
  ply: {young_1: 116000, young_2: 7000, young_3: 7000, shear_12: 4000,
        poisson_12: 0.3, poisson_13: 0.3, poisson_23: 0.4}

adhesives:
  resin:
    law: tabulated
    opening: &table
      - [strength / 1e4, strength]
      - [2 * tip_energy / strength, bridging]
      - [reach, 0]
    sliding: *table

bodies:
  upper:
    material: ply
    outline:
      - {from: [0, 0]}
      - {from: [crack, 0], name: upper-face}
      - {from: [length, 0]}
      - {from: [length, arm]}
      - {from: [0, arm], name: upper-end}
  lower:
    material: ply
    outline:
      - {from: [0, 0]}
      - {from: [crack, 0], name: lower-face}
      - {from: [length, 0]}
      - {from: [length, -arm]}
      - {from: [0, -arm], name: lower-end}

interfaces:
  joint: {between: [upper-face, lower-face], adhesive: resin}

conditions:
  - {edge: upper-end, mean_ux: 0, mean_uy: 11}
  - {edge: lower-end, mean_ux: 0, mean_uy: 0}

solve: {tolerance: 0.01}
