/* Sessions that between them make every public call. Like a transcript, they do no arithmetic that
 * rounds. They write files named after `stem` in the working folder. */
#ifndef TESTS_GUEST_TOUR_H
#define TESTS_GUEST_TOUR_H

#include "guest/transcript.h"

/* Reads a Gmsh file, draws a body beside it, calibrates a law and solves one step. */
ecbem_status tour_modelling(transcript *notes, const char *stem);
/* Reads a deck, opens a crack in it, and strains it as a periodic cell. */
ecbem_status tour_cell(transcript *notes, const char *stem);
/* Reads every kind of result from a strip that has run. */
ecbem_status tour_results(transcript *notes, const char *stem);
ecbem_status tour_paraview(transcript *notes, const char *stem);
/* Steps, takes a step back, saves, and goes on in a second solver. */
ecbem_status tour_checkpoint(transcript *notes, const char *stem);
/* Takes forces and tangents, with a sharp crack and with a user law, and copies a solver. */
ecbem_status tour_coupling(transcript *notes, const char *stem);
/* Loads a case, resumes and runs it, and writes every result. It needs a build with libyaml. */
ecbem_status tour_case(transcript *notes, const char *stem);
/* Fits a case to two curves. It needs libyaml and cminpack. */
ecbem_status tour_fit(transcript *notes, const char *stem);

#endif
