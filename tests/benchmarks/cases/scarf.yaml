# Two aluminium sheets, 2 thick, glued on a scarf of 1 degree and pulled until they part. N and mm.
ecbem: 1
title: Scarf joint
parameters: {run: 2 / tan(pi / 180)}
materials:
  aluminium: {young: 70000, poisson: 0.33}
adhesives:
  epoxy: {law: bilinear, normal_stiffness: 10000, tangential_stiffness: 4000, normal_strength: 30,
          shear_strength: 25, fracture_energy: 0.5, fracture_energy_2: 1.5}
bodies:
  left:
    material: aluminium
    outline: [{from: [-20, 0]}, {from: [run, 0]}, {from: [0, 2]}, {from: [-20, 2], name: held}]
  right:
    material: aluminium
    outline: [{from: [run, 0]}, {from: [run + 20, 0], name: grip}, {from: [run + 20, 2]},
              {from: [0, 2]}]
interfaces:
  scarf: {between: [left, right], adhesive: epoxy}
conditions:
  - {edge: held, ux: 0, uy: 0}
  - {edge: grip, ux: 4, uy: 0}
solve: {steps: 50}
