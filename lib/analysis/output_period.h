/* This file finds the period of a register's output, once the cycle of its state is known. */
#ifndef NLFSR_LIB_ANALYSIS_OUTPUT_PERIOD_H
#define NLFSR_LIB_ANALYSIS_OUTPUT_PERIOD_H

#include "analysis/orbit.h"

/* Gives the least period that the first output has on the orbit's cycle. The orbit must have been
 * found for `reg`. Its walkers are used, but its states are left as they are. */
bool nlfsr_find_output_period(struct orbit *orbit, const nlfsr_register *reg, uint64_t *period);

#endif
