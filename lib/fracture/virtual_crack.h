/* The energy that a crack would release in each of a few elements around its tip.
 *
 * The tip is put at each end of those elements in turn, where the mesh represents it best. These
 * states follow from the response of the model at the nearby nodes, without a new solution. Faces
 * may open and close in them, and everything else stays on its present branch. */
#ifndef FRACTURE_VIRTUAL_CRACK_H
#define FRACTURE_VIRTUAL_CRACK_H

#include "fracture/tip.h"

enum {
    MOST_SPANNED = 4
};

/* Consecutive elements of a path, one of which holds the tip. Another whole one follows them. */
typedef struct crack_span {
    size_t count;
    size_t present;
    size_t elements[MOST_SPANNED + 1];
} crack_span;

typedef struct span_release {
    /* In modes I and II: the elastic energy at the tip, per area, as the mean over each element. It
     * leaves out what slip and friction take. */
    double rates[MOST_SPANNED][2];
    /* The share of the present element's energy that is released already. */
    double share;
} span_release;

/* `now` must be the last solution of the model. `is_regular` is false if a state has no
 * equilibrium. */
ecbem_status virtual_crack_release(assembled_model *work, const snapshot *now, crack_tip tip,
                                   const crack_span *span, span_release *found, bool *is_regular,
                                   message *why);

#endif
