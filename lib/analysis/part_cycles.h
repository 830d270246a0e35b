/* This file lists every cycle of one part of a register. */
#ifndef NLFSR_LIB_ANALYSIS_PART_CYCLES_H
#define NLFSR_LIB_ANALYSIS_PART_CYCLES_H

#include "analysis/cycle_list.h"
#include "analysis/parts.h"

/* Adds every cycle of a part, which has at most NLFSR_MAX_CYCLES_BITS bits, to an empty list. The
 * states in the list are those of part->reg. The list must be cleared even on failure. */
bool nlfsr_list_part_cycles(struct cycle_list *list, const struct part *part, struct meter *meter);

#endif
