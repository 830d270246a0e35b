/* Middle taps: those that lie between two others, as x1 does between x0 and x2.
 *
 * In a block of four clocks, the vector of x1 is words 1 and 3 of x0's, and words 0 and 2 of x2's.
 * No word has to leave its half of the vector, so one quick instruction makes it. That spares an
 * unaligned load, which some processors count as two. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_MIDDLE_H
#define NLFSR_LIB_KERNEL_COMPILE_MIDDLE_H

#include "kernel/compile/geometry.h"
#include "kernel/compile/shape.h"

/* Tells for each gate whether it is a tap that should be made so. The cells are single words, and
 * the block is four of them. The caller frees the array. It is NULL for want of memory, which goes
 * to the circuit's error. */
bool *nlfsr_find_middle_taps(const struct circuit *circuit, const struct shape *shape,
                             const struct geometry *geometry);

#endif
