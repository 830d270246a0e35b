/* Loops over the bitsliced sequences of a short Fibonacci register, which take its taps as data.
 * They need no compiling, so they pay where a register runs for only some microseconds.
 *
 * A "row" is one vector of this processor, and has a bit for each lane. Row t holds the value s(t)
 * of every lane's sequence, so a state is so many successive rows, with x0 first. Rows lie side by
 * side and are aligned to their size. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_ROWS_H
#define NLFSR_LIB_KERNEL_BACKEND_ROWS_H

#include "register/feedback.h"

enum {
    MAX_ROW_WORDS = 8,

    /* Every count of rows below is a multiple of this. */
    ROWS_AT_ONCE = 8,

    /* find_runs() tells apart only such "groups" of so many successive rows. */
    GROUP_ROWS = 4,
    MAX_GROUPS = 64,

    /* It seeks runs of these lengths. The longest is so rare that no search needs more. */
    MIN_SOUGHT_ZEROS = 7,
    MAX_SOUGHT_ZEROS = 19,

    /* obeyed() first checks so many clocks, by which nearly every lane has failed. */
    MIN_OBEYED_CLOCKS = 12
};

/* A feedback in the form that the loops read. */
struct taps {
    size_t bits;
    size_t nearest; /* the least distance of a tap: x_i has the distance bits - i */
    size_t linear_count, product_count;
    uint8_t degrees[MAX_FEEDBACK_TERMS]; /* of each product */

    /* For each linear term and then each factor of each product, the words from x0 to its row. */
    uint16_t offsets[MAX_FEEDBACK_TERMS * MAX_FEEDBACK_BITS];
};

struct row_loops {
    size_t words; /* in a row */

    /* Computes `count` rows from the state before them. */
    void (*extend)(uint64_t *rows, size_t count, const struct taps *taps);

    /* Finds each run, of a 1 and then `zeros` zeros, that ends within `count` rows. So it also
     * reads `zeros` rows before those. There are at most MAX_GROUPS groups, and the result has a
     * bit for each in which a run ends. That group's row of `others` then has a 0 for just those
     * lanes. */
    uint64_t (*find_runs)(const uint64_t *rows, size_t count, size_t zeros, uint64_t *others);

    /* Tells whether any lane of `count` tables obeys the feedback. A table has a state and then
     * `clocks` more rows, which is a multiple of GROUP_ROWS and at least MIN_OBEYED_CLOCKS. */
    bool (*obeyed)(const uint64_t *tables, size_t count, size_t clocks, const struct taps *taps);
};

extern const struct row_loops nlfsr_portable_row_loops;

void nlfsr_taps_init(struct taps *taps, const struct feedback *feedback,
                     const struct row_loops *loops);

#endif
