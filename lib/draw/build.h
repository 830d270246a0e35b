/* The first stage of drawing, which decides what to draw. */
#ifndef NLFSR_LIB_DRAW_BUILD_H
#define NLFSR_LIB_DRAW_BUILD_H

#include "draw/diagram.h"

/* Fills a diagram that has only its register with the nodes and links of the written forms. The
 * caller must clear the diagram even on failure. */
bool nlfsr_diagram_build(struct diagram *diagram, nlfsr_error *error);

#endif
