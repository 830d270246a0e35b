/* Disjoint sets of the numbers from 0, by union-find. A set is known by its "leader", which is its
 * lowest number. An array of "links" leads from each number to a lower one of its set, and from a
 * leader to itself. */
#ifndef NLFSR_LIB_BASE_SETS_H
#define NLFSR_LIB_BASE_SETS_H

#include "base/arithmetic.h"

/* Puts each number in a set of its own. */
static inline void start_sets(uint32_t *links, size_t count)
{
    for (uint32_t number = 0; number < count; number++)
        links[number] = number;
}

/* This shortens the path that it follows. */
static inline uint32_t find_leader(uint32_t *links, uint32_t number)
{
    while (links[number] != number) {
        links[number] = links[links[number]];
        number = links[number];
    }
    return number;
}

static inline void join_sets(uint32_t *links, uint32_t a, uint32_t b)
{
    a = find_leader(links, a);
    b = find_leader(links, b);
    links[MAX(a, b)] = MIN(a, b);
}

#endif
