/*
 * The threads of OpenBLAS, which the library leaves to its host. They spin while they wait for each
 * other, so on small matrices they gain nothing, and on a busy machine they lose much. The program
 * starts with none, and adds those that the model can use.
 */
#ifndef COMMANDS_THREADS_H
#define COMMANDS_THREADS_H

#include <ecbem/ecbem.h>

/* The solver is prepared. `asked` is the count of --threads, or 0. */
void use_threads_to_condense(ecbem_solver *solver, size_t asked);
void use_threads_to_step(ecbem_solver *solver);
/* On a refined mesh, from which one of twice the nodes may follow without notice. */
void use_threads_to_refine(ecbem_solver *solver, size_t asked);

#endif
