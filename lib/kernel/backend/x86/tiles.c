/* Transposing a tile with AVX2 or AVX-512. */
#include "kernel/backend/x86/x86.h"

#ifdef HAVE_X86_VECTORS

#define TILE_FUNCTION avx2_tile
#define ATTRIBUTES    __attribute__((target("avx2")))
#define UNIT_WORDS    4
#define GATHER        AT(0), AT(1), AT(2), AT(3)
#include "kernel/backend/tile_template.h"

#define TILE_FUNCTION avx512_tile
#define ATTRIBUTES    __attribute__((target("avx512f")))
#define UNIT_WORDS    8
#define GATHER        AT(0), AT(1), AT(2), AT(3), AT(4), AT(5), AT(6), AT(7)
#include "kernel/backend/tile_template.h"

#endif

tile_function nlfsr_x86_fastest_tile(void)
{
#ifdef HAVE_X86_VECTORS
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f"))
        return avx512_tile;
    if (__builtin_cpu_supports("avx2"))
        return avx2_tile;
#endif
    return NULL;
}
