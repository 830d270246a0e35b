/* Compiling a plan to AArch64 code. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_AARCH64_LOWER_H
#define NLFSR_LIB_KERNEL_BACKEND_AARCH64_LOWER_H

#include "kernel/backend/backend.h"

/* The `compile` function of the back end. */
bool nlfsr_a64_compile(struct code *code, struct plan *plan, const struct target *target,
                       nlfsr_error *error);

#endif
