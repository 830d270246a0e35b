/* This file checks the invariants of a search, for the verifying build. */
#include "transform/optimize/search.h"

void nlfsr_search_verify(struct search *search)
{
    const struct placement *placement = search->placement;
    nlfsr_placement_verify(placement);

    /* If every item fits as it is put back, no bin is too full and no two heads are too near. */
    nlfsr_search_reset(search);
    for (size_t i = 0; i < placement->item_count; i++) {
        VERIFY(fits_at(search, i, placement->items[i].distance));
        nlfsr_search_place(search, i, placement->items[i].distance);
    }
}
