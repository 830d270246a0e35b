/* Transposes 64 lanes by TRANSPOSE_BITS bits. Included once for each instruction set: the includer
 * defines TILE (a name), TARGET (attributes), UNIT (the words in a register) and GATHER (an
 * initialiser of UNIT words, each AT(i)).
 *
 * Each element of a vector belongs to another 64 by 64 block, so the butterflies need no shuffles,
 * and a finished vector is a stretch of one lane's string. */

TARGET static void TILE(const uint64_t *words, size_t stride, uint8_t *bytes, size_t pitch,
                        size_t flip)
{
    typedef uint64_t unit __attribute__((vector_size(8 * UNIT)));
    enum { PARTS = TRANSPOSE_BITS / 64 / UNIT };
    unit tile[PARTS][64];
    for (size_t part = 0; part < PARTS; part++)
        for (size_t high = 0; high < 64; high += 8) {
            unit v[8];
#define AT(i) words[((part * UNIT + (i)) * 64 + high + (low ^ flip)) * stride]
#pragma GCC unroll 8
            for (size_t low = 0; low < 8; low++)
                v[low] = (unit)GATHER;
#undef AT
            BUTTERFLIES(v, 1, 0x5555555555555555U, 0x3333333333333333U, 0x0f0f0f0f0f0f0f0fU);
#pragma GCC unroll 8
            for (size_t low = 0; low < 8; low++)
                tile[part][high + low] = v[low];
        }
    for (size_t low = 0; low < 8; low++)
        for (size_t part = 0; part < PARTS; part++) {
            unit v[8];
#pragma GCC unroll 8
            for (size_t high = 0; high < 8; high++)
                v[high] = tile[part][8 * high + low];
            BUTTERFLIES(v, 8, 0x00ff00ff00ff00ffU, 0x0000ffff0000ffffU, 0x00000000ffffffffU);
#pragma GCC unroll 8
            for (size_t high = 0; high < 8; high++) {
                for (size_t i = 0; i < UNIT && little_endian(1) != 1; i++)
                    v[high][i] = little_endian(v[high][i]);
                memcpy(bytes + (8 * high + low) * pitch + part * sizeof(unit), &v[high],
                       sizeof(unit));
            }
        }
    nlfsr_wipe(tile, sizeof tile);
}

#undef TILE
#undef TARGET
#undef UNIT
#undef GATHER
