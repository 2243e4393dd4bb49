/* The stiffness of a whole model as the sparse back end takes it. Its unknowns are the ports, and
 * then the inner ports of each part. */
#ifndef ENERGY_STRUCTURE_H
#define ENERGY_STRUCTURE_H

#include "bem/m_operator.h"
#include "linear/linear_solver.h"
#include "model/model.h"

/* It shares the entries of the operators, and of `hardening`, which has a block for each interface.
 */
ecbem_status structure_describe(const model *meshed, const m_operator *operators,
                                const stiffness_block *hardening, arena *pool,
                                block_structure *structure, message *why);
/* For one that has its rows, its unknowns and its blocks. */
ecbem_status structure_complete(const model *meshed, arena *pool, block_structure *structure,
                                message *why);

#endif
