/* Finding a good pipeline for a network: first the fewest levels a cycle, and then a small area. */
#ifndef NLFSR_LIB_HARDWARE_PIPELINE_H
#define NLFSR_LIB_HARDWARE_PIPELINE_H

#include "hardware/luts.h"

/* Gives scheduled LUTs. If the request has no pipeline, they are all in stage 1. Where a cycle has
 * more than one level, `obstacle` receives the tap that rules out fewer, as a gate of the network,
 * and otherwise ABSENT. The same network always gives the same LUTs. They must be freed even on
 * failure. */
bool nlfsr_find_pipeline(struct luts *luts, uint32_t *obstacle, const struct network *network,
                         nlfsr_error *error);

/* Finds only whether a cycle can do with so many levels, which is far quicker. */
bool nlfsr_can_pipeline(bool *is_possible, const struct network *network, size_t levels,
                        nlfsr_error *error);

#endif
