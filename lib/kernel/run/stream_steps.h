/* Running a stream in its gears, a step at a time. */
#ifndef NLFSR_LIB_KERNEL_RUN_STREAM_STEPS_H
#define NLFSR_LIB_KERNEL_RUN_STREAM_STEPS_H

#include "kernel/run/stream.h"

/* The caller's strings, and how far along them the run has come. */
struct strings {
    const uint8_t *inputs; /* NULL if they are all zero. */
    uint8_t *outputs;      /* NULL if none is wanted. */
    size_t output_count;   /* The outputs that are wanted, which are the first ones. */
    size_t pitch;          /* The bytes from one string to the next. */
    bool inputs_msb_first; /* The outputs always have the stream's order. */
    size_t clocks_done;
};

/* Runs until `strings->clocks_done` has reached `clocks`. */
void nlfsr_stream_run_steps(nlfsr_stream *stream, struct strings *strings, size_t clocks);

#endif
