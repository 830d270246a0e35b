/* The function around a plan's instructions: the loop of frame.h, in AArch64 code. Its type is
 * void(struct frame *), in Arm's standard calling convention. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_AARCH64_LOOP_H
#define NLFSR_LIB_KERNEL_BACKEND_AARCH64_LOOP_H

#include "kernel/backend/aarch64/encode.h"
#include "kernel/compile/plan.h"

/* The general registers that the loop keeps for itself. The frame arrives in the first. */
enum {
    A64_FRAME = 0,
    A64_HISTORY = 1,
    /* This points one word further on. An instruction can hold a vector's offset only if that is a
     * multiple of 16, and half of the taps on single words lie between two of those. */
    A64_ODD_HISTORY = 2,
    A64_OUTPUTS = 3,
    A64_INPUTS = 4,
    A64_COUNT = 5,
    A64_OFFSET = 6 /* It takes any number that does not fit in its instruction. */
};

/* The body is added between the calls that begin and end the loop. The code is little-endian, as
 * the only hosts that build this are. */
struct a64_loop {
    ARRAY(uint32_t) code;
    size_t start;        /* The number of the body's first instruction. */
    ARRAY(size_t) exits; /* Those of the jumps out, whose destination is not known until the end. */
    bool failed;         /* A failure sticks, and has filled the error. */
    nlfsr_error *error;
};

/* The loop must be freed in any case. Ending it fails with NLFSR_ERROR_UNAVAILABLE if it is too
 * long for a jump. */
void nlfsr_a64_loop_begin(struct a64_loop *loop, nlfsr_error *error);
void nlfsr_a64_loop_end_granule(struct a64_loop *loop);
void nlfsr_a64_loop_end(struct a64_loop *loop, const struct plan *plan);
void nlfsr_a64_loop_free(struct a64_loop *loop);

void nlfsr_a64_put(struct a64_loop *loop, struct a64_instruction instruction);

/* Puts a number into the register A64_OFFSET. */
void nlfsr_a64_set_offset(struct a64_loop *loop, uint32_t number);

#endif
