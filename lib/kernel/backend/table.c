#include "kernel/backend/backend.h"

static bool always(void)
{
    return true;
}

#ifdef HAVE_X86
/* The compiler's run-time support also checks that the system saves the wide registers. */
static bool has_avx2(void)
{
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2");
}
#endif

#ifdef NLFSR_JIT
static bool has_avx512(void)
{
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl");
}
#endif

/* The fastest first. */
static const struct backend backends[] = {
#ifdef NLFSR_JIT
    {NLFSR_BACKEND_JIT_AVX512,
     "jit-avx512",
     {64, TERNARY_ANY, false, true},
     has_avx512,
     nlfsr_jit_compile},
    {NLFSR_BACKEND_JIT_AVX2,
     "jit-avx2",
     {32, TERNARY_NONE, false, true},
     has_avx2,
     nlfsr_jit_compile},
    {NLFSR_BACKEND_JIT_X64, "jit-x64", {8, TERNARY_NONE, false, false}, always, nlfsr_jit_compile},
#else
    {.flag = NLFSR_BACKEND_JIT_AVX512, .name = "jit-avx512"},
    {.flag = NLFSR_BACKEND_JIT_AVX2, .name = "jit-avx2"},
    {.flag = NLFSR_BACKEND_JIT_X64, .name = "jit-x64"},
#endif
#ifdef HAVE_X86
    {NLFSR_BACKEND_VECTOR,
     "vector",
     {128, TERNARY_SUMS, true, false},
     has_avx2,
     nlfsr_vector_compile},
#else
    {.flag = NLFSR_BACKEND_VECTOR, .name = "vector"},
#endif
    {NLFSR_BACKEND_PORTABLE,
     "portable",
     {128, TERNARY_SUMS, true, false},
     always,
     nlfsr_portable_compile},
};

unsigned nlfsr_backends(void)
{
    unsigned flags = 0;
    for (size_t i = 0; i < COUNT_OF(backends); i++)
        if (backends[i].available && backends[i].available())
            flags |= backends[i].flag;
    return flags;
}

const char *nlfsr_backend_name(unsigned backend)
{
    for (size_t i = 0; i < COUNT_OF(backends); i++)
        if (backends[i].flag == backend)
            return backends[i].name;
    return NULL;
}

bool nlfsr_backend_try_each(unsigned flags, backend_user build, void *object, nlfsr_error *error)
{
    unsigned named = flags & BACKEND_FLAGS & ~NLFSR_NO_JIT;
    unsigned allowed = nlfsr_backends() & (named ? named : ~0U);
    nlfsr_error failure;
    nlfsr_error_set(
        &failure, NLFSR_ERROR_UNAVAILABLE,
        "no back end that the flags allow is available in this build on this processor");
    for (size_t i = 0; i < COUNT_OF(backends) && failure.status == NLFSR_ERROR_UNAVAILABLE; i++) {
        const struct backend *backend = &backends[i];
        if (allowed & backend->flag && (backend->target.interpreted || !(flags & NLFSR_NO_JIT)) &&
            build(object, backend, &failure))
            return true;
    }
    return FAIL(error, failure.status, "%s", failure.message);
}
