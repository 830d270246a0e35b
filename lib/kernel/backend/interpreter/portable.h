/* The back end that every build has, and every processor can run. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_INTERPRETER_PORTABLE_H
#define NLFSR_LIB_KERNEL_BACKEND_INTERPRETER_PORTABLE_H

#include "kernel/backend/backend.h"

extern const struct backend nlfsr_portable_backend;

#endif
