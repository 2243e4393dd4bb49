# A long sheet, pulled along a rigid base. By the J-integral it comes off at sqrt(2 E' h G), at time 1.
ecbem: 1
parameters: {h: 124.99945282161472, bond: 127013.80112670122, E: 327.65538205358206,
             nu: 0.40798756510962997, G: 0.0042388835875397145, strength: 0.03609342050488242,
             stiffness: 358.9755193668637}
materials:
  sheet: {young: E, poisson: nu}
adhesives:
  glue: {law: bilinear, normal_strength: strength, shear_strength: strength, fracture_energy: G,
         normal_stiffness: stiffness, tangential_stiffness: stiffness}
bodies:
  sheet:
    material: sheet
    outline:
      - {from: [0, 0], name: face}
      - {from: [bond, 0], name: loose}
      - {from: [128263.79565491737, 0], name: grip}
      - {from: [128263.79565491737, h]}
      - {from: [0, h]}
interfaces:
  joint: {between: [face, rigid], adhesive: glue}
  floor: {between: [loose, rigid]}
conditions:
  - {edge: grip, tx: 0.16327906908925388}
solve: {end: 1.7455805806641584, steps: 14}
