/* Bin packing in which each item has a range of bins, and the ranges depend on the terminal bits.
 *
 * The terminal bits are found by halving their intervals. Once they are fixed the chains are
 * independent, and each is packed by backtracking. Both searches prune by Hall's condition. */
#include "transform/optimize/search.h"

/* Beyond this many chains the halving is hopeless, and its recursion deep. */
enum { MAX_SEARCHED_CHAINS = 64 };

/* Invariant: an item is placed in the trial only within its range, and where it fits. */
struct packer {
    struct search *search;
    struct range *ranges; /* for each item, under the present terminal bits */
    uint64_t *by_reach;   /* sort keys with an item in their low half; each chain's lie together */
    uint64_t *by_weight;
    uint32_t *room, *next_open; /* for each distance, in the relaxation */
    struct terminal *saved;     /* for each chain, while the greedy packing narrows it */
    bool on_grid;               /* use only the bits a whole number of steps below the top */
};

static void sort_items(struct packer *packer)
{
    const struct placement *placement = packer->search->placement;
    for (size_t i = 0; i < placement->item_count; i++) {
        /* Those that cannot move come first, then the heavy, and of those the least mobile. */
        uint64_t reach = placement->items[i].reach;
        uint64_t lightness =
            can_move(&placement->items[i]) ? 0xffff - MIN(packer->search->weight[i], 0xfffe) : 0;
        packer->by_reach[i] = reach << 32 | i;
        packer->by_weight[i] = lightness << 48 | reach << 32 | i;
    }
    for (size_t c = 0; c < placement->reg->chains.count; c++) {
        const struct terminal *chain = &placement->chains[c];
        nlfsr_sort_keys(packer->by_reach + chain->first, chain->end - chain->first);
        nlfsr_sort_keys(packer->by_weight + chain->first, chain->end - chain->first);
    }
}

struct packer *nlfsr_packer_new(struct search *search)
{
    size_t items = search->placement->item_count;
    size_t bits = search->placement->reg->bits.count;
    nlfsr_error *error = search->error;
    struct packer *packer = NULL;
    if (!ALLOCATE(packer, 1, error) || !ALLOCATE(packer->ranges, items, error) ||
        !ALLOCATE(packer->by_reach, items, error) || !ALLOCATE(packer->by_weight, items, error) ||
        !ALLOCATE(packer->room, bits + 1, error) || !ALLOCATE(packer->next_open, bits + 1, error) ||
        !ALLOCATE(packer->saved, search->placement->reg->chains.count, error)) {
        nlfsr_packer_free(packer);
        return NULL;
    }
    packer->search = search;
    sort_items(packer);
    return packer;
}

void nlfsr_packer_free(struct packer *packer)
{
    if (!packer)
        return;
    free(packer->ranges);
    free(packer->by_reach);
    free(packer->by_weight);
    free(packer->room);
    free(packer->next_open);
    free(packer->saved);
    free(packer);
}

static uint32_t first_open(struct packer *packer, uint32_t distance)
{
    uint32_t *next = packer->next_open;
    while (next[distance] != distance) {
        next[distance] = next[next[distance]];
        distance = next[distance];
    }
    return distance;
}

/* Counts in whole units, and lets items split. Filling by earliest deadline is then exact. */
static bool fits_in_units(struct packer *packer, const struct terminal *chain, uint32_t unit)
{
    struct search *search = packer->search;
    uint32_t bins = chain->top - chain->low + 1;
    for (uint32_t k = 0; k < bins; k++) {
        uint32_t load = MIN(search->load[chain->top - k], search->capacity);
        packer->room[k] = search->blocked[chain->top - k] ? 0 : (search->capacity - load) / unit;
        packer->next_open[k] = k + !packer->room[k];
    }
    packer->next_open[bins] = bins;
    search->spent += (uint64_t)2 * (bins + chain->end - chain->first);
    for (size_t i = chain->first; i < chain->end; i++) {
        uint32_t item = (uint32_t)packer->by_reach[i];
        struct range range = packer->ranges[item];
        for (uint32_t left = search->trial[item] == UNPLACED ? search->weight[item] / unit : 0;
             left;) {
            uint32_t k = first_open(packer, MIN(range.least, bins));
            if (k > range.most)
                return false;
            uint32_t taken = MIN(left, packer->room[k]);
            left -= taken;
            packer->room[k] -= taken;
            packer->next_open[k] = k + !packer->room[k];
        }
    }
    return true;
}

