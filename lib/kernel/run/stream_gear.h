/* A gear: the engine that runs a stream with one length of step, and the state as that engine keeps
 * it. Each of the engine's clocks is a step of several of the register's. Its cell is one word, as
 * in compile/window.h, or else a vector, as in compile/braid.h.
 *
 * A run may stop within a step. That step is then computed with the inputs that have been given so
 * far, and zeros after them, which is right for the clocks so far. It is taken back at once, and is
 * computed again if more inputs come. Its windows stay in the history meanwhile, as the signals'
 * next cells. */
#ifndef NLFSR_LIB_KERNEL_RUN_STREAM_GEAR_H
#define NLFSR_LIB_KERNEL_RUN_STREAM_GEAR_H

#include "kernel/run/engine.h"

/* With 64 clocks a step in vector registers, each step waits for the one before, and waits longer
 * where the loop goes round and the windows pass through memory. So a loop that is this many times
 * longer is worth the time that it takes to make. */
enum { FULL_STEP_LENGTHENING = 2 };

/* Invariants: `step` is 64, or from 1 to 32, and `phase` is less than it. */
struct gear {
    struct engine engine;
    size_t step;  /* The clocks in a step. */
    size_t phase; /* The clocks of the present step that have been run. */

    struct history history;
    struct buffer history_cells;
};

/* The logic has been widened for the step. The gear must be freed even on failure. Freeing leaves
 * it all zero, and one that is all zero can be freed. */
bool nlfsr_gear_init(struct gear *gear, const struct logic *wide, size_t step,
                     const struct backend *backend, const struct target *target,
                     nlfsr_error *error);
void nlfsr_gear_free(struct gear *gear);

/* The same for a braid, whose step is 64. */
bool nlfsr_gear_init_braid(struct gear *gear, const struct logic *braid,
                           const struct backend *backend, nlfsr_error *error);

static inline bool is_braided(const struct gear *gear)
{
    return gear->engine.cell_words > 1;
}

/* The words of a buffer from which a state can be loaded, which reads a little beyond its end. */
static inline size_t loadable_words(const struct model *model)
{
    return divide_up(model->reg->bits.count, 64) + 1;
}

/* These set and get a state of the model that the gear was made for. */
void nlfsr_gear_load(struct gear *gear, const struct model *model, const uint8_t *state);
void nlfsr_gear_save(const struct gear *gear, const struct model *model, uint8_t *state);

/* The values that a signal took in the last whole step, in the low bits. */
uint64_t nlfsr_gear_newest_values(const struct gear *gear, size_t signal);

#endif
