/* Encoding the few x86-64 instructions that plans need. Nothing is decided here. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_X86_ENCODE_H
#define NLFSR_LIB_KERNEL_BACKEND_X86_ENCODE_H

#include "kernel/compile/plan.h"

enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15 };

/* The registers that generated code keeps for itself. */
enum {
    FRAME_REGISTER = RDI,
    HISTORY_REGISTER = RSI,
    OUTPUTS_REGISTER = RDX,
    INPUTS_REGISTER = RCX,
    COUNT_REGISTER = R8
};

enum x86_file {
    FILE_GENERAL, /* 8 bytes */
    FILE_AVX2,    /* 32 bytes */
    FILE_AVX512   /* 8, 16, 32 or 64 bytes; 8 fill half a register */
};

enum x86_operation {
    X86_MOVE,  /* reg = rm */
    X86_STORE, /* rm = reg */
    X86_XOR,   /* reg = source ^ rm; on general registers, source is reg */
    X86_AND,
    X86_AND_NOT,  /* reg = ~source & rm; on general registers it needs BMI1 */
    X86_TERNARY,  /* reg = table(reg, source, rm) */
    X86_ALIGN,    /* reg = source:rm >> 64 * immediate */
    X86_ROTATE,   /* reg = rm, rotated right; needs BMI2 */
    X86_FUNNEL,   /* rm = reg:rm >> immediate */
    X86_SHIFT,    /* rm >>= immediate */
    X86_NOT,      /* rm = ~rm */
    X86_PREFETCH, /* rm */
    X86_ADD       /* reg += rm */
};

/* A register, or the memory at an offset from one. */
struct x86_operand {
    bool in_memory;
    uint8_t reg;
    int32_t offset;
};

struct x86_instruction {
    enum x86_operation operation;
    enum x86_file file;
    uint8_t bytes, immediate;
    uint8_t reg, source;
    struct x86_operand rm;
};

/* A failure sticks. */
struct assembler {
    ARRAY(uint8_t) code;
    ARRAY(size_t) exits; /* the ends of the jumps that wait for the epilogue's address */
    size_t loop;
    bool failed;
    nlfsr_error *error;
};

void nlfsr_x86_encode(struct assembler *assembler, struct x86_instruction instruction);

/* The loop round a plan. The function is void(struct frame *), in the System V convention. */
void nlfsr_x86_begin(struct assembler *assembler);
void nlfsr_x86_exit_point(struct assembler *assembler);
void nlfsr_x86_end(struct assembler *assembler, const struct plan *plan, bool used_vectors);

#endif
