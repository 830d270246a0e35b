/* Counting the cycles of one part of a register. States here are numbers. */
#ifndef NLFSR_LIB_ANALYSIS_CENSUS_H
#define NLFSR_LIB_ANALYSIS_CENSUS_H

#include "analysis/parts.h"
#include "analysis/segments.h"
#include "analysis/word_step.h"

/* The cycles of one length, and a state on one of them. */
struct cycle_class {
    uint64_t length, count, state;
};

/* All zero is an empty list.
 *
 * Invariants: the classes differ in length, and `states` is the sum of length times count. */
struct cycle_list {
    ARRAY(struct cycle_class) classes;
    struct table by_length;
    uint64_t states;
};

bool nlfsr_cycle_list_add(struct cycle_list *list, struct cycle_class cycles, nlfsr_error *error);

/* Leaves the list empty. */
void nlfsr_cycle_list_clear(struct cycle_list *list);

/* Adds every cycle of the part to an empty list. */
bool nlfsr_take_census(struct cycle_list *list, const struct part *part, struct meter *meter);

/* Looks for the cycles that have no distinguished state, when these hold `missing` states in all.
 * If it finds them all, in about the time that the segments took, it adds them to the list. */
bool nlfsr_find_short_cycles(struct cycle_list *list, const struct word_step *step,
                             const struct segments *segments, uint64_t missing,
                             struct meter *meter);

#endif
