/* This file packs the items greedily. It fixes each terminal bit as low as it can be, which gives
 * the most bins. It then takes the items in the packer's order, heaviest first, and puts each into
 * the lightest bin of its range. It uses only the bins on the grid, so the heads keep apart by
 * themselves. Without a margin, every bin is on the grid. */
#include "transform/optimize/greedy.h"

/* An item looks at no more bins than this, so that the packing stays linear in the items. */
enum { MAX_SAMPLES = 64 };

/* Gives the distance of the lightest bin on the grid that is in the item's range. If there are too
 * many, it looks at the lowest bin and at a pseudo-random sample. */
static uint32_t lightest_bin(const struct search *search, uint32_t item, struct range range)
{
    uint32_t spacing = grid_spacing(search->placement);
    uint32_t first = (uint32_t)divide_up(range.least, spacing);
    uint32_t last = range.most / spacing;
    VERIFY(first <= last);
    uint32_t choices = last - first + 1;

    uint32_t best = last * spacing;
    for (uint32_t i = 0; i < MIN(choices, MAX_SAMPLES); i++) {
        uint32_t choice = i;
        if (choices > MAX_SAMPLES)
            choice = (uint32_t)(hash_mix(item, (uint64_t)i << 32) % choices);
        uint32_t distance = (first + choice) * spacing;
        if (search->load[bin_of(search, item, distance)] < search->load[bin_of(search, item, best)])
            best = distance;
    }
    return best;
}

/* Builds a complete trial, and gives the greatest load of a bin that has an item. */
static uint32_t spread_items(struct packer *packer)
{
    struct search *search = packer->search;
    nlfsr_packer_start_trial(packer);

    uint32_t heaviest = 0;
    for (size_t i = 0; i < search->placement->item_count; i++) {
        uint32_t item = packer->queue[i].item;
        if (search->trial[item] == UNPLACED)
            nlfsr_search_place(search, item, lightest_bin(search, item, packer->ranges[item]));
        heaviest = MAX(heaviest, search->load[bin_of(search, item, search->trial[item])]);
    }
    return heaviest;
}

/* Narrows each terminal bit's range to the least bit that leaves every item a bin on the grid. */
static bool fix_lowest_terminals(struct search *search)
{
    struct placement *placement = search->placement;
    struct work work = metered_work(search->meter, SIZE_MAX);
    if (nlfsr_placement_raise_terminals(placement, grid_spacing(placement), &work) != FOUND)
        return false;

    for (size_t c = 0; c < placement->reg->chains.count; c++)
        placement->chains[c].terminal.most = placement->chains[c].terminal.least;
    return true;
}

bool nlfsr_pack_greedily(struct packer *packer, uint32_t to_beat)
{
    struct search *search = packer->search;
    struct placement *placement = search->placement;

    /* The searches that follow need the terminal bits' whole ranges again. */
    size_t size = placement->reg->chains.count * sizeof *placement->chains;
    memcpy(packer->saved_chains, placement->chains, size);
    uint32_t heaviest = UINT32_MAX;
    if (fix_lowest_terminals(search))
        heaviest = spread_items(packer);
    memcpy(placement->chains, packer->saved_chains, size);

    if (heaviest >= to_beat)
        return false;
    nlfsr_search_keep(search);
    return true;
}