/* Hall's condition, with the weight of each item that is still out as the unit in turn. */
static bool chain_may_fit(struct packer *packer, const struct terminal *chain)
{
    uint32_t unit = 0;
    for (size_t i = chain->first; i < chain->end; i++) {
        uint32_t item = (uint32_t)packer->by_weight[i];
        uint32_t weight = packer->search->weight[item];
        if (packer->search->trial[item] != UNPLACED || weight == unit || weight == 0)
            continue;
        unit = weight;
        if (!fits_in_units(packer, chain, unit))
            return false;
    }
    return unit <= 1 || fits_in_units(packer, chain, 1);
}

static void start_trial(struct packer *packer)
{
    struct search *search = packer->search;
    const struct placement *placement = search->placement;
    nlfsr_search_reset(search);
    for (size_t i = 0; i < placement->item_count; i++)
        packer->ranges[i] = nlfsr_placement_range(placement, &placement->items[i]);
    /* The relaxation would let the items that cannot move leave room that is not there. */
    for (size_t i = 0; i < placement->item_count; i++) {
        struct range range = packer->ranges[i];
        if (!can_move(&placement->items[i]) && range.least == range.most &&
            fits_at(search, i, range.least))
            nlfsr_search_place(search, i, range.least);
    }
    search->spent += 4 * placement->item_count;
    for (size_t bit = 0; packer->on_grid && bit < placement->reg->bits.count; bit++)
        search->blocked[bit] += distance_to_top(placement->reg, bit) % (placement->margin + 1) != 0;
}

static bool may_fit(struct packer *packer)
{
    start_trial(packer);
    const struct placement *placement = packer->search->placement;
    for (size_t c = 0; c < placement->reg->chains.count; c++)
        if (!chain_may_fit(packer, &placement->chains[c]))
            return false;
    return true;
}

bool nlfsr_pack_may_fit(struct packer *packer, uint32_t capacity)
{
    packer->search->capacity = capacity;
    packer->on_grid = false;
    return may_fit(packer);
}

/* Moves an item on to its next bin, or out if there is none. */
static bool try_next_bin(struct packer *packer, const struct terminal *chain, uint32_t item)
{
    struct search *search = packer->search;
    uint32_t distance = packer->ranges[item].least;
    if (search->trial[item] != UNPLACED) {
        VERIFY(distance <= search->trial[item] && search->trial[item] <= packer->ranges[item].most);
        distance = search->trial[item] + 1;
        nlfsr_search_remove(search, item);
    }
    for (; distance <= packer->ranges[item].most && nlfsr_search_spend(search, 1); distance++) {
        if (!fits_at(search, item, distance))
            continue;
        nlfsr_search_place(search, item, distance);
        if (chain_may_fit(packer, chain))
            return true;
        nlfsr_search_remove(search, item);
    }
    return false;
}

static enum outcome pack_chain(struct packer *packer, const struct terminal *chain)
{
    size_t first = chain->first;
    while (first < chain->end &&
           packer->search->trial[(uint32_t)packer->by_weight[first]] != UNPLACED)
        first++;
    for (size_t i = first; i < chain->end;) {
        if (try_next_bin(packer, chain, (uint32_t)packer->by_weight[i]))
            i++;
        else if (!nlfsr_search_spend(packer->search, 1))
            return GAVE_UP;
        else if (i-- == first)
            return IMPOSSIBLE;
    }
    return FOUND;
}

/* One hard choice of terminal bits must not use up the effort that an easy one needs. */
static enum outcome pack_chains(struct packer *packer)
{
    struct search *search = packer->search;
    uint64_t stop = search->stop;
    search->stop -= (stop - MIN(stop, search->spent)) / 2;
    enum outcome outcome = FOUND;
    for (size_t c = 0; outcome == FOUND && c < search->placement->reg->chains.count; c++)
        outcome = pack_chain(packer, &search->placement->chains[c]);
    search->stop = stop;
    if (outcome == FOUND)
        nlfsr_search_keep(search);
    return outcome;
}

