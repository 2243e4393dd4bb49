# A steel strap that is glued to a rigid base is pulled to and fro, until it comes off. N and mm.
# The crack starts at a flaw, and grows by Paris' law until it turns unstable.
#
#                                     ^ end
#     +-------------------------------+
#     +===================--- crack --+
#     ////////////////////
#
#     ecbem run fatigue.yaml --set parameters.force=300
ecbem: 1
title: Fatigue of a peeled strap
units: {force: N, length: mm}
width: 20

parameters:
  force: 400              # the largest of each cycle
  crack: 25

materials:
  steel: {young: 210000, poisson: 0.3}

adhesives:
  epoxy:
    law: brittle
    layer: {young: 2500, poisson: 0.38, thickness: 0.2}
    fracture_energy: 0.5
    fracture_energy_2: 1.5
    bk_exponent: 2
    fatigue:              # it grows by coefficient * (range of G / toughness)^exponent a cycle
      coefficient: 0.01
      exponent: 4
      threshold: 0.03     # of G, below which it rests

bodies:
  strap:
    material: steel
    outline:
      - {from: [0, 0], name: glued}
      - {from: [100 - crack, 0]}
      - {from: [100, 0], name: end}
      - {from: [100, 4]}
      - {from: [0, 4]}

interfaces:
  joint: {between: [glued, rigid], adhesive: epoxy}

conditions:
  - {edge: end, fy: force}

solve:
  steps: 1                # up to the largest force
  cycles: 1e7             # at most; the summary gives the life
  load_ratio: 0.1         # the least force over the largest
