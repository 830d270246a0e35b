/* The table of back ends. Nothing else outside the folders beneath this one includes from them. */
#include "kernel/backend/table.h"

#include "kernel/backend/aarch64/aarch64.h"
#include "kernel/backend/interpreter/portable.h"
#include "kernel/backend/x86/x86.h"

struct row {
    unsigned flag;
    const char *name;
    const struct backend *backend; /* NULL if this build lacks it. It keeps its name even so. */
    const struct row_loops *loops; /* For its vectors; NULL if the portable ones serve. */
};

/* The fastest comes first, and has the highest flag. */
static const struct row rows[] = {
    {.flag = NLFSR_BACKEND_JIT_AVX512,
     .name = "jit-avx512",
     .backend = X86_AVX512_BACKEND,
     .loops = X86_AVX512_ROW_LOOPS},
    {.flag = NLFSR_BACKEND_JIT_AVX2,
     .name = "jit-avx2",
     .backend = X86_AVX2_BACKEND,
     .loops = X86_AVX2_ROW_LOOPS},
    {.flag = NLFSR_BACKEND_JIT_NEON, .name = "jit-neon", .backend = AARCH64_BACKEND},
    {.flag = NLFSR_BACKEND_JIT_X64, .name = "jit-x64", .backend = X86_BASIC_BACKEND},
    {.flag = NLFSR_BACKEND_VECTOR,
     .name = "vector",
     .backend = X86_INTERPRETER_BACKEND,
     .loops = X86_AVX2_ROW_LOOPS},
    {.flag = NLFSR_BACKEND_PORTABLE, .name = "portable", .backend = &nlfsr_portable_backend},
};

static bool is_available(const struct row *row)
{
    if (!row->backend)
        return false;
    return !row->backend->is_available || row->backend->is_available();
}

unsigned nlfsr_backends(void)
{
    unsigned flags = 0;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (is_available(&rows[i]))
            flags |= rows[i].flag;
    return flags;
}

const char *nlfsr_backend_name(unsigned backend)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (rows[i].flag == backend)
            return rows[i].name;
    return NULL;
}

const struct backend *nlfsr_backend_tunings(unsigned flag)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (rows[i].flag == flag && is_available(&rows[i]))
            return rows[i].backend;
    return NULL;
}

static const struct backend *choose_tuning(const struct backend *first, const char *name)
{
    VERIFY(first);
    for (const struct backend *backend = first; name && backend; backend = backend->next_tuning)
        if (backend->tuning && strcmp(backend->tuning, name) == 0)
            return backend;

    const struct backend *backend = first;
    while (backend->next_tuning && !backend->is_suited())
        backend = backend->next_tuning;
    return backend;
}

static bool is_allowed(const struct row *row, unsigned flags)
{
    if ((flags & NLFSR_NO_JIT) && row->backend->generates_code)
        return false;

    /* Flags that name no back end allow them all. */
    unsigned named = flags & BACKEND_FLAGS & ~NLFSR_NO_JIT;
    return named == 0 || (named & row->flag) != 0;
}

static void refuse_flags(nlfsr_error *error)
{
    nlfsr_error_set(
        error, NLFSR_ERROR_UNAVAILABLE,
        "no back end that the flags allow is available in this build on this processor");
}

unsigned nlfsr_backend_try_each(struct backend_request request, backend_user build, void *object,
                                nlfsr_error *error)
{
    /* The caller's error must stay as it is if a later back end works. */
    nlfsr_error failure;
    refuse_flags(&failure);

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (!is_available(&rows[i]) || !is_allowed(&rows[i], request.flags))
            continue;
        if (build(object, choose_tuning(rows[i].backend, request.tuning), &failure))
            return rows[i].flag;
        if (failure.status != NLFSR_ERROR_UNAVAILABLE)
            break;
    }

    if (error)
        *error = failure;
    return 0;
}

const struct row_loops *nlfsr_backend_row_loops(unsigned flags, nlfsr_error *error)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (is_available(&rows[i]) && is_allowed(&rows[i], flags))
            return rows[i].loops ? rows[i].loops : &nlfsr_portable_row_loops;
    refuse_flags(error);
    return NULL;
}

tile_function nlfsr_fastest_tile(void)
{
    tile_function tile = nlfsr_x86_fastest_tile();
    return tile ? tile : nlfsr_portable_tile;
}

struct extender nlfsr_fastest_extender(size_t scale)
{
    struct extender extender = nlfsr_x86_fastest_extender(scale);
    return extender.extend ? extender : (struct extender){.extend = nlfsr_portable_extend};
}
