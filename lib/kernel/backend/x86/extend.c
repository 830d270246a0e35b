/* Extending a recurrence with AVX2, and choosing between that and AVX-512. */
#include "kernel/backend/x86/extend_avx512.h"
#include "kernel/backend/x86/x86.h"

#ifdef HAVE_X86_VECTORS
#define ATTRIBUTES __attribute__((target("avx2")))
#define UNIT_BYTES 32
#include "kernel/backend/extend_template.h"
#endif

struct extender nlfsr_x86_fastest_extender(size_t scale)
{
#ifdef HAVE_X86_VECTORS
    /* A load of 64 bytes that lies across two recent stores would lose more than it gains. */
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f") && scale % STRETCH_BYTES == 0)
        return (struct extender){.extend = nlfsr_x86_extend_avx512,
                                 .unhurried_lag = 6 * (size_t)STRETCH_BYTES};
    if (__builtin_cpu_supports("avx2"))
        return (struct extender){.extend = extend};
#endif
    (void)scale;
    return (struct extender){0};
}
