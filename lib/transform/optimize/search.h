/* What the optimiser's searches share: a placement being built, one item at a time.
 *
 * The bits are bins, each holding a limited weight of terms. An item's `distance` belongs to the
 * best placement found so far, and `trial` to the one being built. */
#ifndef NLFSR_LIB_TRANSFORM_OPTIMIZE_SEARCH_H
#define NLFSR_LIB_TRANSFORM_OPTIMIZE_SEARCH_H

#include "transform/placement.h"

#define UNPLACED  UINT32_MAX
#define UNLIMITED (UINT32_MAX / 2)

/* Invariants: `load` and `blocked` are what the items placed in the trial make them. The best
 * placement keeps its heads far enough apart, from the time that a start has been found. */
struct search {
    struct placement *placement;
    uint32_t *weight, *trial; /* for each item */
    uint32_t *load;           /* for each bit: the weight there, its shifted-in bit included */
    uint32_t *blocked;        /* for each bit: the heads too near for it to become one */
    uint32_t capacity;
    uint64_t spent, stop, effort; /* the present search ends at `stop`, and all end at `effort` */
    uint64_t reported;            /* the part of `spent` that the meter has been told of */
    struct meter *meter;
    nlfsr_error *error;
};

static inline uint32_t bin_of(const struct search *search, size_t item, uint32_t distance)
{
    return search->placement->chains[search->placement->items[item].chain].top - distance;
}

static inline bool fits_at(const struct search *search, size_t item, uint32_t distance)
{
    uint32_t bin = bin_of(search, item, distance);
    return !search->blocked[bin] && search->load[bin] + search->weight[item] <= search->capacity;
}

/* Counts steps; false once the search must stop. */
bool nlfsr_search_spend(struct search *search, uint64_t steps);

/* Lets what follows use one part in `parts` of the effort that is left. */
void nlfsr_search_allow(struct search *search, unsigned parts);

/* Empties every bin. */
void nlfsr_search_reset(struct search *search);

void nlfsr_search_place(struct search *search, size_t item, uint32_t distance);
void nlfsr_search_remove(struct search *search, size_t item);

/* Makes the trial, which is complete, the best placement. */
void nlfsr_search_keep(struct search *search);

/* The weight in the fullest bin of the best placement. */
uint32_t nlfsr_search_heaviest(struct search *search);

/* Bin packing, for depth. */
struct packer;
struct packer *nlfsr_packer_new(struct search *search);
void nlfsr_packer_free(struct packer *packer);

/* Spreads the terms quickly. Keeps the result, and says so, if no bin is as heavy as `to_beat`. */
bool nlfsr_pack_greedily(struct packer *packer, uint32_t to_beat);

/* Looks for any placement with no bin over `capacity`, and keeps it. */
enum outcome nlfsr_pack(struct packer *packer, uint32_t capacity);

/* False proves that there is none. */
bool nlfsr_pack_may_fit(struct packer *packer, uint32_t capacity);

/* Makes the best placement read fewer variables, within the search's capacity. Gives their number,
 * and a lower bound on it. Fails only for want of memory. */
bool nlfsr_minimize_variables(struct search *search, nlfsr_optimum *optimum);

/* Checks that the best placement is as the invariants say. This overwrites the trial. */
void nlfsr_search_verify(struct search *search);

/* Runs the searches that the goal needs, and leaves the best that they find in the placement. Gives
 * its cost, and a lower bound over all that the placement ranges over. Fails with NLFSR_ERROR_FORM
 * if none of those meets the constraints, and NLFSR_ERROR_NOT_FOUND if it cannot tell. */
bool nlfsr_minimize(struct placement *placement, const nlfsr_search *wanted, uint64_t effort,
                    struct meter *meter, nlfsr_optimum *optimum);

#endif
