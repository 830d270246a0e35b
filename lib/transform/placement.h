/* A Galois form, seen as how far each term of the Fibonacci form has moved down.
 *
 * A placement is valid if every chain has a terminal bit such that no term lands below its chain's,
 * and no variable lands below bit 0 or above its own chain's. */
#ifndef NLFSR_LIB_TRANSFORM_PLACEMENT_H
#define NLFSR_LIB_TRANSFORM_PLACEMENT_H

#include "transform/map.h"

#include <nlfsr/transform.h>

/* How a search for a placement ended. Only IMPOSSIBLE proves anything about the others. */
enum outcome { FOUND, IMPOSSIBLE, GAVE_UP };

struct item {
    struct term term;
    uint32_t chain;
    uint32_t nearest;  /* the least distance that it may have, whatever the terminal bits */
    uint32_t reach;    /* the greatest */
    uint32_t distance; /* where it is placed */
};

/* What is known of a chain's terminal bit: it is a state bit from `low` to `high`. */
struct terminal {
    uint32_t low, high;
    uint32_t top;
    uint32_t first, end; /* the chain's items */
};

/* Invariants:
 * - Each item's distance lies from its `nearest` to its `reach`.
 * - The distances are valid, with terminal bits that lie within what is known of them. */
struct placement {
    const nlfsr_register *reg; /* gives the chains and the inputs */
    struct item *items;
    size_t item_count;
    struct terminal *chains;
    uint32_t margin; /* how far variables must stay below terminal bits: clocks a step, less one */
    nlfsr_anf **owned; /* the items' terms, unless they are those of `reg` */
    size_t owned_count;
};

/* The distances from `least` to `most`; none if `least` is the greater. */
struct range {
    uint32_t least, most;
};

static inline bool can_move(const struct item *item)
{
    return item->reach > item->nearest;
}

/* A terminal bit that may fall this far below what the outputs read is not bound by them at all. */
enum { NO_FALL = 0, ANY_FALL = 2 * NLFSR_MAX_BITS };

/* How far down a term of `bit` could go at all. */
size_t nlfsr_room_below(const nlfsr_register *reg, size_t bit, struct term term);

/* The shiftings of a Fibonacci form whose terminal bits lie at most `fall` bits below any bit that
 * an output reads. With a fall of 0 no output changes.
 *
 * It starts as the fully shifted form, each chain's items being in the order of its top function's
 * terms. It fails with NLFSR_ERROR_FORM if no shifting meets the search's constraints, and must be
 * freed even on failure. */
bool nlfsr_placement_init(struct placement *placement, const nlfsr_register *fibonacci,
                          const nlfsr_search *search, uint32_t fall, const struct work *work);

/* The same, for the shiftings of any shiftable register in which no term passes a bit that an
 * output reads. Those bits keep their values, so no output changes, even one that reads above a
 * terminal bit. This does not keep clocks a step. */
bool nlfsr_placement_init_between_outputs(struct placement *placement, const nlfsr_register *reg,
                                          const nlfsr_search *search, const struct work *work);

void nlfsr_placement_free(struct placement *placement);
void nlfsr_placement_verify(const struct placement *placement);

/* Raises the `low` of each terminal bit to the least that works when every distance is a multiple
 * of `spacing`. It gives up only if the job is cancelled. */
enum outcome nlfsr_placement_settle(struct placement *placement, uint32_t spacing,
                                    const struct work *work);

/* The distances that what is known of the terminal bits leaves to an item. */
struct range nlfsr_placement_range(const struct placement *placement, const struct item *item);

#endif
