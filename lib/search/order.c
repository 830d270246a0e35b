/* This file deals positions to shards, and shuffles or draws feedbacks for a random order. */
#include "search/order.h"

#include "base/bits.h"

/* A random word for each pair of a key and a counter. This is the output function of SplitMix64.
 * hash_mix() would not do, since it is free to change. */
static uint64_t random_word(uint64_t key, uint64_t counter)
{
    uint64_t word = key + (counter + 1) * 0x9e3779b97f4a7c15U;
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9U;
    word = (word ^ word >> 27) * 0x94d049bb133111ebU;
    return word ^ word >> 31;
}

/* Each deal starts at a random shard. Otherwise, if the shards divided the choices of linear terms,
 * each would always get the same choices, and some of those need much more work than others. */
static uint64_t position_at(const struct order *order, uint64_t step)
{
    uint64_t count = order->shard_count;
    return step * count + (order->shard + (random_word(0, step) >> 32)) % count;
}

/* A Feistel network permutes the numbers of 2 * `half_bits` bits, whatever its round function. */
static uint64_t permute(uint64_t number, unsigned half_bits, uint64_t seed)
{
    enum { ROUNDS = 6 };
    uint64_t mask = low_mask(half_bits);
    uint64_t high = number >> half_bits;
    uint64_t low = number & mask;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t mixed = high ^ (random_word(random_word(seed, round), low) & mask);
        high = low;
        low = mixed;
    }
    return high << half_bits | low;
}

/* Following a permutation's cycle until it is back among the indices permutes those alone. */
static uint64_t shuffle(const struct order *order, uint64_t position)
{
    unsigned half_bits = log_up(order->space.size, 4);
    uint64_t index = position;
    do
        index = permute(index, half_bits, order->seed);
    while (index >= order->space.size);
    return index;
}

/* Adds a rank to a rising list, or returns false if it is there already. */
static bool insert_rank(uint64_t *ranks, size_t count, uint64_t rank)
{
    size_t place = 0;
    while (place < count && ranks[place] < rank)
        place++;
    if (place < count && ranks[place] == rank)
        return false;
    memmove(ranks + place + 1, ranks + place, (count - place) * sizeof *ranks);
    ranks[place] = rank;
    return true;
}

static void draw_feedback(const struct order *order, uint64_t position, struct feedback *feedback)
{
    const struct space *space = &order->space;
    uint64_t key = random_word(random_word(order->seed, 0), position);
    uint64_t draws = 0;
    feedback->bits = space->bits;
    feedback->count = 0;
    for (size_t degree = 1; degree <= space->top_degree; degree++) {
        const struct degree *of_degree = &space->degrees[degree];
        uint64_t ranks[MAX_FEEDBACK_TERMS];
        for (size_t count = 0; count < of_degree->chosen;)
            if (insert_rank(ranks, count, random_word(key, draws++) % of_degree->available))
                count++;
        nlfsr_space_append(space, degree, ranks, feedback);
    }
}

bool nlfsr_order_get(const struct order *order, uint64_t step, struct feedback *feedback,
                     struct feedback *reversal)
{
    uint64_t position = position_at(order, step);
    if (position >= order->space.size)
        return false;

    if (order->space.is_vast)
        draw_feedback(order, position, feedback);
    else if (order->is_random)
        nlfsr_space_get(&order->space, shuffle(order, position), feedback);
    else
        nlfsr_space_get(&order->space, position, feedback);
    nlfsr_feedback_reverse(reversal, feedback);
    return nlfsr_is_candidate(feedback, reversal);
}
