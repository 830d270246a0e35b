/* A plan: straight-line code for one pass of the loop, on one group of lanes. It fixes the
 * operations, their order and their addresses. A back end has only to place the values and encode.
 *
 * The operations work on numbered "values", each of which is defined once. A value that lies in
 * memory has a "home" there. There is no operation to load one: a tap, an input or a constant is
 * simply a value that has a home from the start. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_OPS_H
#define NLFSR_LIB_KERNEL_COMPILE_OPS_H

#include "kernel/compile/frame.h"

/* The pointer that an address counts from: the frame itself, or one of the three in it. */
enum base { BASE_NONE, BASE_HISTORY, BASE_INPUTS, BASE_OUTPUTS, BASE_FRAME };

/* An offset is a multiple of 8 bytes. A vector may lie at any such offset, and so be unaligned. */
struct address {
    uint8_t base; /* An enum base. BASE_NONE means that a value has no home. */
    int32_t offset;
};

enum op_kind {
    /* Each of these defines its result as the gate of the same name does: see circuit.h. For a
     * target with `rotated_operands`, the first four rotate in[0] down by `immediate` bits. */
    OP_XOR,
    OP_AND,
    OP_AND_NOT,
    OP_OR,
    OP_TERNARY,
    OP_SHIFT,
    OP_FUNNEL,
    OP_SHIFT_DOWN,
    OP_SHIFT_UP,
    OP_SHIFT_EACH_DOWN,
    OP_SHIFT_EACH_UP,
    OP_PERMUTE,
    OP_INSERT,
    /* Where this cuts a tap from two blocks, its result has a home in the history. */
    OP_ALIGN,
    /* Words 1 and 3 of in[1] become words 0 and 2, and words 0 and 2 of in[0] become 1 and 3. The
     * result is a tap, and has a home in the history: see middle.h. */
    OP_MIDDLE,

    /* These define no value. For the first two, the home of `result` says where they act. */
    OP_STORE, /* Writes in[0], or only its word 0 if `immediate` is FIRST_WORD_ONLY. */
    OP_PREFETCH,
    OP_EXIT /* Ends a granule within the pass. */
};

enum { FIRST_WORD_ONLY = 1 };

struct op {
    uint8_t kind; /* An enum op_kind. */
    uint8_t immediate;
    uint8_t bytes; /* The size of the operands and of the result. */
    uint32_t result;
    uint32_t in[MAX_ARITY]; /* A value may stand twice, except in an unrotated OP_AND_NOT. */
};

static inline size_t operand_count(const struct op *op)
{
    switch (op->kind) {
    case OP_TERNARY:
        return 3;
    case OP_SHIFT:
    case OP_SHIFT_DOWN:
    case OP_SHIFT_UP:
    case OP_PERMUTE:
    case OP_STORE:
        return 1;
    case OP_PREFETCH:
    case OP_EXIT:
        return 0;
    default:
        return 2;
    }
}

/* Whether the operation has two operands, which may change places. */
static inline bool is_symmetric(const struct op *op)
{
    return (op->kind == OP_XOR || op->kind == OP_AND || op->kind == OP_OR) && op->immediate == 0;
}

static inline bool defines_value(const struct op *op)
{
    return op->kind != OP_STORE && op->kind != OP_PREFETCH && op->kind != OP_EXIT;
}

/* Invariants: an operation reads only values that have a home, or that an earlier one defined.
 * Every value that is defined is read. No value lives from one pass to the next, except in the
 * history or in a held signal's cell, which is not read once it has been stored. No store goes to
 * the inputs, and whatever lies in the frame lies within `frame_size`. */
struct plan {
    ARRAY(struct op) ops;
    ARRAY(struct address) homes; /* For each value. */
    size_t frame_size;           /* In bytes, without the temporaries that a back end adds. */
    /* The bytes by which these pointers move on in each pass. The second is 0 if no input is
     * read. */
    size_t history_advance, input_advance;
};

/* A cell of the history keeps its value for the rest of the pass, so it can serve as that value's
 * home. The outputs are the caller's, and a handed-over value is overwritten by the next block. */
static inline bool stores_to_history(const struct plan *plan, const struct op *op)
{
    return op->kind == OP_STORE && plan->homes.at[op->result].base == BASE_HISTORY;
}

#endif
