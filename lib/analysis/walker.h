/* This file moves a state of one part along its "orbit", the sequence of states that it leads to.
 *
 * There are two ways to move. To "walk" is to run every clock, on a stream. To "jump" is to skip
 * whole segments, whose ends a survey has found (see segments.h), and to walk only the clocks
 * before and after them. Without a survey, a jump is a walk. */
#ifndef NLFSR_LIB_ANALYSIS_WALKER_H
#define NLFSR_LIB_ANALYSIS_WALKER_H

#include "analysis/parts.h"
#include "analysis/segments.h"

#include <nlfsr/stream.h>

/* The means to follow orbits in one part. The states themselves belong to the caller.
 *
 * Invariant: there is a `detector_stream` only if the segments have been surveyed. */
struct walker {
    const struct part *part;
    size_t state_size;             /* in bytes */
    nlfsr_stream *stream;          /* runs the part */
    struct segments segments;      /* all zero until a survey */
    nlfsr_stream *detector_stream; /* runs the segments' detector */
    uint64_t clocks_per_report;
    struct meter *meter; /* counts clocks */
};

/* Returns how many clocks of a register take about as long as a meter's usual interval. */
uint64_t nlfsr_clocks_per_report(const nlfsr_register *reg);

/* The part and the meter must outlive the walker, which must be freed even on failure. */
bool nlfsr_walker_init(struct walker *walker, const struct part *part, struct meter *meter);
void nlfsr_walker_free(struct walker *walker);

/* Surveys the part, unless that has been done. It must be of a size that segments.h allows. */
bool nlfsr_walker_survey(struct walker *walker);

/* The functions below fail only if the job is cancelled. */

/* Starts a phase of the job, of about `total` clocks, or 0 if that is unknown. */
bool nlfsr_walker_begin_phase(struct walker *walker, uint64_t total);

/* Walks `state` on by so many clocks, within the present phase, and leaves the stream there. */
bool nlfsr_walk(struct walker *walker, uint8_t *state, uint64_t clocks);

/* Does the same without loading the stream, which must be in `state` already. */
bool nlfsr_walk_further(struct walker *walker, uint8_t *state, uint64_t clocks);

/* Jumps `state` on by so many clocks, within the present phase. */
bool nlfsr_jump(struct walker *walker, uint8_t *state, uint64_t clocks);

/* Does the same as a phase of its own. */
bool nlfsr_jump_as_phase(struct walker *walker, uint8_t *state, uint64_t clocks);

/* Where a walk to the start of a segment ended. */
struct arrival {
    uint64_t clocks;  /* that were walked */
    uint32_t segment; /* the one that starts there; NO_SEGMENT if the walk gave up */
};

/* Walks `state` to the first distinguished state of its orbit, which may be itself. The walk gives
 * up after `limit` clocks, or sooner if it has gone so far that there is probably no such state.
 * The part must have been surveyed. */
bool nlfsr_walk_to_segment(struct walker *walker, uint8_t *state, uint64_t limit,
                           struct arrival *arrival);

#endif
