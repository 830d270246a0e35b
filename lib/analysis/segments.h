/* Cutting a register's state graph at distinguished states, so that lanes can share one cycle.
 *
 * A state is distinguished when its low bits are 0 followed by ones, a pattern that cannot overlap
 * itself. From each such state a lane runs to the next. States here are numbers. */
#ifndef NLFSR_LIB_ANALYSIS_SEGMENTS_H
#define NLFSR_LIB_ANALYSIS_SEGMENTS_H

#include "register/register.h"

#include <nlfsr/period.h>
#include <nlfsr/stream.h>

/* Smaller registers are quicker to walk than to cut. */
enum { MIN_SEGMENTED_BITS = 14 };

#define OPEN_SEGMENT UINT32_MAX

struct segment {
    uint64_t length;
    uint32_t next; /* OPEN_SEGMENT if no distinguished state came within `longest` clocks */
};

/* Invariant, once they have been run: `length` clocks, at least one, lead from a segment's start to
 * that of its `next`, past no other distinguished state. Only an open segment has no `next`. */
struct segments {
    nlfsr_register *marker; /* the register, with one output: whether the state is distinguished */
    unsigned pattern_bits;
    uint64_t longest;
    size_t count;
    struct segment *at;
};

static inline uint64_t segment_start(const struct segments *segments, size_t index)
{
    return (uint64_t)index << segments->pattern_bits | low_mask(segments->pattern_bits - 1);
}

static inline bool is_distinguished(const struct segments *segments, uint64_t state)
{
    return (state & low_mask(segments->pattern_bits)) == segment_start(segments, 0);
}

/* For a register without inputs, of at least MIN_SEGMENTED_BITS. If it is known to be invertible,
 * no segment is left open. The segments must be freed even on failure. */
bool nlfsr_segments_init(struct segments *segments, const nlfsr_register *reg, bool invertible,
                         nlfsr_error *error);
void nlfsr_segments_free(struct segments *segments);

/* Finds each segment's length and successor. If `marks` is given, also sets its bit for every
 * state that a distinguished state leads to. The marks are in words of 32 bits, since some
 * processors can change no wider one atomically without a library's help. */
bool nlfsr_segments_run(struct segments *segments, uint32_t *marks, struct meter *meter);

#endif
