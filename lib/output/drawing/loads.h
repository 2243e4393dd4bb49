/* Supports and loads as signs on their edges, and in the legend. */
#ifndef OUTPUT_DRAWING_LOADS_H
#define OUTPUT_DRAWING_LOADS_H

#include "model/model.h"
#include "output/drawing/sheet.h"

void draw_loads(sheet *page, const model *meshed);

#endif
