/* The serial build of OpenBLAS has no locks, so two callers would spoil each other's buffers in
 * silence. There they take turns. Under any other build these calls do nothing. */
#ifndef LINEAR_BLAS_TURNS_H
#define LINEAR_BLAS_TURNS_H

void blas_take_turn(void);
void blas_end_turn(void);

/* For a statement that calls BLAS beyond its first level, which needs no buffer. */
#define IN_TURN(statement) \
    do {                   \
        blas_take_turn();  \
        statement;         \
        blas_end_turn();   \
    } while (0)

#endif
