/* Placing the gates in the bands over and under the rows. */
#ifndef NLFSR_LIB_DRAW_BANDS_H
#define NLFSR_LIB_DRAW_BANDS_H

#include "draw/layout.h"

/* Gives every gate and output its columns and its tier, once the rows are laid. It also orders the
 * links into each sum and each box, and gives them their columns. */
bool nlfsr_layout_bands(struct layout *layout);

#endif
