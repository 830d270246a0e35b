/* The "space" of a search: every feedback with so many terms of each degree.
 *
 * A term is a subset of the bits 1 to n - 1, and has a rank among those of its degree (subsets.h).
 * A feedback's terms of one degree are a subset of those ranks, which has a rank in turn. These are
 * the digits of the feedback's "index", with the linear terms as the least significant. So of two
 * feedbacks, the first is the one that is less in the last term where they differ.
 *
 * Checkpoints hold places in this order, so it may never change. */
#ifndef NLFSR_LIB_SEARCH_SPACE_H
#define NLFSR_LIB_SEARCH_SPACE_H

#include "search/subsets.h"

/* A larger space is "vast": its feedbacks have no indices, and can only be drawn at random. */
#define MAX_SPACE_SIZE (UINT64_C(1) << 62)

/* The terms of one degree. x0 is in every feedback, and is not counted here. */
struct degree {
    size_t chosen;      /* in a feedback */
    uint64_t available; /* to choose from */
    uint64_t choices;   /* C(available, chosen), or UINT64_MAX if that is greater */
};

struct space {
    size_t bits;
    size_t top_degree;                        /* the greatest that has a term, and at least 1 */
    struct degree degrees[MAX_FEEDBACK_BITS]; /* from 1 to `top_degree` */
    bool is_vast;
    uint64_t size;       /* the feedbacks; MAX_SPACE_SIZE if it is vast */
    uint64_t candidates; /* the pairs of reversals; 0 if it is vast */
    struct binomials binomials;
};

/* Checks the arguments as nlfsr_finder_new() takes them. A space needs no freeing. */
bool nlfsr_space_init(struct space *space, size_t bits, const size_t *terms, size_t count,
                      nlfsr_error *error);

/* Gives the feedback with this index, in a space that is not vast. */
void nlfsr_space_get(const struct space *space, uint64_t index, struct feedback *feedback);

/* Appends the terms of one degree, from their ranks in rising order. */
void nlfsr_space_append(const struct space *space, size_t degree, const uint64_t *ranks,
                        struct feedback *feedback);

/* Tells whether a feedback is a candidate: whether its reversal does not come before it. */
bool nlfsr_is_candidate(const struct feedback *feedback, const struct feedback *reversal);

#endif
