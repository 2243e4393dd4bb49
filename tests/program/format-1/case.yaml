# Format 1, with most of its keys. Every later release must solve this file as it stands.
# Each of the three stacks is in uniform stress, so test_manual.py knows the answers in closed form.
ecbem: 1
title: Format 1
plane: strain
width: 2
parameters: {side: 4, pull: 0.01, far: 5 * side}
materials:
  resin: &resin {young: 1000, poisson: 0}
  warm: {<<: *resin, expansion: 1e-4}
  ply:
    {young_1: 2000, young_2: 500, young_3: 500, shear_12: 300, angle: 90,
     poisson_12: 0, poisson_13: 0, poisson_23: 0, expansion_1: 0, expansion_2: 0, expansion_3: 0}
adhesives:
  soft: {law: elastic, layer: {young: 100, poisson: 0, thickness: 0.1}}
  cohesive:
    {law: bilinear, normal_stiffness: 1000, tangential_stiffness: 1000, normal_strength: 20,
     shear_strength: 30, fracture_energy: 1, fracture_energy_2: 2, bk_exponent: 2}
  ductile:
    {law: plastic-slip, normal_stiffness: 1000, tangential_stiffness: 500, fracture_energy: 1,
     fracture_energy_2: 3, damage_space: pointwise, slip_space: pointwise}
mesh: {discretisation: galerkin, order: 2, size: 2, refinement: 1, edges: {top: {elements: 3}}}
bodies:
  lower:
    material: resin
    outline:
      - {from: [0, 0], name: sole, size: 1}
      - {from: [side, 0]}
      - {from: [side, 1]}
      - {from: [0, 1], elements: 2}
  upper:
    material: ply
    plane: stress
    outline: [{from: [0, 1]}, {from: [side, 1]}, {from: [side, 3], name: [top, lid]}, {from: [0, 3]}]
  pad:
    material: resin
    outline: [{from: [10, 0], name: foot}, {from: [12, 0]}, {from: [12, 1]}, {from: [10, 1]}]
  cap:
    material: resin
    outline: [{from: [10, 1]}, {from: [12, 1]}, {from: [12, 2], name: hook}, {from: [10, 2]}]
  prop:
    material: warm
    plane: stress
    outline:
      - {from: [far, 0], name: base}
      - {from: [far + 1, 0]}
      - {from: [far + 1, 1], name: head}
      - {from: [far, 1], through: [far, 0.5]}
  spare:
    omit: true
    outline: {centre: [40, 0], radius: 2}
    holes: [{centre: [40, 0], radius: 1}]
    pieces: [[{from: [50, 0]}, {from: [51, 0], centre: [50, 0]}, {from: [50, 1]}]]
interfaces:
  floor: {between: [sole, rigid], adhesive: soft, initial_damage: 0.5}
  seam: {between: [lower, upper], adhesive: cohesive, friction: 0.2}
  anchor: {between: [foot, rigid], adhesive: ductile}
  weld: {between: [pad, cap], tied: true}
conditions:
  - {edge: top, ux: 0, uy: pull, history: [[0, 0], [1, 1], [2, 0.5]]}
  - {name: jack, linked: {hook: [0, 2]}, displacement: 0.012, history: {sine: pi / 4}}
  - {edge: base, mean_ux: 0, uy: 0}
  - {edge: head, pressure: 1, tx: 0, ty: 0.5}
  - {heating: 10, body: prop}
probes:
  core: [2, 0.5]
  skin: {at: [2, 1], body: upper}
solve:
  {scheme: local, times: [1, 2], minimiser: active-set, damage_minimiser: automatic,
   vector_path: automatic, memory_limit: 1e9}
output: {snapshots: 2, report: true, interfaces: true, boundaries: true, operators: false, vtk: false}
