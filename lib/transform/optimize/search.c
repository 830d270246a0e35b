/* This file keeps the trial placement, the loads of the bins, and the count of effort. */
#include "transform/optimize/search.h"

#include "transform/cost.h"

/* An empty bin below the top of a chain has this load, which is that of its shifted-in bit. At the
 * top the load starts at 0, because there every term is an item. */
enum { SHIFT_WEIGHT = 1 };

bool nlfsr_search_init(struct search *search, struct placement *placement, unsigned lut_inputs,
                       uint64_t effort, struct meter *meter)
{
    *search = (struct search){
        .placement = placement, .capacity = UNLIMITED, .effort = effort, .meter = meter};
    size_t bits = placement->reg->bits.count;
    if (!ALLOCATE(search->weight, placement->item_count, meter->error) ||
        !ALLOCATE(search->trial, placement->item_count, meter->error) ||
        !ALLOCATE(search->load, bits, meter->error) ||
        !ALLOCATE(search->blocked, bits, meter->error))
        return false;

    for (size_t i = 0; i < placement->item_count; i++) {
        struct item *item = &placement->items[i];
        search->weight[i] = term_weight(item->term.degree, lut_inputs);

        /* The constant costs nothing wherever it is, and moving it could only make another head. */
        if (item->term.degree == 0) {
            item->allowed.most = item->allowed.least;
            item->distance = item->allowed.least;
        }
    }
    return true;
}

void nlfsr_search_free(struct search *search)
{
    free(search->weight);
    free(search->trial);
    free(search->load);
    free(search->blocked);
}

bool nlfsr_search_spend(struct search *search, uint64_t steps)
{
    search->spent += steps;
    uint64_t unreported = search->spent - search->reported;
    search->reported = search->spent;
    if (!meter_advance(search->meter, unreported))
        return false;
    return search->spent < search->stop;
}

void nlfsr_search_allow(struct search *search, unsigned parts)
{
    uint64_t left = search->effort - MIN(search->spent, search->effort);
    search->stop = search->spent + left / parts;
}

enum blocking { BLOCK = 1, UNBLOCK = -1 };

/* Counts a new head against the other bins of its chain within the margin, or takes that back. */
static void count_head(struct search *search, size_t head, enum blocking change)
{
    const struct chain *chain = chain_of(search->placement->reg, head);
    size_t margin = search->placement->margin;
    size_t lowest = head - MIN(margin, head - chain->start);
    size_t highest = MIN(head + margin, chain_top(chain));
    for (size_t bit = lowest; bit <= highest; bit++)
        if (bit != head)
            search->blocked[bit] += (uint32_t)change;
    search->spent += margin;
}

void nlfsr_search_reset(struct search *search)
{
    const nlfsr_register *reg = search->placement->reg;
    for (size_t bit = 0; bit < reg->bits.count; bit++) {
        search->load[bit] = SHIFT_WEIGHT;
        search->blocked[bit] = 0;
    }
    for (size_t c = 0; c < reg->chains.count; c++) {
        size_t top = chain_top(&reg->chains.at[c]);
        search->load[top] = 0;
        count_head(search, top, BLOCK);
    }

    for (size_t i = 0; i < search->placement->item_count; i++)
        search->trial[i] = UNPLACED;
    search->spent += reg->bits.count + search->placement->item_count;
}

/* Tells whether a bin, `distance` bits below the top, is no head. The top always is one. */
static bool only_shifts(const struct search *search, uint32_t bin, uint32_t distance)
{
    return distance > 0 && search->load[bin] == SHIFT_WEIGHT;
}

void nlfsr_search_place(struct search *search, size_t item, uint32_t distance)
{
    VERIFY(search->trial[item] == UNPLACED);
    uint32_t bin = bin_of(search, item, distance);
    if (search->placement->margin > 0 && only_shifts(search, bin, distance))
        count_head(search, bin, BLOCK);
    search->load[bin] += search->weight[item];
    search->trial[item] = distance;
}

void nlfsr_search_remove(struct search *search, size_t item)
{
    uint32_t distance = search->trial[item];
    uint32_t bin = bin_of(search, item, distance);
    search->load[bin] -= search->weight[item];
    if (search->placement->margin > 0 && only_shifts(search, bin, distance))
        count_head(search, bin, UNBLOCK);
    search->trial[item] = UNPLACED;
}

void nlfsr_search_keep(struct search *search)
{
    for (size_t i = 0; i < search->placement->item_count; i++)
        search->placement->items[i].distance = search->trial[i];
}

uint32_t nlfsr_search_heaviest(struct search *search)
{
    const struct placement *placement = search->placement;
    nlfsr_search_reset(search);
    for (size_t i = 0; i < placement->item_count; i++)
        nlfsr_search_place(search, i, placement->items[i].distance);

    uint32_t heaviest = 0;
    for (size_t bit = 0; bit < placement->reg->bits.count; bit++)
        heaviest = MAX(heaviest, search->load[bit]);
    return heaviest;
}
