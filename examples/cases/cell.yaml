# One cell of a square array of glass fibres in epoxy. It cools from its cure, and is then pulled
# across the fibres until they debond. Micronewtons and micrometres, so stresses are in MPa.
#
#       +-----top-----+
#       |    .---.    |
#    left   ( o   )   right  -->
#       |    `---'    |
#       +---bottom----+
ecbem: 1
title: Periodic cell of fibres
units: {force: µN, length: µm}

parameters:
  radius: 7.5
  half: radius * sqrt(pi / 0.4) / 2     # for 40% of fibres

materials:
  glass: {young: 72000, poisson: 0.22, expansion: 5e-6}
  epoxy: {young: 3500, poisson: 0.35, expansion: 55e-6}

adhesives:
  sizing:
    law: bilinear
    normal_stiffness: 5e4
    tangential_stiffness: 5e4
    normal_strength: 50
    shear_strength: 70
    fracture_energy: 4      # J/m²
    fracture_energy_2: 12

bodies:
  fibre:
    material: glass
    outline: {centre: [0, 0], radius: radius}
  matrix:
    material: epoxy
    outline:
      - {from: [-half, -half], name: bottom}
      - {from: [half, -half], name: right}
      - {from: [half, half], name: top}
      - {from: [-half, half], name: left}
    holes: [{centre: [0, 0], radius: radius}]

interfaces:
  bond: {between: [fibre, matrix], adhesive: sizing}

conditions:
  - {heating: -80, history: [[0, 0], [0.2, 1]]}
  - name: cell              # it adds the mean stress to the history, as cell.sxx and so on
    periodic: [[left, right], [bottom, top]]
    strain: [0.015, free, 0]    # along y the mean stress is 0
    history: [[0.2, 0], [1, 1]]

solve: {tolerance: 0.003}   # either side of the fibre may debond, and that limits the accuracy
