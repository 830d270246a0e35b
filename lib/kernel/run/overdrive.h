/* Overdrive: making a linear stream's first output from that output's own past.
 *
 * The output obeys the recurrence of the connection polynomial c(x): see compile/connection.h. Over
 * GF(2), c(x)^2 = c(x^2), so it also obeys that recurrence with every distance doubled, and doubled
 * again. At a "scale" of K, each distance d has become a lag of d times K bytes. The next bytes are
 * then an XOR of a few earlier ones, with no shift, however near the taps and whatever the order of
 * the bits in a byte.
 *
 * A register of n bits needs the last n times K bytes for that. The gear makes the first few, which
 * are the "seed". The scale is then doubled as often as there are bytes enough.
 *
 * No state is kept meanwhile. It is found when it is wanted, by a jump from the state at which the
 * overdrive was engaged: see linear/jump.h. */
#ifndef NLFSR_LIB_KERNEL_RUN_OVERDRIVE_H
#define NLFSR_LIB_KERNEL_RUN_OVERDRIVE_H

#include "kernel/backend/extend.h"
#include "kernel/run/overdrive_anchor.h"

/* It is all zero for a stream that has none.
 *
 * Invariants while it is engaged: `served` is at most `made`, which is at most `capacity`, and at
 * least `bits` times `scale`. The last two, and `kept`, are multiples of STRETCH_BYTES. */
struct overdrive {
    bool is_engaged;
    size_t bits; /* Those of the register. */
    struct anchor anchor;
    uint64_t bytes_given; /* Since the anchor. */

    size_t scale, top_scale;
    size_t *lags; /* For the present scale. */
    size_t lag_count;
    uint64_t constant; /* As in struct lags. */
    extend_function extend;

    /* The latest output. When the buffer is full, the last `kept` bytes slide to its start. */
    struct buffer recent;
    size_t served, made, kept, capacity;
};

/* Leaves the overdrive all zero unless the model is linear and would gain. It must be freed even on
 * failure, which is only for want of memory. */
bool nlfsr_overdrive_init(struct overdrive *overdrive, const struct model *model,
                          nlfsr_error *error);
void nlfsr_overdrive_free(struct overdrive *overdrive);

static inline bool overdrive_exists(const struct overdrive *overdrive)
{
    return overdrive->bits > 0;
}

/* To engage an overdrive, record its anchor, write the first so many bytes of output from there to
 * `recent`, and call the second function. */
size_t nlfsr_overdrive_seed_size(const struct overdrive *overdrive);
void nlfsr_overdrive_engage(struct overdrive *overdrive);

/* Gives the next bytes of output. */
void nlfsr_overdrive_read(struct overdrive *overdrive, uint8_t *out, size_t size);

#endif
