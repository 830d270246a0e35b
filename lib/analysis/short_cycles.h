/* This file looks for the short cycles that a survey misses, without visiting every state. */
#ifndef NLFSR_LIB_ANALYSIS_SHORT_CYCLES_H
#define NLFSR_LIB_ANALYSIS_SHORT_CYCLES_H

#include "analysis/cycle_list.h"
#include "analysis/segments.h"
#include "analysis/word_step.h"

/* Looks for the cycles that have no distinguished state, given that these hold `missing` states in
 * all. `step` and `segments` are for the same register. The search is a phase of the job, and takes
 * at most about as long as a survey.
 *
 * If it finds all of those cycles, it adds them to the list. Otherwise it adds none, which is no
 * failure. */
bool nlfsr_find_short_cycles(struct cycle_list *list, const struct word_step *step,
                             const struct segments *segments, uint64_t missing,
                             struct meter *meter);

#endif
