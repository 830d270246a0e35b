/* Transposing a "tile": the output of 64 lanes over TILE_BITS clocks, from a word for each clock to
 * a string for each lane. This is the one job outside a plan that gains much from wide vectors, so
 * a processor's folder may have versions of its own.
 *
 * A square of 64 by 64 bits is transposed in six rounds, in any order. In the round for a distance
 * d, which is a power of two, each word i with bit d clear in its number is paired with word i + d.
 * The bits of the first whose places have bit d set change with those of the second d places
 * lower. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_TILE_H
#define NLFSR_LIB_KERNEL_BACKEND_TILE_H

#include "base/bits.h"

/* This makes a whole cache line of each string. */
enum { TILE_BITS = 512 };

/* Room to work in. It is left holding the bits, so the caller must wipe it. */
struct tile {
    _Alignas(64) uint64_t words[TILE_BITS];
};

/* The words lie `stride` words apart, and the strings `pitch` bytes apart. Word t becomes bit `t ^
 * flip` of each string, so a `flip` of 7 puts the most significant bit of each byte first. */
typedef void (*tile_function)(const uint64_t *words, size_t stride, uint8_t *bytes, size_t pitch,
                              size_t flip, struct tile *tile);

void nlfsr_portable_tile(const uint64_t *words, size_t stride, uint8_t *bytes, size_t pitch,
                         size_t flip, struct tile *tile);

/* One pair of one round, for words or for vectors of them. `mask` has the places with bit
 * `distance` clear. */
#define EXCHANGE(first, second, distance, mask)                                 \
    do {                                                                        \
        __typeof__(first) change = ((first) >> (distance) ^ (second)) & (mask); \
        (first) ^= change << (distance);                                        \
        (second) ^= change;                                                     \
    } while (0)

#endif
