/* What the optimiser's searches share: a placement being built, one item at a time.
 *
 * The bits are bins, each holding a limited weight of terms. An item's `distance` belongs to the
 * best placement found so far, and `trial` to the one being built. */
#ifndef NLFSR_LIB_TRANSFORM_SEARCH_H
#define NLFSR_LIB_TRANSFORM_SEARCH_H

#include "transform/placement.h"

#define UNPLACED  UINT32_MAX
#define UNLIMITED (UINT32_MAX / 2)

enum outcome { FOUND, IMPOSSIBLE, GAVE_UP };

struct search {
    struct placement placement;
    uint32_t *weight, *trial; /* for each item */
    uint32_t *load;           /* for each bit: the weight there, its shifted-in bit included */
    uint32_t *blocked;        /* for each bit: the heads too near for it to become one */
    uint32_t capacity;
    uint64_t spent, stop, effort; /* the present search ends at `stop`, and all end at `effort` */
    struct meter *meter;          /* its phase is this search, and follows `spent` */
    nlfsr_error *error;
};

static inline uint32_t bin_of(const struct search *search, size_t item, uint32_t distance)
{
    return search->placement.chains[search->placement.items[item].chain].top - distance;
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

/* Spreads the terms quickly, and keeps the result if it is lighter than the best. */
void nlfsr_pack_greedily(struct packer *packer);

/* Looks for any placement with no bin over `capacity`, and keeps it. */
enum outcome nlfsr_pack(struct packer *packer, uint32_t capacity);

/* False proves that there is none. */
bool nlfsr_pack_may_fit(struct packer *packer, uint32_t capacity);

/* Makes the best placement read fewer variables, within the search's capacity. Gives a lower bound
 * on their number. Fails only for want of memory. */
bool nlfsr_minimize_variables(struct search *search, size_t *lower_bound);

#endif
