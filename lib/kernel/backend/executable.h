/* Executable memory, for the back ends that generate machine code. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_EXECUTABLE_H
#define NLFSR_LIB_KERNEL_BACKEND_EXECUTABLE_H

#include "kernel/backend/backend.h"

/* `bytes` are a function of the type void(struct frame *). This copies them to executable memory,
 * and fills in the code's `run`, `release`, `memory` and `size`. If the system refuses, it fails
 * with NLFSR_ERROR_UNAVAILABLE, so that an interpreter takes over. */
bool nlfsr_install_code(struct code *code, const uint8_t *bytes, size_t size, nlfsr_error *error);

#endif
