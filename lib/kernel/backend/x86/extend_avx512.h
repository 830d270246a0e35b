/* An extend_function that needs AVX-512. It exists only in a build with HAVE_X86_VECTORS. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_X86_EXTEND_AVX512_H
#define NLFSR_LIB_KERNEL_BACKEND_X86_EXTEND_AVX512_H

#include "kernel/backend/extend.h"

void nlfsr_x86_extend_avx512(uint8_t *bytes, size_t size, struct lags lags);

#endif
