ecbem: 1
title: Patch test, two fibres tied into a matrix of the same material
plane: stress
materials:
  resin: {young: 3000, poisson: 0.35}
mesh: {file: fibres-tied.msh}
bodies:
  Epoxy: {material: resin}
  Fibre: {material: resin}
interfaces:
  bond: {between: [Fibre, Epoxy], tied: true}
conditions:
  - {edge: Left, ux: 0}
  - {edge: Bottom, uy: 0}
  - {edge: Right, tx: 10}
probes:
  fibre: [3, 2.5]
  matrix: [7, 2.5]
solve: {scheme: local, end: 1, steps: 1}
