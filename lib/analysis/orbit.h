/* Following one state of a register without inputs: jumping ahead, and finding its cycle. */
#ifndef NLFSR_LIB_ANALYSIS_ORBIT_H
#define NLFSR_LIB_ANALYSIS_ORBIT_H

#include "analysis/segments.h"

struct orbit {
    nlfsr_register *reg;
    size_t size;     /* of a state */
    bool invertible; /* known to be */
    nlfsr_stream *streams[2];
    struct segments segments;    /* none, unless the cycle turned out to be long */
    nlfsr_stream *marker_stream; /* of the segments' marker */
    struct meter meter;          /* counts clocks */
    nlfsr_error *error;
};

/* The orbit must be freed even on failure. */
bool nlfsr_orbit_init(struct orbit *orbit, const nlfsr_register *reg, const nlfsr_job *job,
                      nlfsr_error *error);
void nlfsr_orbit_free(struct orbit *orbit);

/* Starts a phase of `total` clocks, which is 0 if it is unknown. */
bool nlfsr_orbit_begin_phase(struct orbit *orbit, uint64_t total);

bool nlfsr_orbit_jump(struct orbit *orbit, uint8_t *state, uint64_t clocks);

/* Moves `state` onto its cycle and gives the cycle's length. It gives 0 only if tail + cycle is
 * more than `limit`. */
bool nlfsr_orbit_find_cycle(struct orbit *orbit, uint8_t *state, uint64_t limit, uint64_t *length);

#endif
