/* A "trace" decides whether a feedback has a full period. It runs many parts of the cycles at once,
 * and stops as soon as any cycle closes. trace.c explains how. */
#ifndef NLFSR_LIB_SEARCH_TRACE_H
#define NLFSR_LIB_SEARCH_TRACE_H

#include "base/meter.h"
#include "kernel/run/tape.h"

/* A shorter register has no room for the run of zeros that a trace looks for. */
enum { MIN_TRACED_BITS = MIN_SOUGHT_ZEROS + 1 };

/* The means to trace one feedback after another, on one thread. */
struct tracer;

/* `loops` are those for the flags `backends`. Returns NULL on failure. */
struct tracer *nlfsr_tracer_new(size_t bits, const struct row_loops *loops, unsigned backends,
                                nlfsr_error *error);
void nlfsr_tracer_free(struct tracer *tracer);

/* The meter counts clocks, within its present phase. */
bool nlfsr_trace(struct tracer *tracer, const struct feedback *feedback, struct meter *meter,
                 bool *is_full);

#endif
