/* Between bitsliced rows and one bit string a lane. */
#ifndef NLFSR_LIB_KERNEL_RUN_TRANSPOSE_H
#define NLFSR_LIB_KERNEL_RUN_TRANSPOSE_H

#include "base/bits.h"
#include "base/memory.h"

/* The most that is transposed at once: a whole cache line of each string. */
enum { TRANSPOSE_BITS = 512 };

struct rows {
    const uint64_t *words;
    size_t width;  /* the words of a row that are wanted */
    size_t stride; /* the words from one row to the next */
};

/* Room to work in. It is left holding the bits, for the caller to wipe. */
struct tile {
    _Alignas(64) uint64_t words[TRANSPOSE_BITS];
};

/* Lane l's string starts at `bytes + l * pitch`. */
void nlfsr_rows_to_strings(struct rows rows, size_t bits, uint8_t *bytes, size_t pitch,
                           bool msb_first, struct tile *scratch);

#endif
