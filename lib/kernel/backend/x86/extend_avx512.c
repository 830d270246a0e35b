/* Extending a recurrence with AVX-512, in which a stretch is one vector. */
#include "kernel/backend/x86/extend_avx512.h"

#include "kernel/backend/x86/cpu.h"

#ifdef HAVE_X86_VECTORS
#define ATTRIBUTES __attribute__((target("avx512f")))
#define UNIT_BYTES 64
#include "kernel/backend/extend_template.h"

void nlfsr_x86_extend_avx512(uint8_t *bytes, size_t size, struct lags lags)
{
    extend(bytes, size, lags);
}
#endif
