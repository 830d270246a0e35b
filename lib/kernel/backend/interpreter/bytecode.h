/* The interpreters' code: a machine with one accumulator, as wide as the plan's values. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_INTERPRETER_BYTECODE_H
#define NLFSR_LIB_KERNEL_BACKEND_INTERPRETER_BYTECODE_H

#include "kernel/backend/backend.h"

enum opcode {
    DO_LOAD,
    DO_STORE,
    DO_XOR,
    DO_AND,
    DO_AND_NOT,
    DO_XOR3,
    DO_XOR_AND,
    DO_SHIFT, /* these two take nothing from the accumulator, since they mostly read the history */
    DO_FUNNEL,
    DO_SECTION /* what follows is `immediate` words wide; 0 ends the code */
};

struct bytecode {
    uint8_t opcode, immediate;
    uint8_t bases[2];
    int32_t offsets[2];
};

struct bytecode_program {
    size_t history_advance, input_advance;
    struct bytecode code[];
};

/* The targets of every interpreter. */
extern const struct target nlfsr_bytecode_batch_target;
extern const struct target nlfsr_bytecode_stream_target;

/* Fills in all of `code` but its `run`. */
bool nlfsr_bytecode_compile(struct code *code, struct plan *plan, nlfsr_error *error);

#endif
