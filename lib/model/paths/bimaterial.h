/* The field at the tip of a crack along a perfect bond between two solids. Where they are unlike,
 * its tractions turn with the logarithm of the distance r, as K r^(i epsilon). */
#ifndef MODEL_BIMATERIAL_H
#define MODEL_BIMATERIAL_H

#include "model/paths/crack_paths.h"

/* The energy of tractions t (normal, shear) goes as |P t|^2, for an upper triangle P. In P t any
 * pair of solids acts as an isotropic one. Shear has the sign of the interface's sliding. */
typedef struct bimaterial {
    double normal; /* the entries of P */
    double coupled;
    double shear;
    double epsilon; /* for a tip that runs along the element */
    /* At which the mode ratio is taken. 0 if it needs none: the solids are alike, or an adhesive
     * with stiffnesses lies between them. */
    double length;
} bimaterial;

bimaterial bimaterial_at(const struct model *meshed, const path_element *piece);

/* Twice the phase of K length^(i epsilon). closure[i][j] is the integral of traction i before an
 * `advance` of the tip, times separation j after it. */
double bimaterial_double_phase(const bimaterial *pair, double closure[2][2], double advance);
/* G_II / G of tractions with that phase. */
double bimaterial_mode_ratio(const bimaterial *pair, double double_phase);

#endif
