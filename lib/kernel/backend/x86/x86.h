/* What this folder offers to the table of back ends. Each macro is NULL where it is not built. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_X86_X86_H
#define NLFSR_LIB_KERNEL_BACKEND_X86_X86_H

#include "kernel/backend/backend.h"
#include "kernel/backend/extend.h"
#include "kernel/backend/rows.h"
#include "kernel/backend/tile.h"
#include "kernel/backend/x86/cpu.h"

/* targets.c defines these. */
#ifdef HAVE_X86_JIT
extern const struct backend nlfsr_x86_avx512_backend;
extern const struct backend nlfsr_x86_avx2_backend;
extern const struct backend nlfsr_x86_basic_backend;
#define X86_AVX512_BACKEND (&nlfsr_x86_avx512_backend)
#define X86_AVX2_BACKEND   (&nlfsr_x86_avx2_backend)
#define X86_BASIC_BACKEND  (&nlfsr_x86_basic_backend)
#else
#define X86_AVX512_BACKEND NULL
#define X86_AVX2_BACKEND   NULL
#define X86_BASIC_BACKEND  NULL
#endif

/* interpreter.c defines this. */
#ifdef HAVE_X86_VECTORS
extern const struct backend nlfsr_x86_interpreter_backend;
#define X86_INTERPRETER_BACKEND (&nlfsr_x86_interpreter_backend)
#else
#define X86_INTERPRETER_BACKEND NULL
#endif

/* rows_avx2.c and rows_avx512.c define these. */
#ifdef HAVE_X86_VECTORS
extern const struct row_loops nlfsr_x86_avx2_row_loops;
extern const struct row_loops nlfsr_x86_avx512_row_loops;
#define X86_AVX2_ROW_LOOPS   (&nlfsr_x86_avx2_row_loops)
#define X86_AVX512_ROW_LOOPS (&nlfsr_x86_avx512_row_loops)
#else
#define X86_AVX2_ROW_LOOPS   NULL
#define X86_AVX512_ROW_LOOPS NULL
#endif

/* These give a NULL function if this processor has nothing better than the portable one. */
tile_function nlfsr_x86_fastest_tile(void);
struct extender nlfsr_x86_fastest_extender(size_t scale);

#endif
