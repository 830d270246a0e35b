/* Transposing a tile on any processor, with pairs of words as its vectors. */
#include "kernel/backend/tile.h"

#define TILE_FUNCTION transpose_pairs
#define ATTRIBUTES
#define UNIT_WORDS 2
#define GATHER     AT(0), AT(1)
#include "kernel/backend/tile_template.h"

void nlfsr_portable_tile(const uint64_t *words, size_t stride, uint8_t *bytes, size_t pitch,
                         size_t flip, struct tile *tile)
{
    transpose_pairs(words, stride, bytes, pitch, flip, tile);
}
