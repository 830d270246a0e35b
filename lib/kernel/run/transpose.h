/* Transposing rows, which have a bit for every lane, to a string of bits for each lane. */
#ifndef NLFSR_LIB_KERNEL_RUN_TRANSPOSE_H
#define NLFSR_LIB_KERNEL_RUN_TRANSPOSE_H

#include "base/memory.h"
#include "kernel/backend/tile.h"

struct rows {
    const uint64_t *words;
    size_t row_words; /* The words in a row. */
    size_t stride;    /* The words from one row to the next. */
};

/* Row t gives bit t of each string, for `bits` rows. Lane l's string starts at `bytes + l * pitch`.
 * The caller must wipe the tile afterwards. */
void nlfsr_rows_to_strings(struct rows rows, size_t bits, uint8_t *bytes, size_t pitch,
                           bool msb_first, struct tile *tile);

#endif
