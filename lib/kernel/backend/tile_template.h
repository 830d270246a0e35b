/* Transposes 64 lanes by TRANSPOSE_BITS bits. Included once for each instruction set: the includer
 * defines TILE (a name), TARGET (attributes), UNIT (the words in a register) and GATHER (an
 * initialiser of UNIT words, each AT(i)).
 *
 * Each element of a vector belongs to another 64 by 64 block, so the butterflies need no shuffles,
 * and a finished vector is a stretch of one lane's string. */

TARGET static void TILE(const uint64_t *words, size_t stride, uint8_t *bytes, size_t pitch,
                        size_t flip, struct tile *scratch)
{
    typedef uint64_t unit __attribute__((vector_size(8 * UNIT), may_alias));
    enum { PARTS = TRANSPOSE_BITS / 64 / UNIT };
    unit(*tile)[64] = (unit(*)[64])scratch->words;
    for (size_t part = 0; part < PARTS; part++) {
        const uint64_t *column = words + part * UNIT * 64 * stride;
#define AT(i) column[64 * stride * (i)]
#pragma GCC unroll 4
        for (size_t row = 0; row < 64; row++, column += stride)
            tile[part][row ^ flip] = (unit)GATHER;
#undef AT
        for (size_t high = 0; high < 64; high += 8) {
            unit v[8];
#pragma GCC unroll 8
            for (size_t low = 0; low < 8; low++)
                v[low] = tile[part][high + low];
            BUTTERFLIES(v, 1, 0x5555555555555555U, 0x3333333333333333U, 0x0f0f0f0f0f0f0f0fU);
#pragma GCC unroll 8
            for (size_t low = 0; low < 8; low++)
                tile[part][high + low] = v[low];
        }
    }
    for (size_t low = 0; low < 8; low++)
        for (size_t part = 0; part < PARTS; part++) {
            unit v[8];
#pragma GCC unroll 8
            for (size_t high = 0; high < 8; high++)
                v[high] = tile[part][8 * high + low];
            BUTTERFLIES(v, 8, 0x00ff00ff00ff00ffU, 0x0000ffff0000ffffU, 0x00000000ffffffffU);
            uint8_t *string = bytes + low * pitch + part * sizeof(unit);
#pragma GCC unroll 8
            for (size_t high = 0; high < 8; high++, string += 8 * pitch) {
                for (size_t i = 0; i < UNIT && little_endian(1) != 1; i++)
                    v[high][i] = little_endian(v[high][i]);
                memcpy(string, &v[high], sizeof(unit));
                /* The processor cannot follow this many strings at once by itself. */
                __builtin_prefetch(string + sizeof(unit) - 1 + TRANSPOSE_BITS / 8, 0, 2);
            }
        }
}

#undef TILE
#undef TARGET
#undef UNIT
#undef GATHER
