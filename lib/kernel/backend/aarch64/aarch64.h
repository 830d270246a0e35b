/* What this folder offers to the table of back ends. The macro is NULL where it is not built. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_AARCH64_AARCH64_H
#define NLFSR_LIB_KERNEL_BACKEND_AARCH64_AARCH64_H

#include "kernel/backend/backend.h"

/* targets.c defines this. */
extern const struct backend nlfsr_aarch64_backend;

#if defined(NLFSR_JIT) && defined(__aarch64__)
#define AARCH64_BACKEND (&nlfsr_aarch64_backend)
#else
#define AARCH64_BACKEND NULL
#endif

#endif
