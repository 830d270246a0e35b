/* The anchor of an overdrive: what it must remember in order to find any later state.
 *
 * With n bits, every state is a sum of some among the first n + 1. A signal's bits in those states
 * overlap, so they are one string, which has the signal's state at the anchor and then its next n
 * values. */
#ifndef NLFSR_LIB_KERNEL_RUN_OVERDRIVE_ANCHOR_H
#define NLFSR_LIB_KERNEL_RUN_OVERDRIVE_ANCHOR_H

#include "kernel/compile/connection.h"
#include "kernel/run/stream_gear.h"
#include "linear/jump.h"

struct anchor {
    struct modulus *modulus; /* The characteristic polynomial of the sequence of states. */
    struct buffer strings;   /* One for each signal, `pitch` bytes apart. */
    size_t pitch;
};

/* It must be freed even on failure. One that is all zero can be freed. */
bool nlfsr_anchor_init(struct anchor *anchor, const struct model *model,
                       const struct connection *connection, nlfsr_error *error);
void nlfsr_anchor_free(struct anchor *anchor);

/* Makes a state the anchor. It runs the gear, whose own state is lost. */
void nlfsr_anchor_record(struct anchor *anchor, const struct model *model, struct gear *gear,
                         const uint8_t *state);

/* Gives the state after so many bytes of output. */
void nlfsr_anchor_jump(const struct anchor *anchor, const struct model *model, uint64_t bytes,
                       uint8_t *state);

#endif
