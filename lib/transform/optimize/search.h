/* This is the state that the optimiser's searches share. placement.h defines items, distances and
 * the margin, and cost.h defines weights.
 *
 * Each bit is a "bin". Its "load" is the weight of its function so far, and no load may exceed the
 * "capacity". A search builds a "trial" placement by putting items into bins one at a time and
 * taking them out again. The items' own distances are those of the best placement found so far, and
 * change only when a complete trial is kept.
 *
 * A "head" is a bit that is computed anew each clock: the top of a chain, or a bin with an item in
 * it. For k clocks a step, the heads of a chain must be at least k bits apart. So each head
 * "blocks" the bins that lie within the margin of it.
 *
 * Searches are limited by "effort", which is counted in steps and not in time, so that the result
 * is the same on every machine. Each operation counts a rough estimate of its own work. Those
 * estimates decide where a search stops, so changing one can change the forms that users get. */
#ifndef NLFSR_LIB_TRANSFORM_OPTIMIZE_SEARCH_H
#define NLFSR_LIB_TRANSFORM_OPTIMIZE_SEARCH_H

#include "transform/placement.h"

/* This is the distance, in the trial, of an item that is in no bin. */
#define UNPLACED UINT32_MAX

/* This capacity is more than any register can fill, and adding a weight to it cannot overflow. */
#define UNLIMITED (UINT32_MAX / 2)

/* Invariants:
 * - `load` and `blocked` are what the items placed in the trial make them. While packing.c keeps to
 *   a grid, it blocks the bins off the grid too.
 * - The best placement keeps its heads far enough apart, once minimize.c has found a start. */
struct search {
    struct placement *placement;
    uint32_t *weight;  /* for each item */
    uint32_t *trial;   /* for each item: its distance in the trial, or UNPLACED */
    uint32_t *load;    /* for each bit: the weight there, its shifted-in bit included */
    uint32_t *blocked; /* for each bit: the number of heads that block it */
    uint32_t capacity;
    uint64_t effort;     /* the steps that all the searches of this placement may take together */
    uint64_t spent;      /* the steps that they have taken */
    uint64_t stop;       /* the value of `spent` at which the present search must give up */
    uint64_t reported;   /* the part of `spent` that the meter has been told of */
    struct meter *meter; /* failures are reported through its error */
};

/* Gives the bit on which an item lands if it moves down by `distance`. */
static inline uint32_t bin_of(const struct search *search, size_t item, uint32_t distance)
{
    return search->placement->chains[search->placement->items[item].chain].top - distance;
}

/* Tells whether that bin can take the item now. The terminal bits are not considered. */
static inline bool fits_at(const struct search *search, size_t item, uint32_t distance)
{
    uint32_t bin = bin_of(search, item, distance);
    return !search->blocked[bin] && search->load[bin] + search->weight[item] <= search->capacity;
}

/* Sets up a search with unlimited capacity, weighing the items for gates or for look-up tables. It
 * also pins each constant term of the placement where it is allowed highest. This fails only for
 * want of memory, and the search must be freed either way. */
bool nlfsr_search_init(struct search *search, struct placement *placement, unsigned lut_inputs,
                       uint64_t effort, struct meter *meter);
void nlfsr_search_free(struct search *search);

/* Counts steps, and reports them to the meter with any that were added to `spent` directly. Gives
 * false once the present search must give up, or the job is cancelled. */
bool nlfsr_search_spend(struct search *search, uint64_t steps);

/* Lets the search that follows use one part in `parts` of the effort that is left. */
void nlfsr_search_allow(struct search *search, unsigned parts);

/* Starts a new trial, in which no item is placed. */
void nlfsr_search_reset(struct search *search);

/* These put an item into the trial and take it out. They do not check that it fits. */
void nlfsr_search_place(struct search *search, size_t item, uint32_t distance);
void nlfsr_search_remove(struct search *search, size_t item);

/* Makes the trial, which must be complete, the best placement. */
void nlfsr_search_keep(struct search *search);

/* Gives the greatest load of the best placement. This overwrites the trial, and counts steps. */
uint32_t nlfsr_search_heaviest(struct search *search);

/* Checks that the best placement is valid, is within the capacity, and keeps its heads apart. This
 * overwrites the trial. */
void nlfsr_search_verify(struct search *search);

#endif
