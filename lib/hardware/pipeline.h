/* Finding a good pipeline for a network: first the fewest levels a cycle, and then a small area. */
#ifndef NLFSR_LIB_HARDWARE_PIPELINE_H
#define NLFSR_LIB_HARDWARE_PIPELINE_H

#include "hardware/luts.h"

/* Finds the fewest levels that a cycle needs. If that is more than 1, `obstacle` receives the cell
 * that rules out fewer, as a gate of the network. Otherwise it receives ABSENT. */
bool nlfsr_fewest_levels(size_t *levels, uint32_t *obstacle, const struct network *network,
                         nlfsr_error *error);

/* Gives scheduled LUTs, with as many levels as that found. If the request has no pipeline, `levels`
 * is not used, and they are all in stage 1. The same network always gives the same LUTs. They must
 * be freed even on failure. */
bool nlfsr_find_pipeline(struct luts *luts, const struct network *network, size_t levels,
                         nlfsr_error *error);

#endif
