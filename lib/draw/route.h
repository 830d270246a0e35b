/* The third stage of drawing, which lays the wires. */
#ifndef NLFSR_LIB_DRAW_ROUTE_H
#define NLFSR_LIB_DRAW_ROUTE_H

#include "draw/diagram.h"
#include "draw/sheet.h"

/* Fills a sheet that is all zero with the wires and the names that make a placed diagram's links.
 * It may give some nodes a number. The caller must clear the sheet even on failure. */
bool nlfsr_diagram_route(struct diagram *diagram, struct sheet *sheet, nlfsr_error *error);

#endif
