/* This file cuts a register's graph of states into segments, so that many lanes and threads can
 * work on one long cycle at once.
 *
 * States here are numbers, whose bit i is bit i of the register. A state is "distinguished" if its
 * low bits have a fixed pattern: a zero, with only ones below it. That pattern cannot overlap a
 * shift of itself, so distinguished states do not come in bursts as the register shifts. With a
 * pattern of p bits, one state in 2^p is distinguished.
 *
 * A "segment" is the path from one distinguished state to the next, and so has about 2^p clocks.
 * Its index is the number that its first state has above the pattern. Every segment's start is
 * known beforehand, so the segments can be run in any order. survey.c does that. */
#ifndef NLFSR_LIB_ANALYSIS_SEGMENTS_H
#define NLFSR_LIB_ANALYSIS_SEGMENTS_H

#include "analysis/parts.h"

#include <nlfsr/period.h>

/* Smaller registers are quicker to walk than to cut. */
enum { MIN_SEGMENTED_BITS = 14 };

/* This stands where a segment's index could, for none. */
#define NO_SEGMENT UINT32_MAX

/* If a register is not invertible, a segment can fall into a cycle that has no distinguished state,
 * and never end. So a segment that runs for too long is given up, and is called "open". */
struct segment {
    uint64_t length; /* in clocks; 0 if it is open */
    uint32_t next;   /* the segment that starts where this one ends; NO_SEGMENT if it is open */
};

/* All zero is a value that can be freed.
 *
 * Invariant, after a survey: unless a segment is open, `length` clocks, at least one, lead from its
 * start to that of its `next`, past no other distinguished state. */
struct segments {
    nlfsr_register *detector; /* the register, with an output that is 1 in distinguished states */
    unsigned pattern_bits;
    uint64_t longest; /* a segment may be given up past this length; UINT64_MAX if none may */
    size_t count;
    struct segment *at;
};

static inline uint64_t mean_segment_length(const struct segments *segments)
{
    return (uint64_t)1 << segments->pattern_bits;
}

static inline uint64_t pattern_mask(const struct segments *segments)
{
    return ((uint64_t)1 << segments->pattern_bits) - 1;
}

static inline uint64_t segment_start(const struct segments *segments, size_t index)
{
    return (uint64_t)index << segments->pattern_bits | pattern_mask(segments) >> 1;
}

/* Returns the index of the segment that starts at a distinguished state. */
static inline uint32_t segment_starting_at(const struct segments *segments, uint64_t state)
{
    return (uint32_t)(state >> segments->pattern_bits);
}

static inline bool is_distinguished(const struct segments *segments, uint64_t state)
{
    return (state & pattern_mask(segments)) == segment_start(segments, 0);
}

/* Chooses the pattern for a part that has from MIN_SEGMENTED_BITS to NLFSR_MAX_PERIOD_BITS bits,
 * and makes room for its segments. If the part is known to be invertible, a survey will leave none
 * of them open. The segments must be freed even on failure. */
bool nlfsr_segments_init(struct segments *segments, const struct part *part, nlfsr_error *error);

/* Leaves the segments all zero. */
void nlfsr_segments_free(struct segments *segments);

#endif
