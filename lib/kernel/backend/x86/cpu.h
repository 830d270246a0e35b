/* Which x86 code this build has, and which of it this processor can run. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_X86_CPU_H
#define NLFSR_LIB_KERNEL_BACKEND_X86_CPU_H

#include <stdbool.h>

#if defined(NLFSR_JIT) && defined(__x86_64__)
#define HAVE_X86_JIT 1
#endif

/* This says that the C compiler may be asked for AVX code. Windows is left out, because there GCC
 * can spill AVX registers to a stack that it has not aligned for them. */
#if (defined(__x86_64__) || defined(__i386__)) && !defined(_WIN32)
#define HAVE_X86_VECTORS 1
#endif

#ifdef HAVE_X86_VECTORS

/* The compiler's run-time support also checks that the system saves the wide registers. */
static inline bool has_avx2_and_bmi(void)
{
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2");
}

static inline bool is_intel(void)
{
    __builtin_cpu_init();
    return __builtin_cpu_is("intel");
}

/* The extension VL gives the instructions of AVX-512 on narrower vectors too. */
static inline bool has_avx512(void)
{
    return has_avx2_and_bmi() && __builtin_cpu_supports("avx512f") &&
           __builtin_cpu_supports("avx512vl");
}

/* An older compiler refuses the names of the newer extensions. Its builds do without them. */
#if __GNUC__ >= 10 || (defined(__clang__) && __clang_major__ >= 14)
#define SUPPORTS_NEWER(extension) __builtin_cpu_supports(extension)
#else
#define SUPPORTS_NEWER(extension) false
#endif

/* The extension VBMI2 gives a funnel on vectors. */
static inline bool has_vector_funnel(void)
{
    return has_avx512() && SUPPORTS_NEWER("avx512vbmi2");
}

/* Few compilers know Zen 5 by name, but it is the first of AMD's cores with this extension. */
static inline bool is_zen5_or_later(void)
{
    return !is_intel() && SUPPORTS_NEWER("avx512vp2intersect");
}

#endif

#endif
