/* Following one state of one part of a register: jumping ahead, and finding its cycle and tail. */
#ifndef NLFSR_LIB_ANALYSIS_ORBIT_H
#define NLFSR_LIB_ANALYSIS_ORBIT_H

#include "analysis/parts.h"
#include "analysis/segments.h"

#include <nlfsr/stream.h>

/* Invariant: there is a `marker_stream` only if the segments have been run. */
struct orbit {
    const struct part *part;
    size_t size; /* of a state */
    nlfsr_stream *stream;
    struct segments segments;    /* none, unless the cycle turned out to be long */
    nlfsr_stream *marker_stream; /* of the segments' marker */
    uint64_t clocks_per_report;
    struct meter *meter; /* counts clocks */
};

/* The orbit must be freed even on failure. */
bool nlfsr_orbit_init(struct orbit *orbit, const struct part *part, struct meter *meter);
void nlfsr_orbit_free(struct orbit *orbit);

/* The clocks of a register that take about as long as a meter's usual interval. */
uint64_t nlfsr_clocks_per_report(const nlfsr_register *reg);

/* Advances a state, as a phase of the job. */
bool nlfsr_orbit_jump(struct orbit *orbit, uint8_t *state, uint64_t clocks);

/* Gives the length of the cycle that a state leads to. It gives 0 only if tail + cycle is more than
 * `limit`. */
bool nlfsr_orbit_find_cycle(struct orbit *orbit, const uint8_t *start, uint64_t limit,
                            uint64_t *length);

/* Gives the clocks before a state reaches its cycle, whose length is known. */
bool nlfsr_orbit_find_tail(struct orbit *orbit, const uint8_t *start, uint64_t cycle,
                           uint64_t *tail);

#endif
