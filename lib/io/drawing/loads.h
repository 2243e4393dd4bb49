/* Supports and loads as signs on their edges, and in the legend. */
#ifndef IO_DRAWING_LOADS_H
#define IO_DRAWING_LOADS_H

#include "io/drawing/sheet.h"
#include "model/model.h"

void draw_loads(sheet *page, const model *meshed);

#endif
