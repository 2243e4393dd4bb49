# Two plies under the moment of steady growth, sqrt(G E h^3 / 12), at time 1. The crack then runs
# to the wall. Every digit matters, since it decides the mesh on which the zone arrives there.
ecbem: 1
materials:
  arm:
    young_1: 15851.46201594314
    young_2: 1356.3560149067202
    young_3: 1356.3560149067202
    poisson_12: 0.3
    poisson_13: 0.3
    poisson_23: 0.44
    shear_12: 616.5254613212364
adhesives:
  glue:
    law: bilinear
    normal_strength: 3.6961450861507914
    shear_strength: 3.6961450861507914
    normal_stiffness: 25596.693744308097
    tangential_stiffness: 25596.693744308097
    fracture_energy: 0.00511215529483057
bodies:
  upper:
    material: arm
    outline:
      - {from: [0, 0]}
      - {from: [17.991788132578986, 0], name: face}
      - {from: [61.96500670679208, 0]}
      - {from: [61.96500670679208, 0.7932841783141735]}
      - {from: [0, 0.7932841783141735], name: upper-outer}
      - {from: [0, 0.39664208915708676], name: upper-inner}
  lower:
    material: arm
    outline:
      - {from: [0, -0.7932841783141735]}
      - {from: [61.96500670679208, -0.7932841783141735], name: clamp}
      - {from: [61.96500670679208, 0]}
      - {from: [0, 0], name: lower-inner}
      - {from: [0, -0.39664208915708676], name: lower-outer}
interfaces: {joint: {between: [face, lower], adhesive: glue}}
conditions:
  - {edge: clamp, ux: 0, uy: 0}
  - {edge: upper-outer, tx: 11.715757545628266}
  - {edge: upper-inner, tx: -11.715757545628266}
  - {edge: lower-outer, tx: 11.715757545628266}
  - {edge: lower-inner, tx: -11.715757545628266}
solve: {end: 2.203420422548406, steps: 44}
