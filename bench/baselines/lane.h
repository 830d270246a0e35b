/* What the baselines in this folder share. The benchmark defines LANES, CLOCKS and VARIANT when it
 * compiles one, and the defaults below are for a compiler that is run by hand. */
#ifndef NLFSR_BENCH_BASELINES_LANE_H
#define NLFSR_BENCH_BASELINES_LANE_H

#include <stdint.h>
#include <string.h>

#ifndef LANES
#define LANES   64
#define CLOCKS  512
#define VARIANT 0
#endif

#if LANES > 64
typedef uint64_t lane __attribute__((vector_size(LANES / 8)));
#else
typedef uint64_t lane;
#endif

/* These are as in struct baseline. */
void load(const void *state);
void set_up(const uint8_t *const *values);
void run(const void *inputs, void *restrict outputs, size_t count);

#endif
