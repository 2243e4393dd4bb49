/* A model as it is stated, in SVG: outlines, names, interfaces, loads and supports. */
#ifndef IO_DRAWING_DRAWING_H
#define IO_DRAWING_DRAWING_H

#include "io/base/text.h"
#include "io/case/case_file.h"

void draw_case(text *svg, const case_file *problem, pool *memory);

#endif
