/* The inside of a batch. */
#ifndef NLFSR_LIB_KERNEL_RUN_BATCH_H
#define NLFSR_LIB_KERNEL_RUN_BATCH_H

#include "kernel/run/engine.h"

#include <nlfsr/batch.h>

/* Lanes that run together. Their state is kept in two ways, and converted only when need be.
 *
 * Invariant: at least one of the two is current. */
struct group {
    struct engine *engine;
    size_t first_word;
    uint64_t *rows; /* a cell for each of the caller's state bits */
    struct history history;
    bool rows_current, history_current;
};

/* The widest that fit come first, so any number of lanes needs at most three widths. */
enum { WIDTHS = 3 };

/* Invariants: the groups cover the words of a row once each, in order, the widest first. The slab
 * holds whole bytes of each lane, and no more than are transposed at once. */
struct nlfsr_batch {
    struct model model;
    size_t words; /* in a row: lanes / 64 */
    unsigned backend;
    struct engine engines[WIDTHS];
    struct group *groups;
    size_t group_count;
    struct buffer memory; /* the groups' rows and histories */
    struct buffer spare;  /* one group's rows, in the form that is run */
    struct buffer slab;   /* outputs on their way to byte strings */
    size_t slab_clocks;
};

void nlfsr_batch_verify(const nlfsr_batch *batch);

#endif
