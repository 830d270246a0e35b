/* The first step of every analysis of periods: making the register as small and as quick as the
 * question allows. Inputs are zero throughout.
 *
 * Bits that never read one another run independently, and the work grows with 2^bits. So the
 * register is split into such parts, whose answers are combined afterwards. Each part is put into
 * its Fibonacci form, once, so that no state need be mapped while it runs. */
#ifndef NLFSR_LIB_ANALYSIS_PARTS_H
#define NLFSR_LIB_ANALYSIS_PARTS_H

#include "transform/map.h"

/* Each part costs some setting up, so beyond this many they share. */
enum { MAX_PARTS = 64 };

struct part {
    nlfsr_register *reg; /* with no inputs, no state, and no output but its bit 0 */
    uint32_t *bits;      /* for each of its bits, that of the whole register */
    nlfsr_map *map;      /* from those bits' values to a state of `reg`; NULL if they are one */
    bool invertible;     /* known to be */
};

/* Invariant: each bit of the whole register is in one part, and the smaller parts come first. */
struct parts {
    struct part at[MAX_PARTS];
    size_t count;
};

/* The parts must be freed even on failure. */
bool nlfsr_parts_init(struct parts *parts, const nlfsr_register *reg, struct meter *meter);
void nlfsr_parts_free(struct parts *parts);

/* Gives the part's own state within a state of the whole. Fails only if the job is cancelled. */
bool nlfsr_part_take_state(const struct part *part, const uint8_t *whole, uint8_t *own,
                           struct meter *meter);

/* The reverse, which spoils `own`, and leaves the other bits of `whole` as they are. */
bool nlfsr_part_put_state(const struct part *part, uint8_t *own, uint8_t *whole,
                          struct meter *meter);

/* Sets the marks, which start as zero, of the bits on which the first output depends at any clock.
 * Gives how many they are. */
bool nlfsr_mark_output_cone(const nlfsr_register *reg, uint8_t *marks, size_t *count,
                            nlfsr_error *error);

#endif
