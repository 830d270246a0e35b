/* Bytecode: what an interpreter runs in place of machine code.
 *
 * It is for a machine with a single register, the "accumulator", which is as wide as the plan's
 * values. Every other operand is in memory. A plan has values of at most two sizes, for blocks and
 * for cells, and a run of bytecodes on one size is a "section". */
#ifndef NLFSR_LIB_KERNEL_BACKEND_INTERPRETER_BYTECODE_H
#define NLFSR_LIB_KERNEL_BACKEND_INTERPRETER_BYTECODE_H

#include "kernel/backend/backend.h"

/* Here a and b are the two operands in memory. */
enum opcode {
    DO_LOAD,    /* accumulator = a */
    DO_STORE,   /* a = accumulator */
    DO_XOR,     /* accumulator ^= a */
    DO_AND,     /* accumulator &= a */
    DO_AND_NOT, /* accumulator = ~accumulator & a */
    DO_OR,      /* accumulator |= a */
    DO_XOR3,    /* accumulator ^= a ^ b */
    DO_XOR_AND, /* accumulator ^= a & b */
    /* The shifts do not read the accumulator, because they mostly work on the history. */
    DO_SHIFT,    /* accumulator = a >> immediate */
    DO_SHIFT_UP, /* accumulator = a << immediate */
    DO_FUNNEL,   /* accumulator = a >> immediate, with the lowest bits of b shifted in */
    /* Opens a section whose values have `immediate` words. A width of 0 ends the pass. */
    DO_SECTION
};

struct bytecode {
    uint8_t opcode, immediate;
    /* The addresses of a and b. One that is not used points at the frame. */
    uint8_t bases[2];
    int32_t offsets[2];
};

/* What the `memory` of an interpreter's struct code points at. */
struct bytecode_program {
    size_t history_advance, input_advance; /* As in the plan. */
    struct bytecode code[];                /* One pass, which starts with DO_SECTION. */
};

/* The targets of every interpreter. They unroll no loop, so a pass is one granule. */
extern const struct target nlfsr_bytecode_batch_target;
extern const struct target nlfsr_bytecode_stream_target;

/* Fills in all of `code` but its `run`. */
bool nlfsr_bytecode_compile(struct code *code, struct plan *plan, nlfsr_error *error);

#endif
