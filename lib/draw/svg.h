/* The last stage of drawing, which writes the figure. */
#ifndef NLFSR_LIB_DRAW_SVG_H
#define NLFSR_LIB_DRAW_SVG_H

#include "draw/diagram.h"
#include "draw/sheet.h"

/* Returns the SVG of a routed diagram, which the caller owns, or NULL if memory runs out. */
char *nlfsr_diagram_svg(const struct diagram *diagram, const struct sheet *sheet,
                        nlfsr_error *error);

#endif
