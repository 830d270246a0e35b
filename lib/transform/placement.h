/* A Galois form, seen as how far each term of the Fibonacci form has moved down.
 *
 * A placement is valid if every chain has a terminal bit such that no term lands below its chain's,
 * and no variable lands below bit 0 or above its own chain's. */
#ifndef NLFSR_LIB_TRANSFORM_PLACEMENT_H
#define NLFSR_LIB_TRANSFORM_PLACEMENT_H

#include "transform/route.h"

struct item {
    struct term term;
    uint32_t chain;
    uint32_t reach;    /* the farthest that it could go before a variable falls off a chain */
    uint32_t distance; /* where it is placed */
};

/* What is known of a chain's terminal bit. */
struct terminal {
    uint32_t low, high; /* state bits */
    uint32_t top;
    uint32_t first, end; /* the chain's items, which are in the order of its top function's terms */
};

struct placement {
    const nlfsr_register *reg; /* in Fibonacci form */
    struct item *items;
    size_t item_count;
    struct terminal *chains;
    uint32_t margin; /* how far variables must stay below terminal bits: clocks a step, less one */
};

/* The distances from `least` to `most`; none if `least` is the greater. */
struct range {
    uint32_t least, most;
};

/* How far down a term of `bit` could go at all. */
size_t nlfsr_term_reach(const nlfsr_register *reg, size_t bit, struct term term);

/* Starts as the fully shifted form, each terminal bit being known to lie between the least that
 * works and the top. The placement must be freed even on failure. */
bool nlfsr_placement_init(struct placement *placement, const nlfsr_register *fibonacci,
                          const nlfsr_search *search, unsigned flags, nlfsr_error *error);
void nlfsr_placement_free(struct placement *placement);

/* The distances that what is known of the terminal bits leaves to an item. */
struct range nlfsr_placement_range(const struct placement *placement, const struct item *item);

/* Takes a route that is at the Fibonacci form down to this one. */
bool nlfsr_placement_follow(const struct placement *placement, struct route *route);

#endif
