/* From a plan to x86-64 instructions. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_X86_LOWER_H
#define NLFSR_LIB_KERNEL_BACKEND_X86_LOWER_H

#include "kernel/backend/backend.h"
#include "kernel/backend/x86/encode.h"

/* Assembles the whole function, and fills in the code's frame size and tally. */
bool nlfsr_lower(struct assembler *assembler, struct code *code, struct plan *plan,
                 const struct target *target);

#endif
