/* Logic for a single stream, in which the bits of a word are successive clocks and not lanes.
 *
 * If the feedback reads no tap nearer than S clocks, then its next S values depend on the present
 * state alone, and the same gates can compute them all at once on words. Those S clocks are a
 * "step". A signal's "window" is a word of its last 64 values, with the newest in the top bit. Each
 * step makes a new window, by shifting S new values into the one before. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_WINDOW_H
#define NLFSR_LIB_KERNEL_COMPILE_WINDOW_H

#include "kernel/compile/logic.h"

enum { WINDOW_BITS = 64 };

/* The clocks in a step of this model: WINDOW_BITS, or from 1 to half of that. */
size_t nlfsr_choose_step(const struct model *model);

/* Rewrites the logic so that each of its clocks is a whole step. A signal's values become its
 * windows, and distances and lengths count steps. An input or an output has the step's values in
 * its low `step` bits, the first in bit 0, and its other bits are arbitrary. */
bool nlfsr_logic_widen(struct logic *logic, size_t step, nlfsr_error *error);

#endif
