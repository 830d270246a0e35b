/* This file lists a feedback's taps, for the loops of rows.h. */
#include "kernel/backend/rows.h"

void nlfsr_taps_init(struct taps *taps, const struct feedback *feedback,
                     const struct row_loops *loops)
{
    taps->bits = feedback->bits;
    taps->linear_count = 0;
    taps->product_count = 0;

    size_t count = 0;
    for (size_t i = 0; i < feedback->count; i++) {
        uint64_t term = feedback->terms[i];
        size_t first = count;
        for (uint64_t left = term; left; left &= left - 1)
            taps->offsets[count++] = (uint16_t)((size_t)__builtin_ctzll(left) * loops->words);
        if (is_product(term))
            taps->degrees[taps->product_count++] = (uint8_t)(count - first);
        else
            taps->linear_count++;
    }
    taps->nearest = feedback->bits - (size_t)(63 - __builtin_clzll(bits_read(feedback)));
}
