# The pine of Xavier, Oliveira, Morais and de Moura. N and mm. See ../validation.md.
# It is drawn upside down, so that the punch moves along +y.
ecbem: 1
title: Measured end-notched flexure of pine
units: {force: N, length: mm}
plane: stress
width: 20

parameters:
  half: 230               # of the span
  overhang: 20
  arm: 10
  crack: 162
  pad: 3
  along: 13117            # the modulus along the grain
  toughness: 1
  strength: 8

materials:                # the constants across the grain are assumed, and matter little
  pine: {young_1: along, young_2: 1900, young_3: 1000, shear_12: 1120,
         poisson_12: 0.45, poisson_13: 0.45, poisson_23: 0.5}

adhesives:
  grain: {law: bilinear, normal_stiffness: 1e4, tangential_stiffness: 1e4,
          fracture_energy: toughness, normal_strength: strength, shear_strength: strength}

bodies:
  loaded:
    material: pine
    outline:
      - {from: [-overhang, 0], name: loaded-crack}
      - {from: [crack, 0], name: loaded-face}
      - {from: [2 * half + overhang, 0]}
      - {from: [2 * half + overhang, -arm]}
      - {from: [half + pad, -arm], name: punch}
      - {from: [half - pad, -arm]}
      - {from: [-overhang, -arm]}
  held:
    material: pine
    outline:
      - {from: [-overhang, 0], name: held-crack}
      - {from: [crack, 0], name: held-face}
      - {from: [2 * half + overhang, 0]}
      - {from: [2 * half + overhang, arm]}
      - {from: [2 * half + pad, arm], name: pin}
      - {from: [2 * half - pad, arm]}
      - {from: [pad, arm], name: roller}
      - {from: [-pad, arm]}
      - {from: [-overhang, arm]}

interfaces:
  joint: {between: [loaded-face, held-face], adhesive: grain}
  precrack: {between: [loaded-crack, held-crack]}

conditions:
  - {edge: punch, mean_uy: 15}
  - {edge: roller, mean_uy: 0}
  - {edge: pin, mean_ux: 0, mean_uy: 0}

solve: {tolerance: 0.003}
