# A steel insert glued into a plastic plate, drawn in Gmsh (insert.geo). N and mm.
#
#     ecbem inspect insert.msh      lists the names that the mesh offers
#     ecbem run insert.yaml --vtk   also writes the stresses for ParaView
ecbem: 1
title: Glued insert in a plate
units: {force: N, length: mm}
plane: stress
width: 4

mesh: {file: insert.msh}  # relative to this file

materials:
  polycarbonate: {young: 2300, poisson: 0.37}
  steel: {young: 210000, poisson: 0.3}

adhesives:
  glue: {law: brittle, normal_stiffness: 2000, tangential_stiffness: 700, fracture_energy: 0.1}

bodies:                   # the physical surfaces
  plate: {material: polycarbonate}
  insert: {material: steel}

interfaces:
  bond: {between: [insert, plate], adhesive: glue}

conditions:               # on the physical curves
  - {edge: clamp, ux: 0, uy: 0}
  - {edge: grip, ux: 0.5, uy: 0}

solve: {steps: 50}
