/* How a body lies in its frames, and the first derivative T of its d' by the displacements. */
#ifndef BEM_ROTATIONS_ATTITUDE_H
#define BEM_ROTATIONS_ATTITUDE_H

#include "bem/rotations/frames.h"

typedef struct attitude {
    const body_frames *frames;
    /* For each frame. */
    double complex *inverses; /* of its fit */
    double *angles;
    /* For each sample. */
    double complex *backs;   /* exp(-i theta) */
    double complex *strains; /* that times x', less X' */
    double *gradients;       /* d' */
} attitude;

ecbem_status attitude_create(const body_frames *frames, arena *pool, attitude *made, message *why);
/* `angles` are those of the nodes, as far as to count whole turns. */
void attitude_find(const attitude *own, const double *displacements, const double *angles);

/* Returns the angle of any frame, and gives the inverse of its fit. */
double frame_angle(const rotating_frame *own, const double *displacements, const double *angles,
                   double complex *inverse);
/* Adds the nodal forces of a torque on it. */
void frame_push(const rotating_frame *own, double complex inverse, double torque, double *forces);

/* The `turns` of the frames in a small motion. */
void attitude_turn(const attitude *own, const double *motion, double *turns);
/* gradients += T motion, whose turns are known. */
void attitude_vary(const attitude *own, const double *motion, const double *turns,
                   double *gradients);
/* forces += T' resultants, with those of the `torques` on the frames, which it uses up. The
 * resultants do work with d', and may be NULL. */
void attitude_push(const attitude *own, const double *resultants, double *torques, double *forces);

/* A body force as a piece feels it, in the mean of its frames. `angles` are those of the nodes. */
point piece_feel(const turning_piece *piece, const double *angles, point force);

/* The d at the nodes of a piece, which is 0 at the first. Both vectors are the piece's own. */
void piece_integrate(const body_frames *frames, const turning_piece *piece, const double *gradients,
                     double *nodal);
/* Its transpose, which uses up `nodal`. */
void piece_resolve(const body_frames *frames, const turning_piece *piece, double *nodal,
                   double *resultants);
/* The inverse of that, for forces in equilibrium. */
void piece_distribute(const body_frames *frames, const turning_piece *piece,
                      const double *resultants, double *nodal);

#endif
