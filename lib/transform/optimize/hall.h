/* This is a quick test that can prove that a trial cannot be completed. hall.c explains it. */
#ifndef NLFSR_LIB_TRANSFORM_OPTIMIZE_HALL_H
#define NLFSR_LIB_TRANSFORM_OPTIMIZE_HALL_H

#include "transform/optimize/search.h"

/* An item, with the greatest distance that it is allowed. */
struct deadline {
    uint32_t item;
    uint32_t most;
};

/* This is the test's working memory. */
struct hall {
    struct search *search;
    struct deadline *deadlines; /* the items, with each chain's sorted by rising `most` */
    uint32_t *room;             /* for each distance: the units that its bin can still take */
    uint32_t *next_open;        /* for each distance: itself if it has room, or else a later one */
};

/* Fails only for want of memory. It must be freed either way. */
bool nlfsr_hall_init(struct hall *hall, struct search *search);
void nlfsr_hall_free(struct hall *hall);

/* Tests the items of a chain that the trial has not placed, counting weight in multiples of `unit`.
 * `ranges` holds nlfsr_placement_range() for each item. False proves that they cannot all be placed
 * within the search's capacity, and true proves nothing. */
bool nlfsr_hall_holds(struct hall *hall, const struct placed_chain *chain,
                      const struct range *ranges, uint32_t unit);

#endif
