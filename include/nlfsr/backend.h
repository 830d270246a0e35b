/** @file
 * The ways to execute a register, and how to choose among them.
 *
 * Each back end is one flag bit. As flags for a new batch or
 * stream they name the back ends that it may use, and it takes the fastest that works. None of
 * them means any. All give the same results.
 */
#ifndef NLFSR_BACKEND_H
#define NLFSR_BACKEND_H

#include <nlfsr/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#define NLFSR_BACKEND_PORTABLE   0x0001U /**< An interpreter in plain C; always available. */
#define NLFSR_BACKEND_VECTOR     0x0004U /**< The interpreter on wider vectors: AVX2, on x86. */
#define NLFSR_BACKEND_JIT_X64    0x0010U /**< Generated x86-64 code, 64 bits wide. */
#define NLFSR_BACKEND_JIT_NEON   0x0020U /**< Generated AArch64 code. Since version 1.1. */
#define NLFSR_BACKEND_JIT_AVX2   0x0040U /**< Generated AVX2 code. */
#define NLFSR_BACKEND_JIT_AVX512 0x0100U /**< Generated AVX-512 code. */

/** A flag for a new batch or stream: never ask the system for executable memory. */
#define NLFSR_NO_JIT 0x100000U

/** Lists the back ends that this build can run on this processor.
 * The system may still refuse executable memory when a batch or stream is made.
 * @return Their flags, ORed. */
NLFSR_API unsigned nlfsr_backends(void);

/** Gives a back end's name.
 * @param backend One NLFSR_BACKEND flag.
 * @return A name such as "jit-avx2", or NULL if there is no such back end.
 * @ownership The string is static. */
NLFSR_API const char *nlfsr_backend_name(unsigned backend);

#ifdef __cplusplus
}
#endif

#endif
