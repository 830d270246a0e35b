/* Extending a recurrence with AVX2. Long strings are bound by the second-level cache, so wider
 * vectors would gain little. */
#include "kernel/backend/x86/x86.h"

#ifdef HAVE_X86_VECTORS
#define ATTRIBUTES __attribute__((target("avx2")))
#define UNIT_BYTES 32
#include "kernel/backend/extend_template.h"
#endif

extend_function nlfsr_x86_fastest_extend(void)
{
#ifdef HAVE_X86_VECTORS
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2"))
        return extend;
#endif
    return NULL;
}
