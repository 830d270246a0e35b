/* The frame: how an engine and compiled code talk to each other.
 *
 * The engine fills in a frame, and calls the code with it. The code then runs its plan as a loop:
 *
 *     for (;;) {
 *         do the plan's operations, and at each OP_EXIT: if (--granules == 0) return;
 *         if (--granules == 0) return;
 *         history += plan->history_advance;       (all three in bytes)
 *         inputs += plan->input_advance;
 *         outputs += frame->output_advance;
 *     }
 *
 * It works on its own copies of those pointers and that count. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_FRAME_H
#define NLFSR_LIB_KERNEL_COMPILE_FRAME_H

#include "kernel/compile/target.h"

/* A frame starts on a cache line. */
struct frame {
    /* The constants, which a plan reads from memory like any other value. */
    uint64_t ones[MAX_VALUE_BYTES / 8];
    uint64_t zeros[MAX_VALUE_BYTES / 8];

    uint64_t *history;
    const uint64_t *inputs;
    uint64_t *outputs;
    /* This is 0 if the caller discards the outputs. Each pass then overwrites the last one's. */
    size_t output_advance;
    size_t granules; /* How many to run, which is at least 1. */
};

/* The code's scratch memory starts this many bytes into the frame. It holds one of three things:
 * the values that far gates hand over to near ones, a cell for each signal if the plan holds any,
 * or a cell for each of the logic's constants. After those come the slots of homes.h. */
enum { FRAME_SCRATCH = 5 * CACHE_LINE };

/* The engine fills a held signal's cell before it calls the code, and reads it back afterwards. */
static inline size_t held_cell_offset(size_t signal, size_t cell_bytes)
{
    return FRAME_SCRATCH + signal * cell_bytes;
}

_Static_assert(sizeof(struct frame) <= FRAME_SCRATCH, "scratch memory follows the frame's fields");

#endif
