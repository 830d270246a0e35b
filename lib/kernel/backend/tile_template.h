/* A tile_function for one instruction set. A file includes this once for each, having defined:
 *
 *     TILE_FUNCTION   the name of the function;
 *     ATTRIBUTES      what allows it to use that instruction set, or nothing;
 *     UNIT_WORDS      the words in a "unit", which is what one vector register holds;
 *     GATHER          the list AT(0), AT(1) and so on, with an entry for each of those words.
 *
 * A tile is eight squares of 64 by 64 bits. Each word of a unit belongs to another square, so a
 * unit transposes several squares at once and no word ever changes its place within one. A finished
 * unit is a stretch of one lane's string. The squares that share their units are a "part" of the
 * tile. */
#include "kernel/backend/tile.h"

/* Does three of the six rounds on eight units, which stay in registers throughout. Their numbers in
 * the square are `distance` apart. */
#define THREE_ROUNDS(v, distance, mask_1, mask_2, mask_4) \
    do {                                                  \
        EXCHANGE((v)[0], (v)[1], distance, mask_1);       \
        EXCHANGE((v)[2], (v)[3], distance, mask_1);       \
        EXCHANGE((v)[4], (v)[5], distance, mask_1);       \
        EXCHANGE((v)[6], (v)[7], distance, mask_1);       \
        EXCHANGE((v)[0], (v)[2], 2 * (distance), mask_2); \
        EXCHANGE((v)[1], (v)[3], 2 * (distance), mask_2); \
        EXCHANGE((v)[4], (v)[6], 2 * (distance), mask_2); \
        EXCHANGE((v)[5], (v)[7], 2 * (distance), mask_2); \
        EXCHANGE((v)[0], (v)[4], 4 * (distance), mask_4); \
        EXCHANGE((v)[1], (v)[5], 4 * (distance), mask_4); \
        EXCHANGE((v)[2], (v)[6], 4 * (distance), mask_4); \
        EXCHANGE((v)[3], (v)[7], 4 * (distance), mask_4); \
    } while (0)

/* The word that square i of the part has in the present row. */
#define AT(i) row_words[64 * stride * (i)]

ATTRIBUTES static void TILE_FUNCTION(const uint64_t *words, size_t stride, uint8_t *bytes,
                                     size_t pitch, size_t flip, struct tile *tile)
{
    typedef uint64_t unit __attribute__((vector_size(8 * UNIT_WORDS), may_alias));
    enum { PARTS = TILE_BITS / 64 / UNIT_WORDS };
    unit(*parts)[64] = (unit(*)[64])tile->words;

    /* Gather each part, and do the rounds for the distances 1, 2 and 4. */
    for (size_t part = 0; part < PARTS; part++) {
        const uint64_t *row_words = words + part * UNIT_WORDS * 64 * stride;
#pragma GCC unroll 4
        for (size_t row = 0; row < 64; row++) {
            parts[part][row ^ flip] = (unit){GATHER};
            row_words += stride;
        }

        for (size_t first = 0; first < 64; first += 8) {
            unit v[8];
#pragma GCC unroll 8
            for (size_t i = 0; i < 8; i++)
                v[i] = parts[part][first + i];
            THREE_ROUNDS(v, 1, 0x5555555555555555U, 0x3333333333333333U, 0x0f0f0f0f0f0f0f0fU);
#pragma GCC unroll 8
            for (size_t i = 0; i < 8; i++)
                parts[part][first + i] = v[i];
        }
    }

    /* Do the rounds for 8, 16 and 32, which finish the lanes `first`, `first + 8` and so on. */
    for (size_t first = 0; first < 8; first++) {
        for (size_t part = 0; part < PARTS; part++) {
            unit v[8];
#pragma GCC unroll 8
            for (size_t i = 0; i < 8; i++)
                v[i] = parts[part][first + 8 * i];
            THREE_ROUNDS(v, 8, 0x00ff00ff00ff00ffU, 0x0000ffff0000ffffU, 0x00000000ffffffffU);

            uint8_t *string = bytes + first * pitch + part * sizeof(unit);
#pragma GCC unroll 8
            for (size_t i = 0; i < 8; i++) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
                for (size_t word = 0; word < UNIT_WORDS; word++)
                    v[i][word] = little_endian(v[i][word]);
#endif
                memcpy(string, &v[i], sizeof(unit));
                /* The processor cannot follow this many strings at once by itself, so we fetch what
                 * the next tile will write. */
                __builtin_prefetch(string + sizeof(unit) - 1 + TILE_BITS / 8, 0, 2);
                string += 8 * pitch;
            }
        }
    }
}

#undef THREE_ROUNDS
#undef AT
#undef TILE_FUNCTION
#undef ATTRIBUTES
#undef UNIT_WORDS
#undef GATHER
