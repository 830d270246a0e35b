/* The second stage of drawing, which decides where each symbol goes. */
#ifndef NLFSR_LIB_DRAW_PLACE_H
#define NLFSR_LIB_DRAW_PLACE_H

#include "draw/diagram.h"

/* Gives every node its area and every link its port, and sets the size of the diagram. It adds the
 * chains' names, and a link wherever a chain carries on in another row. */
bool nlfsr_diagram_place(struct diagram *diagram, nlfsr_error *error);

#endif
