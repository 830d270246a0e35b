/* This file is the exact search for a placement that is within a capacity. The problem is bin
 * packing in which each item has a range of bins, and the ranges depend on the terminal bits. There
 * are two searches, one inside the other.
 *
 * The outer search chooses the terminal bits. It splits the widest of their ranges in two, and
 * tries each half in turn. While a terminal bit is undecided, each item is given every distance
 * that any choice would allow. So if the items do not fit even then, all those choices are ruled
 * out at once.
 *
 * Once the terminal bits are fixed the chains are independent, and the inner search packs each of
 * them by backtracking. It takes the items in a fixed order, and tries each in every bin of its
 * range.
 *
 * Both searches abandon a branch only if Hall's condition (hall.c) proves it hopeless. So if they
 * end within their effort and find nothing, there is no such placement. */
#include "transform/optimize/packing.h"

/* With more chains than this, the outer search would be hopeless, and its recursion deep. */
enum { MAX_SEARCHED_CHAINS = 64 };

/* The items that are hardest to place come first: those that cannot move, then the heaviest of the
 * others, and among equals those that can go the least far. The index breaks ties, so that every C
 * library gives the same order. */
static int compare_queued_items(const void *left, const void *right)
{
    const struct queued_item *a = left;
    const struct queued_item *b = right;
    if (a->can_move != b->can_move)
        return a->can_move ? 1 : -1;
    if (a->can_move && a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    if (a->most != b->most)
        return a->most < b->most ? -1 : 1;
    if (a->item != b->item)
        return a->item < b->item ? -1 : 1;
    return 0;
}

static void fill_queue(struct packer *packer)
{
    const struct placement *placement = packer->search->placement;
    for (uint32_t i = 0; i < placement->item_count; i++)
        packer->queue[i] = (struct queued_item){.item = i,
                                                .weight = packer->search->weight[i],
                                                .most = placement->items[i].allowed.most,
                                                .can_move = can_move(&placement->items[i])};

    for (size_t c = 0; c < placement->reg->chains.count; c++) {
        const struct placed_chain *chain = &placement->chains[c];
        qsort(packer->queue + chain->first, chain->end - chain->first, sizeof *packer->queue,
              compare_queued_items);
    }
}

bool nlfsr_packer_init(struct packer *packer, struct search *search)
{
    *packer = (struct packer){.search = search};
    const struct placement *placement = search->placement;
    nlfsr_error *error = search->meter->error;
    if (!ALLOCATE(packer->queue, placement->item_count, error) ||
        !ALLOCATE(packer->ranges, placement->item_count, error) ||
        !ALLOCATE(packer->saved_chains, placement->reg->chains.count, error))
        return false;
    fill_queue(packer);
    return nlfsr_hall_init(&packer->hall, search);
}

void nlfsr_packer_free(struct packer *packer)
{
    free(packer->queue);
    free(packer->ranges);
    free(packer->saved_chains);
    nlfsr_hall_free(&packer->hall);
}

static void block_bins_off_grid(struct search *search)
{
    const struct placement *placement = search->placement;
    for (size_t bit = 0; bit < placement->reg->bits.count; bit++)
        if (distance_to_top(placement->reg, bit) % grid_spacing(placement) != 0)
            search->blocked[bit]++;
}

void nlfsr_packer_start_trial(struct packer *packer)
{
    struct search *search = packer->search;
    const struct placement *placement = search->placement;
    nlfsr_search_reset(search);
    for (size_t i = 0; i < placement->item_count; i++)
        packer->ranges[i] = nlfsr_placement_range(placement, &placement->items[i]);

    /* Hall's test rounds down the weight of an item that is not placed, and so would see room that
     * is not there. Placing at once the items that have no choice makes it sharper. */
    for (size_t i = 0; i < placement->item_count; i++) {
        struct range range = packer->ranges[i];
        bool has_one_bin = !can_move(&placement->items[i]) && range.least == range.most;
        if (has_one_bin && fits_at(search, i, range.least))
            nlfsr_search_place(search, i, range.least);
    }
    search->spent += 4 * placement->item_count;

    if (packer->on_grid)
        block_bins_off_grid(search);
}

/* Tests Hall's condition on the items of a chain that are not placed. Each of their weights serves
 * as the unit in turn, and the last unit is 1. */
static bool chain_may_fit(struct packer *packer, const struct placed_chain *chain)
{
    uint32_t unit = 0;
    for (size_t i = chain->first; i < chain->end; i++) {
        const struct queued_item *queued = &packer->queue[i];
        if (packer->search->trial[queued->item] != UNPLACED)
            continue;
        if (queued->weight == 0 || queued->weight == unit)
            continue;
        unit = queued->weight;
        if (!nlfsr_hall_holds(&packer->hall, chain, packer->ranges, unit))
            return false;
    }

    /* Either there was nothing to test, or the unit 1 has just been tested. */
    if (unit <= 1)
        return true;
    return nlfsr_hall_holds(&packer->hall, chain, packer->ranges, 1);
}

static bool all_chains_may_fit(struct packer *packer)
{
    const struct placement *placement = packer->search->placement;
    for (size_t c = 0; c < placement->reg->chains.count; c++)
        if (!chain_may_fit(packer, &placement->chains[c]))
            return false;
    return true;
}

bool nlfsr_pack_may_fit(struct packer *packer, uint32_t capacity)
{
    packer->search->capacity = capacity;
    nlfsr_packer_start_trial(packer);
    return all_chains_may_fit(packer);
}

/* Puts an item into the next bin of its range that has room and leaves hope for the other items. It
 * starts below the bin that the item is in, if it is in one. If there is no such bin, or the effort
 * runs out, it leaves the item out of the trial and gives false. */
static bool try_next_bin(struct packer *packer, const struct placed_chain *chain, uint32_t item)
{
    struct search *search = packer->search;
    struct range range = packer->ranges[item];
    uint32_t start = range.least;
    if (search->trial[item] != UNPLACED) {
        VERIFY(range.least <= search->trial[item] && search->trial[item] <= range.most);
        start = search->trial[item] + 1;
        nlfsr_search_remove(search, item);
    }

    for (uint32_t distance = start; distance <= range.most; distance++) {
        if (!nlfsr_search_spend(search, 1))
            return false;
        if (!fits_at(search, item, distance))
            continue;
        nlfsr_search_place(search, item, distance);
        if (chain_may_fit(packer, chain))
            return true;
        nlfsr_search_remove(search, item);
    }
    return false;
}

/* This is the inner search. A chain can have a million items, so it does not recurse: the trial
 * itself records which bin each item has got to. */
static enum outcome pack_chain(struct packer *packer, const struct placed_chain *chain)
{
    struct search *search = packer->search;

    /* The queue begins with the items that were placed when the trial started. */
    size_t first = chain->first;
    while (first < chain->end && search->trial[packer->queue[first].item] != UNPLACED)
        first++;

    size_t next = first;
    while (next < chain->end) {
        if (try_next_bin(packer, chain, packer->queue[next].item)) {
            next++;
            continue;
        }
        if (!nlfsr_search_spend(search, 1))
            return GAVE_UP;
        if (next == first)
            return IMPOSSIBLE;
        next--;
    }
    return FOUND;
}

/* Completes the trial, under terminal bits that are fixed, and keeps it. */
static enum outcome pack_chains(struct packer *packer)
{
    const struct placement *placement = packer->search->placement;
    for (size_t c = 0; c < placement->reg->chains.count; c++) {
        enum outcome outcome = pack_chain(packer, &placement->chains[c]);
        if (outcome != FOUND)
            return outcome;
    }
    nlfsr_search_keep(packer->search);
    return FOUND;
}

/* One hard choice of terminal bits must not use up the effort that an easy one needs, so each
 * choice gets half of what is left. */
static enum outcome pack_with_half_the_effort(struct packer *packer)
{
    struct search *search = packer->search;
    uint64_t stop = search->stop;
    uint64_t left = stop - MIN(stop, search->spent);
    search->stop = stop - left / 2;
    enum outcome outcome = pack_chains(packer);
    search->stop = stop;
    return outcome;
}

/* Gives the first of the widest ranges that the terminal bits have. */
static struct range *widest_terminal(const struct placement *placement)
{
    struct range *widest = &placement->chains[0].terminal;
    for (size_t c = 1; c < placement->reg->chains.count; c++) {
        struct range *terminal = &placement->chains[c].terminal;
        if (terminal->most - terminal->least > widest->most - widest->least)
            widest = terminal;
    }
    return widest;
}

/* This is the outer search. It leaves the terminal bits' ranges as it found them. */
static enum outcome search_terminals(struct packer *packer)
{
    const struct placement *placement = packer->search->placement;
    nlfsr_packer_start_trial(packer);
    if (!all_chains_may_fit(packer))
        return IMPOSSIBLE;
    if (!nlfsr_search_spend(packer->search, 1))
        return GAVE_UP;
    if (placement->reg->chains.count > MAX_SEARCHED_CHAINS)
        return GAVE_UP;

    struct range *terminal = widest_terminal(placement);
    struct range whole = *terminal;
    if (whole.least == whole.most)
        return pack_with_half_the_effort(packer);

    uint32_t middle = whole.least + (whole.most - whole.least) / 2;
    *terminal = (struct range){.least = whole.least, .most = middle};
    enum outcome outcome = search_terminals(packer);
    if (outcome != FOUND) {
        *terminal = (struct range){.least = middle + 1, .most = whole.most};
        enum outcome upper = search_terminals(packer);
        /* The whole range is impossible only if both its halves are. */
        if (upper != IMPOSSIBLE)
            outcome = upper;
    }
    *terminal = whole;
    return outcome;
}

/* Hall's condition cannot see that heads must be kept apart, so with a margin it prunes badly. On
 * the grid there is nothing for it to miss. Failing there proves nothing about the other bins. */
static bool pack_on_grid(struct packer *packer)
{
    packer->on_grid = true;
    enum outcome outcome = search_terminals(packer);
    packer->on_grid = false;
    return outcome == FOUND;
}

/* The grid gets a quarter of the effort that is left, and the full search half of what then
 * remains. The rest is kept for the searches that follow. */
enum outcome nlfsr_pack(struct packer *packer, uint32_t capacity)
{
    struct search *search = packer->search;
    search->capacity = capacity;
    if (search->placement->margin > 0) {
        nlfsr_search_allow(search, 4);
        if (pack_on_grid(packer))
            return FOUND;
    }
    nlfsr_search_allow(search, 2);
    return search_terminals(packer);
}
