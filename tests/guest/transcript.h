/* The numbers that a host has read from a solver, to compare two sessions. */
#ifndef TESTS_GUEST_TRANSCRIPT_H
#define TESTS_GUEST_TRANSCRIPT_H

#include "guest/specimen.h"

/* Numbers of one kind are compared against the largest of them. */
typedef enum number_kind {
    KIND_PURE,
    KIND_LENGTH,
    KIND_DISPLACEMENT,
    KIND_FORCE,
    KIND_STRESS,
    KIND_ENERGY,
    KIND_COUNT
} number_kind;

enum {
    TRANSCRIPT_ROOM = 1 << 18
};

/* Too large for the stack. Set `count` to 0 to use it again. */
typedef struct transcript {
    size_t count;
    double values[TRANSCRIPT_ROOM];
    uint8_t kinds[TRANSCRIPT_ROOM];
} transcript;

/* Room for `count` more numbers. The functions that fill a transcript do no arithmetic, so they
 * work under any floating-point mode. */
double *transcript_extend(transcript *notes, number_kind kind, size_t count);
/* Adds the times, energies, forces, jumps and damage of every step. */
ecbem_status transcript_add_history(transcript *notes, const specimen *plan, ecbem_solver *solver);
/* Builds and runs `plan`, and adds its history. */
ecbem_status transcript_add_run(transcript *notes, specimen *plan);
/* The largest relative difference, or infinity if they differ in length or hold a NaN. */
double transcript_difference(const transcript *one, const transcript *other);

#endif
