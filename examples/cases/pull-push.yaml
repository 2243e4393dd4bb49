# The pull-push test: an aluminium strip, glued to a rigid base, is pulled at one end.
# Units are N and mm, so stresses are in MPa. Any consistent set will do.
#
#     +--------------------------------------+
#     |                strip                 | grip --> (1.5, 0.9)
#     +==================================----+
#     /////////////// glued ////////////
#
#     ecbem run pull-push.yaml
#     ecbem run pull-push.yaml --set solve.scheme=energetic
ecbem: 1                  # the version of this format
title: Pull-push test
units: {force: N, length: mm}
plane: strain

materials:
  aluminium: {young: 70000, poisson: 0.35}

adhesives:
  epoxy:
    law: plastic-slip     # it yields in shear, so it is tougher in shear than in opening
    normal_stiffness: 18000
    tangential_stiffness: 4500
    fracture_energy: 10   # in opening, N/mm
    yield_stress: 168
    hardening: 500

bodies:
  strip:
    material: aluminium
    outline:              # each edge runs to the next point, and the last back to the first
      - {from: [0, 0], name: glued}
      - {from: [225, 0]}
      - {from: [250, 0], name: grip}
      - {from: [250, 12.5]}
      - {from: [0, 12.5]}

interfaces:
  joint: {between: [glued, rigid], adhesive: epoxy}

conditions:               # each grows in proportion to the time; other edges are free
  - {edge: grip, ux: 1.5, uy: 0.9}

solve: {scheme: local, end: 1, steps: 75}
