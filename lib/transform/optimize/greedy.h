/* This is the quick packing, which gives the exact search a good placement to improve on. */
#ifndef NLFSR_LIB_TRANSFORM_OPTIMIZE_GREEDY_H
#define NLFSR_LIB_TRANSFORM_OPTIMIZE_GREEDY_H

#include "transform/optimize/packing.h"

/* Spreads the items over the bins, however little effort is left. If every bin that gets an item
 * ends lighter than `to_beat`, it makes that the best placement and gives true. False proves
 * nothing, and is also what a cancelled job gives. */
bool nlfsr_pack_greedily(struct packer *packer, uint32_t to_beat);

#endif
