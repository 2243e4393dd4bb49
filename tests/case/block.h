/* A glued block under tension, as a case file. With no lateral contraction its stress is uniform:
 * uy / (2 / 1000 + 1 / 500). The glue breaks at sqrt(2 * 500 * 0.4) = 20, in the last step. */
#ifndef TESTS_CASE_BLOCK_H
#define TESTS_CASE_BLOCK_H

#include "check.h"

#include <stdio.h>

#define SETTINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char BLOCK[] =
    "ecbem: 1\n"
    "materials: {resin: {young: 1000, poisson: 0}}\n"
    "adhesives:\n"
    "  glue: {law: brittle, normal_stiffness: 500, tangential_stiffness: 250,\n"
    "         fracture_energy: 0.4}\n"
    "bodies:\n"
    "  block:\n"
    "    material: resin\n"
    "    outline: [{from: [0, 0], name: sole}, {from: [10, 0]}, {from: [10, 2], name: top},\n"
    "              {from: [0, 2]}]\n"
    "interfaces: {seam: {between: [sole, rigid], adhesive: glue}}\n"
    "conditions: [{edge: top, ux: 0, uy: 0.1}]\n"
    "solve: {steps: 4}\n";
static const double FORCE_PER_TIME = 250;

static inline ecbem_status try_block(const char *const *settings, ecbem_solver **solver)
{
    size_t count = 0;
    while (settings != NULL && settings[count] != NULL) {
        count++;
    }
    return ecbem_case_load("block.yaml", BLOCK, count, settings, solver);
}

static inline ecbem_solver *load_block(const char *const *settings)
{
    ecbem_solver *solver = NULL;
    if (try_block(settings, &solver) != ECBEM_OK) {
        fail_msg("%s", ecbem_last_message());
    }
    return solver;
}

static inline void assert_file_mentions(const char *path, const char *words)
{
    char contents[4096] = "";
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    assert_true(fread(contents, 1, sizeof contents - 1, file) > 0);
    assert_int_equal(fclose(file), 0);
    assert_mentions(contents, words);
}

#endif
