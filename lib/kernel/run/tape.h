/* A tape runs the lanes of one short Fibonacci register after another, and lets its user see their
 * sequences as the rows of rows.h. Unlike a batch it copies no output, and it compiles a register
 * only when asked to. It runs in "rounds":
 *
 *     uint64_t *state = nlfsr_tape_rewind(tape);      (the caller may now change the state)
 *     nlfsr_tape_run(tape, clocks);                   (so many more rows now follow the state) */
#ifndef NLFSR_LIB_KERNEL_RUN_TAPE_H
#define NLFSR_LIB_KERNEL_RUN_TAPE_H

#include "kernel/backend/rows.h"
#include "kernel/run/engine.h"

enum { MAX_ROUND = 512 };

/* All zero is a tape that can be freed.
 *
 * Invariant: `history` lies in `cells`, and its position is the length of the last round. */
struct tape {
    const struct row_loops *loops;
    unsigned backends; /* the flags for compiling */
    size_t bits;
    size_t longest_round; /* a multiple of ROWS_AT_ONCE, up to MAX_ROUND */

    bool is_compiled; /* whether the register runs on `engine`, or else from `taps` */
    struct engine engine;
    struct taps taps;

    struct buffer cells;
    struct history history;
};

/* `loops` are the ones for those flags. The tape must be freed even on failure. */
bool nlfsr_tape_init(struct tape *tape, size_t bits, const struct row_loops *loops,
                     unsigned backends, nlfsr_error *error);
void nlfsr_tape_free(struct tape *tape);

/* Changes the register, and leaves the state arbitrary. If `compile` is set, and a back end may
 * generate code for such rows, it is compiled. After a failure only another load may follow. */
bool nlfsr_tape_load(struct tape *tape, const struct feedback *feedback, bool compile,
                     nlfsr_error *error);

/* Forgets every row but those of the latest state, and returns the first of them. */
uint64_t *nlfsr_tape_rewind(struct tape *tape);

/* Runs a round, once after each rewinding. `clocks` is a multiple of ROWS_AT_ONCE. */
void nlfsr_tape_run(struct tape *tape, size_t clocks);

#endif
