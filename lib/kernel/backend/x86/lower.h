/* Compiling a plan to x86-64 code. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_X86_LOWER_H
#define NLFSR_LIB_KERNEL_BACKEND_X86_LOWER_H

#include "kernel/backend/backend.h"
#include "kernel/backend/x86/encode.h"

/* What the `instruction_set` of an x86 target points at. */
struct x86_extensions {
    /* BMI1 and BMI2 give general registers an AND_NOT, and a rotation that spares its operand. */
    bool bmi;
    enum x86_file vector_file; /* How vectors are encoded, if the target has any. */
};

/* The `compile` function of all three back ends. */
bool nlfsr_x86_compile(struct code *code, struct plan *plan, const struct target *target,
                       nlfsr_error *error);

#endif
