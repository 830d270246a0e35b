/* A "packer" looks for a placement in which no bin's load exceeds a given capacity. The depth of a
 * form depends only on its greatest load, so this is how depth is minimised. search.h defines bins,
 * loads and trials. The exact search is in packing.c, and greedy.c has a quick one. */
#ifndef NLFSR_LIB_TRANSFORM_OPTIMIZE_PACKING_H
#define NLFSR_LIB_TRANSFORM_OPTIMIZE_PACKING_H

#include "transform/optimize/hall.h"

/* An item, with what decides how early it is packed. */
struct queued_item {
    uint32_t item;
    uint32_t weight;
    uint32_t most; /* the greatest distance that it is allowed */
    bool can_move;
};

/* Invariant: an item is placed in the trial only within its range, and the exact search places it
 * only where it fits. */
struct packer {
    struct search *search;
    struct queued_item *queue; /* the items, with each chain's in the order of packing */
    struct range *ranges; /* for each item: its distances, as the trial's terminal bits allow */
    struct hall hall;
    struct placed_chain *saved_chains; /* holds the chains while greedy.c changes their ranges */
    bool on_grid;                      /* the exact search is keeping to the grid */
};

/* The "grid" is the bins whose distances from the top are multiples of this spacing, which is the
 * number of clocks a step. Heads on the grid are always far enough apart. */
static inline uint32_t grid_spacing(const struct placement *placement)
{
    return placement->margin + 1;
}

/* Fails only for want of memory. The packer must be freed either way. */
bool nlfsr_packer_init(struct packer *packer, struct search *search);
void nlfsr_packer_free(struct packer *packer);

/* Starts a trial under the terminal bits' present ranges. It sets `ranges`, and places those items
 * that cannot move, if they fit. */
void nlfsr_packer_start_trial(struct packer *packer);

/* Tests Hall's condition alone, which is quick. False proves that no placement is within the
 * capacity, and true proves nothing. The search is left with this capacity. */
bool nlfsr_pack_may_fit(struct packer *packer, uint32_t capacity);

/* Looks for any placement that is within the capacity, and makes it the best placement. It gives up
 * after a share of the effort that is left. The search is left with this capacity. */
enum outcome nlfsr_pack(struct packer *packer, uint32_t capacity);

#endif
