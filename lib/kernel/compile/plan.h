/* A plan: straight-line code for some clocks of one group of lanes, with every decision made but
 * the choice of registers. A cell is one clock of one signal, input or output, for the group. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_PLAN_H
#define NLFSR_LIB_KERNEL_COMPILE_PLAN_H

#include "kernel/compile/shape.h"

enum op_kind {
    OP_XOR,
    OP_AND,
    OP_AND_NOT,
    OP_TERNARY,
    OP_SHIFT,
    OP_FUNNEL,
    OP_ALIGN, /* the vector in[1] >> 64 * immediate, with in[0] shifted in */
    OP_STORE,
    OP_PREFETCH,
    OP_EXIT /* a place where the run may end */
};

static inline size_t operand_count(unsigned kind)
{
    if (kind == OP_TERNARY)
        return 3;
    if (kind == OP_SHIFT || kind == OP_STORE)
        return 1;
    return kind == OP_PREFETCH || kind == OP_EXIT ? 0 : 2;
}

/* Where cells lie, in bytes. */
struct strides {
    size_t clock, row;
};

struct geometry {
    size_t signal_count;
    size_t cell;
    const uint32_t *rows; /* for each signal, the offset of its next cell */
    struct strides inputs, outputs;
};

enum base { BASE_NONE, BASE_HISTORY, BASE_INPUTS, BASE_OUTPUTS, BASE_FRAME };

/* What running code works on. Its own scratch memory follows. */
struct frame {
    uint64_t ones[16], zeros[16];
    uint64_t *history;
    const uint64_t *inputs;
    uint64_t *outputs;
    size_t output_advance; /* in bytes, for each pass of the loop; 0 when outputs are discarded */
    size_t granules;       /* to run; at least 1 */
};

enum { CACHE_LINE = 64, FRAME_SIZE = 320 };

struct address {
    uint8_t base;
    int32_t offset;
};

/* Values are numbered, and each is defined once: by an operation, or by lying at its `home`. */
struct op {
    uint8_t kind, immediate, bytes;
    uint32_t result; /* for a store or a prefetch, a value whose home is the place */
    uint32_t in[3];
};

/* Invariants: an operation reads only values that have a home or that an earlier one defined. No
 * store goes to the inputs, and whatever lies in the frame lies within `frame_size`. */
struct plan {
    ARRAY(struct op) ops;
    ARRAY(struct address) homes; /* for each value */
    size_t frame_size;           /* so far; a back end adds its own temporaries */
    size_t history_advance, input_advance;
};

/* The plan must be freed even on failure. */
bool nlfsr_plan_make(struct plan *plan, const struct circuit *logic, const struct shape *shape,
                     const struct geometry *geometry);
void nlfsr_plan_free(struct plan *plan);

void nlfsr_plan_verify(const struct plan *plan);

/* Temporaries in the frame, which back ends take and give back.
 *
 * Invariant: the slots lie after the plan's own part of the frame, and within `frame_size`. */
struct slots {
    size_t frame_size, slot_size;
    ARRAY(int32_t) unused;
};

void nlfsr_slots_init(struct slots *slots, const struct plan *plan);
struct address nlfsr_slots_take(struct slots *slots);

/* Gives back the slot at `home`, if it is one. */
bool nlfsr_slots_release(struct slots *slots, const struct plan *plan, struct address home,
                         nlfsr_error *error);

#endif
