/* The order in which one shard goes through a space.
 *
 * The whole search has a "position" for each feedback. In the fixed order that is the feedback's
 * index, and a random order shuffles the indices. With K shards, each K successive positions are
 * dealt out one to a shard, and that deal is a "step". So a step's number is all that it takes to
 * find a shard's feedback, and all that a checkpoint needs in order to go on.
 *
 * Checkpoints hold steps, so nothing that this file computes may ever change. */
#ifndef NLFSR_LIB_SEARCH_ORDER_H
#define NLFSR_LIB_SEARCH_ORDER_H

#include "search/space.h"

/* Invariants: `shard` is less than `shard_count`, and a vast space has a random order. */
struct order {
    struct space space;
    uint32_t shard, shard_count;
    bool is_random;
    uint64_t seed;
};

static inline uint64_t step_count(const struct order *order)
{
    return (order->space.size + order->shard_count - 1) / order->shard_count;
}

/* Gives the shard's feedback at a step, and its reversal. Returns whether that is a candidate. In
 * the last step a shard may get no feedback at all. */
bool nlfsr_order_get(const struct order *order, uint64_t step, struct feedback *feedback,
                     struct feedback *reversal);

#endif
