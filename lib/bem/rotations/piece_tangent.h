/* The tangent stiffness of one piece that turns:  T' S T,  with the geometric stiffness of its
 * resultants and the load stiffness of its pressures. */
#ifndef BEM_ROTATIONS_PIECE_TANGENT_H
#define BEM_ROTATIONS_PIECE_TANGENT_H

#include "bem/rotations/attitude.h"

typedef struct piece_stiffness {
    matrix of_gradients; /* S, between the d' of its samples */
    /* Those that it depends on. Its frames reach past its cuts. */
    index_list nodes;
    index_list frames;
    matrix weights;               /* the nodal forces of a unit body force along x, and along y */
    double weight_energies[2][2]; /* of the particular solutions of those, under S */
} piece_stiffness;

/* From the stiffness between its nodal displacements, which it uses up. */
ecbem_status piece_stiffness_create(const body_frames *frames, const turning_piece *piece,
                                    matrix nodal, arena *pool, piece_stiffness *made, message *why);

/* Each has the entries of the whole body. */
typedef struct piece_prestress {
    const double *resultants;
    const double *springs;   /* against the rotation of each sample */
    const double *pressures; /* at each point of each element */
} piece_prestress;

/* `tangent` has two rows and columns for each of the nodes of `own`. */
ecbem_status piece_tangent_form(const attitude *lying, const turning_piece *piece,
                                const piece_stiffness *own, piece_prestress prestress,
                                matrix tangent, message *why);

#endif
