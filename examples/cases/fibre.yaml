# A glass fibre in epoxy cools after curing, and then debonds under transverse tension.
# A quarter is drawn, with symmetry on the axes. Units are mN and micrometres, so stresses are in
# GPa and fracture energies in kJ/m2.
ecbem: 1
title: Fibre under transverse tension
plane: strain

parameters:
  radius: 7.5
  cell: 20                # half of the side of the square cell

materials:
  glass: {young: 70.8, poisson: 0.22, expansion: 7e-6}
  epoxy: {young: 2.79, poisson: 0.33, expansion: 50e-6}

adhesives:
  sizing:
    law: brittle
    normal_stiffness: 2
    tangential_stiffness: 0.5
    fracture_energy: 0.002
    mode_sensitivity: 0.25      # Hutchinson-Suo: tougher as shear takes over

bodies:
  fibre:
    material: glass
    outline:
      - {from: [0, 0], name: x-axis}
      - {from: [radius, 0], centre: [0, 0]}      # `centre` makes the edge an arc
      - {from: [0, radius], name: y-axis}
  matrix:
    material: epoxy
    outline:
      - {from: [radius, 0], name: x-axis}        # edges may share a name
      - {from: [cell, 0], name: side}
      - {from: [cell, cell]}
      - {from: [0, cell], name: y-axis}
      - {from: [0, radius], centre: [0, 0]}

interfaces:
  bond: {between: [fibre, matrix], adhesive: sizing, friction: 0.3}

conditions:               # a history is a table of [time, factor]
  - {edge: x-axis, uy: 0}
  - {edge: y-axis, ux: 0}
  - {heating: -80, history: [[0, 0], [0.2, 1]]}
  - {edge: side, tx: 0.1, history: [[0.2, 0], [1, 1]]}

probes:
  core: [0, 0]

solve: {steps: 50}
