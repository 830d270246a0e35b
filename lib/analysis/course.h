/* The course that one state of a whole register takes: its tail, and then its cycle. Each part runs
 * its own, and the whole repeats when they all do. */
#ifndef NLFSR_LIB_ANALYSIS_COURSE_H
#define NLFSR_LIB_ANALYSIS_COURSE_H

#include "analysis/orbit.h"

struct part_course {
    struct orbit orbit;
    uint8_t *state; /* the part's own */
    uint64_t cycle, tail;
};

/* Invariants, once it is found: `cycle` is the least common multiple of the parts' cycles, and
 * `tail` the longest of their tails. Each part's state is its own after `tail` clocks. */
struct course {
    struct parts parts;
    struct part_course of_part[MAX_PARTS];
    uint64_t cycle, tail;
    struct meter *meter;
};

/* Fails as nlfsr_register_period() does. The course must be freed even then. */
bool nlfsr_course_find(struct course *course, const nlfsr_register *reg, const uint8_t *start,
                       uint64_t limit, struct meter *meter);
void nlfsr_course_free(struct course *course);

/* Gives the least period that the first output has on the cycle. */
bool nlfsr_course_output_period(struct course *course, const nlfsr_register *reg, uint64_t *period);

#endif
