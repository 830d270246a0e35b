/* The terms of a model that is to be braided, as products of taps, and in the order in which they
 * are dealt out to the words of vectors. See braid.h. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_BRAID_TERMS_H
#define NLFSR_LIB_KERNEL_COMPILE_BRAID_TERMS_H

#include "kernel/compile/model.h"

/* A term is computed in a word of its "home", which is the signal of its first tap. Its value then
 * has to reach the words of the signals that add it. The "turn" from one signal to another is the
 * difference of their numbers, modulo the number of signals.
 *
 * A "route" has bit k set if the term is added to the signal k turns from its home. After a bit for
 * each turn come bits for the outputs. Terms with the same route can be summed before they move. */
struct braid_term {
    struct term term; /* The constant 1 has no taps, and its home is signal 0. */
    uint32_t home;
    uint32_t route;
};

enum { MAX_ROUTE_BITS = 32 };

/* Invariant: the terms are all different, and sorted by route. Within a route, those of a higher
 * degree come first, so that the terms that share a vector have about as many factors. */
struct braid_terms {
    ARRAY(struct braid_term) list;
};

/* The model has at most MAX_ROUTE_BITS roots. The caller frees the list, even on failure. */
bool nlfsr_braid_terms_list(struct braid_terms *terms, const struct model *model,
                            nlfsr_error *error);

#endif
