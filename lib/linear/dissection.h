/* Nested dissection by the places of the blocks. METIS would find much the same, but it takes far
 * longer over dense blocks, and handles the host's signals meanwhile. */
#ifndef LINEAR_DISSECTION_H
#define LINEAR_DISSECTION_H

#include "linear/symmetric.h"

/* Gives each unknown its position: those that two halves share come after both. */
ecbem_status dissection_order(size_t size, size_t count, const stiffness_block *blocks,
                              size_t *position, message *why);

#endif
