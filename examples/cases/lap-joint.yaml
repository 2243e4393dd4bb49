# A single lap joint of steel and aluminium, pulled until it parts. N and mm.
#
#                        +---------------------+
#                        |        steel        | grip -->
#           +------------=========-------------+
#     clamp |     aluminium      |
#           +--------------------+
#
#     ecbem run lap-joint.yaml --set parameters.overlap=15
ecbem: 1
title: Single lap joint
units: {force: N, length: mm}
plane: strain
width: 25

parameters:
  overlap: 25
  free: 50                # the length of each sheet beyond the overlap

materials:
  steel: {young: 210000, poisson: 0.3}
  aluminium: {young: 70000, poisson: 0.33}

adhesives:
  epoxy:
    law: bilinear
    layer: {young: 2500, poisson: 0.38, thickness: 0.2}    # gives both stiffnesses
    normal_strength: 35
    shear_strength: 30
    fracture_energy: 0.4
    fracture_energy_2: 1.2
    power_exponent: 1

bodies:
  upper:
    material: steel
    outline:
      - {from: [0, 0]}
      - {from: [overlap + free, 0], name: grip}
      - {from: [overlap + free, 2]}
      - {from: [0, 2]}
  lower:
    material: aluminium
    outline:
      - {from: [-free, -3]}
      - {from: [overlap, -3]}
      - {from: [overlap, 0]}
      - {from: [-free, 0], name: clamp}

interfaces:
  joint: {between: [upper, lower], adhesive: epoxy}    # two bodies: wherever they touch

conditions:
  - {edge: grip, ux: 0.4, uy: 0}
  - {edge: clamp, ux: 0, uy: 0}

probes:                   # displacements and stresses here join history.csv
  gauge: [-10, -3]

solve: {steps: 80}