static enum outcome search_terminals(struct packer *packer)
{
    const struct placement *placement = packer->search->placement;
    if (!may_fit(packer))
        return IMPOSSIBLE;
    if (!nlfsr_search_spend(packer->search, 1) ||
        placement->reg->chains.count > MAX_SEARCHED_CHAINS)
        return GAVE_UP;
    struct terminal *widest = &placement->chains[0];
    for (size_t c = 1; c < placement->reg->chains.count; c++)
        if (placement->chains[c].high - placement->chains[c].low > widest->high - widest->low)
            widest = &placement->chains[c];
    if (widest->low == widest->high)
        return pack_chains(packer);

    struct terminal whole = *widest;
    uint32_t middle = whole.low + (whole.high - whole.low) / 2;
    widest->high = middle;
    enum outcome lower = search_terminals(packer);
    widest->low = middle + 1;
    widest->high = whole.high;
    enum outcome upper = lower == FOUND ? FOUND : search_terminals(packer);
    *widest = whole;
    return upper == IMPOSSIBLE ? lower : upper;
}

enum outcome nlfsr_pack(struct packer *packer, uint32_t capacity)
{
    struct search *search = packer->search;
    search->capacity = capacity;
    /* Hall's condition cannot see the spacing of heads, but on a grid it does not have to. */
    packer->on_grid = search->placement->margin;
    nlfsr_search_allow(search, 4);
    if (packer->on_grid && search_terminals(packer) == FOUND)
        return FOUND;
    packer->on_grid = false;
    nlfsr_search_allow(search, 2);
    return search_terminals(packer);
}

/* Of the distances in the range that lie on the grid. It looks at a bounded sample of them, so that
 * the greedy packing stays linear in the items. */
static uint32_t lightest_bin(const struct search *search, uint32_t item, struct range range)
{
    enum { SAMPLES = 64 };
    uint32_t spacing = search->placement->margin + 1;
    uint32_t first = (uint32_t)divide_up(range.least, spacing);
    uint32_t last = range.most / spacing;
    VERIFY(first <= last);
    uint32_t width = last - first + 1;
    uint32_t best = last * spacing;
    for (uint32_t i = 0; i < MIN(width, SAMPLES); i++) {
        uint32_t choice =
            width <= SAMPLES ? i : (uint32_t)(hash_mix(item, (uint64_t)i << 32) % width);
        uint32_t k = (first + choice) * spacing;
        if (search->load[bin_of(search, item, k)] < search->load[bin_of(search, item, best)])
            best = k;
    }
    return best;
}

/* Fixes each terminal bit as low as it can be, and puts each item into its lightest bin. Gives the
 * weight of the heaviest. */
static uint32_t spread(struct packer *packer)
{
    struct search *search = packer->search;
    struct placement *placement = search->placement;
    for (size_t c = 0; c < placement->reg->chains.count; c++)
        placement->chains[c].high = placement->chains[c].low;
    packer->on_grid = false;
    start_trial(packer);
    uint32_t heaviest = 0;
    for (size_t i = 0; i < placement->item_count; i++) {
        uint32_t item = (uint32_t)packer->by_weight[i];
        if (search->trial[item] == UNPLACED)
            nlfsr_search_place(search, item, lightest_bin(search, item, packer->ranges[item]));
        heaviest = MAX(heaviest, search->load[bin_of(search, item, search->trial[item])]);
    }
    return heaviest;
}

/* Bins that are a whole number of steps below the top keep the heads apart by themselves. */
bool nlfsr_pack_greedily(struct packer *packer, uint32_t to_beat)
{
    struct search *search = packer->search;
    struct placement *placement = search->placement;
    size_t size = placement->reg->chains.count * sizeof *placement->chains;
    memcpy(packer->saved, placement->chains, size);
    struct work work = {SIZE_MAX, search->error, search->meter};
    bool better = nlfsr_placement_settle(placement, placement->margin + 1, &work) == FOUND &&
                  spread(packer) < to_beat;
    memcpy(placement->chains, packer->saved, size);
    if (better)
        nlfsr_search_keep(search);
    return better;
}
