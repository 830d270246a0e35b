/* The function around a plan's instructions: the loop of frame.h, in x86-64 code. Its type is
 * void(struct frame *), in the System V calling convention. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_X86_LOOP_H
#define NLFSR_LIB_KERNEL_BACKEND_X86_LOOP_H

#include "kernel/backend/x86/encode.h"
#include "kernel/compile/plan.h"

/* The registers that the loop keeps for itself. The frame arrives in the first. */
enum {
    FRAME_REGISTER = RDI,
    HISTORY_REGISTER = RSI,
    OUTPUTS_REGISTER = RDX,
    INPUTS_REGISTER = RCX,
    COUNT_REGISTER = R8
};

/* The body goes to `assembler`, between the calls that begin and end the loop. */
struct x86_loop {
    struct assembler assembler;
    bool uses_vectors; /* Whoever writes the body sets this. */
    size_t start;      /* Where in the code the body starts. */
    /* Where each jump out of the loop ends. Their destination is not known until the loop ends. */
    ARRAY(size_t) exits;
};

/* A failure of any of these sticks in the assembler. The loop must be freed in any case. */
void nlfsr_x86_loop_begin(struct x86_loop *loop, nlfsr_error *error);
void nlfsr_x86_loop_end_granule(struct x86_loop *loop);
void nlfsr_x86_loop_end(struct x86_loop *loop, const struct plan *plan);
void nlfsr_x86_loop_free(struct x86_loop *loop);

#endif
