# A double lap joint of carbon laminate, pulled by a force until it parts. N and mm.
# Each glue line is drawn with its thickness, and the adhesive fills that gap.
#
#              +-----------------------+
#              +=========--------------+ outer-end
#   <-- +----------------+
#       +----------------+
#              +=========--------------+ outer-end
#              +-----------------------+
#
# The run ends with exit status 3 at the limit load, which the summary gives as the peak.
ecbem: 1
title: Double lap joint
units: {force: N, length: mm}
width: 25

parameters:
  overlap: 20
  free: 30                # the length of each sheet beyond the overlap
  inner: 4                # thicknesses
  outer: 2
  glue: 0.2
  low: inner / 2 + glue
  high: low + outer

materials:
  laminate: {young_1: 135000, young_2: 9000, young_3: 9000, shear_12: 4500,
             poisson_12: 0.3, poisson_13: 0.3, poisson_23: 0.45}

adhesives:
  epoxy:
    law: exponential      # softens steeply at first, and then ever more gently
    layer: {young: 2500, poisson: 0.38, thickness: glue}
    normal_strength: 35
    shear_strength: 30
    fracture_energy: 0.4
    fracture_energy_2: 1.2

bodies:
  inner:
    material: laminate
    outline:
      - {from: [-free, -inner / 2]}
      - {from: [0, -inner / 2], name: inner-bottom}
      - {from: [overlap, -inner / 2]}
      - {from: [overlap, inner / 2], name: inner-top}
      - {from: [0, inner / 2]}
      - {from: [-free, inner / 2], name: grip}
  upper:
    material: laminate
    outline:
      - {from: [0, low], name: upper-face}
      - {from: [overlap, low]}
      - {from: [overlap + free, low], name: outer-end}
      - {from: [overlap + free, high]}
      - {from: [0, high]}
  lower:
    material: laminate
    outline:
      - {from: [0, -low], name: lower-face}
      - {from: [overlap, -low]}
      - {from: [overlap + free, -low], name: outer-end}
      - {from: [overlap + free, -high]}
      - {from: [0, -high]}

interfaces:
  top: {between: [upper-face, inner-top], adhesive: epoxy, gap: true}
  bottom: {between: [lower-face, inner-bottom], adhesive: epoxy, gap: true}

conditions:
  - {edge: outer-end, ux: 0, uy: 0}
  - {edge: grip, fx: -30000}      # a total force, width included
