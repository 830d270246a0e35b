#include "transform/optimize/search.h"

bool nlfsr_search_spend(struct search *search, uint64_t steps)
{
    search->spent += steps;
    uint64_t unreported = search->spent - search->reported;
    search->reported = search->spent;
    return meter_advance(search->meter, unreported) && search->spent < search->stop;
}

void nlfsr_search_allow(struct search *search, unsigned parts)
{
    search->stop = search->spent + (search->effort - MIN(search->spent, search->effort)) / parts;
}

/* For k clocks a step, heads must be k bits apart. `change` is 1, or -1 to undo that. */
static void block_neighbours(struct search *search, const struct chain *chain, size_t head,
                             int change)
{
    size_t margin = search->placement->margin;
    size_t end = MIN(head + margin, chain_top(chain));
    for (size_t bit = head - MIN(margin, head - chain->start); bit <= end; bit++)
        search->blocked[bit] += bit == head ? 0 : (uint32_t)change;
    search->spent += margin;
}

void nlfsr_search_reset(struct search *search)
{
    const nlfsr_register *reg = search->placement->reg;
    for (size_t bit = 0; bit < reg->bits.count; bit++) {
        search->load[bit] = !is_top(reg, bit);
        search->blocked[bit] = 0;
    }
    for (size_t c = 0; c < reg->chains.count; c++)
        block_neighbours(search, &reg->chains.at[c], chain_top(&reg->chains.at[c]), 1);
    for (size_t i = 0; i < search->placement->item_count; i++)
        search->trial[i] = UNPLACED;
    search->spent += reg->bits.count + search->placement->item_count;
}

void nlfsr_search_place(struct search *search, size_t item, uint32_t distance)
{
    VERIFY(search->trial[item] == UNPLACED);
    uint32_t bin = bin_of(search, item, distance);
    if (search->placement->margin && distance && search->load[bin] == 1)
        block_neighbours(search, chain_of(search->placement->reg, bin), bin, 1);
    search->load[bin] += search->weight[item];
    search->trial[item] = distance;
}

void nlfsr_search_remove(struct search *search, size_t item)
{
    uint32_t bin = bin_of(search, item, search->trial[item]);
    search->load[bin] -= search->weight[item];
    if (search->placement->margin && search->trial[item] && search->load[bin] == 1)
        block_neighbours(search, chain_of(search->placement->reg, bin), bin, -1);
    search->trial[item] = UNPLACED;
}

void nlfsr_search_keep(struct search *search)
{
    for (size_t i = 0; i < search->placement->item_count; i++)
        search->placement->items[i].distance = search->trial[i];
}

uint32_t nlfsr_search_heaviest(struct search *search)
{
    nlfsr_search_reset(search);
    for (size_t i = 0; i < search->placement->item_count; i++)
        nlfsr_search_place(search, i, search->placement->items[i].distance);
    uint32_t heaviest = 0;
    for (size_t bit = 0; bit < search->placement->reg->bits.count; bit++)
        heaviest = MAX(heaviest, search->load[bit]);
    return heaviest;
}
