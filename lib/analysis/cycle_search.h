/* This file measures the cycle and the tail of one state of one part. Those words are defined
 * in orbit.h. */
#ifndef NLFSR_LIB_ANALYSIS_CYCLE_SEARCH_H
#define NLFSR_LIB_ANALYSIS_CYCLE_SEARCH_H

#include "analysis/walker.h"

/* Gives the length of the cycle that `start` leads to, and may survey the part on the way. It gives
 * 0, which is no failure, only if tail + cycle is more than `limit`. It may find a longer cycle all
 * the same. The limit is at least 1. */
bool nlfsr_find_cycle(struct walker *walker, const uint8_t *start, uint64_t limit,
                      uint64_t *length);

/* Gives the clocks that `start` takes to reach its cycle, whose length is `cycle`. */
bool nlfsr_find_tail(struct walker *walker, const uint8_t *start, uint64_t cycle, uint64_t *tail);

#endif
