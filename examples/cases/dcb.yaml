# Double cantilever beam: two carbon-epoxy arms are pulled apart, in pure mode I. N and mm.
#
#     ^ upper-end
#     +------------------------------+
#     +--- crack ---=================+
#     +------------------------------+
#     o lower-end
#
#     ecbem run dcb.yaml --set parameters.crack=40
ecbem: 1
title: Double cantilever beam
units: {force: N, length: mm}
plane: strain
width: 25                 # multiplies forces and energies

parameters:               # any number below may be a formula of these
  length: 150
  arm: 1.5                # the thickness of one arm
  crack: 30

materials:
  ply:                    # axis 1 is the fibres, along x; axis 3 is out of the plane
    young_1: 139400
    young_2: 10160
    young_3: 10160
    poisson_12: 0.3
    poisson_13: 0.3
    poisson_23: 0.436
    shear_12: 4600

adhesives:
  resin:
    law: bilinear         # softens from its strength down to zero
    normal_stiffness: 1e5
    tangential_stiffness: 1e5
    normal_strength: 30
    shear_strength: 60
    fracture_energy: 0.1703     # G_Ic
    fracture_energy_2: 0.494    # G_IIc
    bk_exponent: 1.62           # Benzeggagh-Kenane, between the two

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

conditions:               # a mean displacement is a pin: the end is free to turn
  - {edge: upper-end, mean_ux: 0, mean_uy: 5}
  - {edge: lower-end, mean_ux: 0, mean_uy: 0}

solve: {steps: 100}
