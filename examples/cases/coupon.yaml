# A steel double cantilever beam, bonded with the epoxy of lap-joint.yaml. N and mm.
# Its toughness and strength are first guesses. The test in coupon-test.csv fixes them:
#
#     ecbem fit coupon.yaml coupon-test.csv --x upper-end.uy --y upper-end.fy \
#         --vary adhesives.epoxy.fracture_energy --vary adhesives.epoxy.normal_strength
ecbem: 1
title: Bonded steel coupon
units: {force: N, length: mm}
width: 25

parameters:
  length: 150
  arm: 3
  crack: 25

materials:
  steel: {young: 210000, poisson: 0.3}

adhesives:
  epoxy:
    law: bilinear
    layer: {young: 2500, poisson: 0.38, thickness: 0.2}
    normal_strength: 35
    shear_strength: 30
    fracture_energy: 0.4

bodies:
  upper:
    material: steel
    outline:
      - {from: [0, 0]}
      - {from: [crack, 0], name: upper-face}
      - {from: [length, 0]}
      - {from: [length, arm]}
      - {from: [0, arm], name: upper-end}
  lower:
    material: steel
    outline:
      - {from: [0, 0]}
      - {from: [crack, 0], name: lower-face}
      - {from: [length, 0]}
      - {from: [length, -arm]}
      - {from: [0, -arm], name: lower-end}

interfaces:
  joint: {between: [upper-face, lower-face], adhesive: epoxy}

conditions:               # a fit opens it as far as the test went
  - {edge: upper-end, mean_ux: 0, mean_uy: 1.5}
  - {edge: lower-end, mean_ux: 0, mean_uy: 0}
