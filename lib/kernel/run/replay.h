/* A "replay" runs one group of lanes from the start of the set-up to a given clock, again and
 * again, with one bit of a parameter flipped in between. That is the whole of the work of summing a
 * cube.
 *
 * Working out the first loads and the inputs anew would take about as long as Trivium's clocks do.
 * But strings are affine, so flipping a bit of a parameter always flips the same few of their
 * cells. A replay therefore "keeps" those cells from run to run, and flips them too. */
#ifndef NLFSR_LIB_KERNEL_RUN_REPLAY_H
#define NLFSR_LIB_KERNEL_RUN_REPLAY_H

#include "kernel/run/group_setup.h"

/* Each bit that can be flipped takes a lane of a word, while the kept cells are being traced. */
enum { MAX_FLIPPED_BITS = 63 };

struct flipped_cell {
    uint64_t *words;
};

/* All zero can be freed. */
struct replay {
    nlfsr_batch *batch; /* It has a single group. */
    struct group_runner runner;

    /* These are the set-up's steps, cut or lengthened so that their last clock gives the output.
     * The first `opening` of them are loads. */
    ARRAY(struct setup_step) steps;
    size_t opening;

    /* What the last few clocks compute has not yet reached the taps of the output. Only so many
     * clocks have to run, and the count goes down during a run. */
    size_t needed_clocks, clocks_left;

    /* The cells of the state after the opening loads, and then those of the inputs of the first
     * `kept_steps` steps. */
    struct buffer kept;
    size_t kept_cells, kept_steps;

    /* A short run may leave the history's first cells as they were. The state is then kept and
     * flipped there, and a run copies nothing. */
    bool runs_in_place;

    /* Flipping bit i flips the cells that `flipped` lists from `starts[i]` up to the next. */
    uint64_t *flippable[MAX_FLIPPED_BITS]; /* the bit's own cell */
    ARRAY(struct flipped_cell) flipped;
    size_t starts[MAX_FLIPPED_BITS + 1];

    struct buffer outputs;
};

/* The register must have a set-up. The replay must be freed even on failure, and may not be moved.
 */
bool nlfsr_replay_init(struct replay *replay, const nlfsr_register *reg, size_t clocks,
                       unsigned backends, nlfsr_error *error);
void nlfsr_replay_free(struct replay *replay);

/* Says which bits will be flipped. Call it once, before giving the parameters any value. */
bool nlfsr_replay_trace(struct replay *replay, size_t parameter, const size_t *bits, size_t count,
                        nlfsr_error *error);

/* Call this after writing to the cells of the parameters, which `runner` leads to. */
void nlfsr_replay_refresh(struct replay *replay);

/* Flips, in every lane, the bit that had this index among those that were traced. */
void nlfsr_replay_flip(const struct replay *replay, size_t index);

/* Returns the cell of the first output after the replay's clocks. It lasts until the next run. */
const uint64_t *nlfsr_replay_run(struct replay *replay);

#endif
