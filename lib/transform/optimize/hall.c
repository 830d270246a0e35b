/* This file tests Hall's condition: every run of neighbouring bins must have room for all the items
 * whose ranges lie within it.
 *
 * Weight is counted in whole units of a size that the caller chooses. An item of weight w needs
 * floor(w / unit) of them, and a bin with room r offers floor(r / unit). Any true packing fits in
 * these units too, whatever their size. Large units notice what small ones miss: three bins with a
 * room of 3 hold a weight of 9, but only three items of weight 2.
 *
 * The test lets an item split its units among the bins of its range. That makes the problem one of
 * scheduling, which is solved exactly by taking the earliest deadline first. The items are taken in
 * the order in which their ranges end, and each fills the first bins of its range that have room.
 * If one of them runs off the end of its range, the condition fails. */
#include "transform/optimize/hall.h"

static int compare_deadlines(const void *left, const void *right)
{
    const struct deadline *a = left;
    const struct deadline *b = right;
    if (a->most != b->most)
        return a->most < b->most ? -1 : 1;
    if (a->item != b->item)
        return a->item < b->item ? -1 : 1;
    return 0;
}

/* A terminal bit cuts off the ranges of all the items of its chain at the same distance. They
 * therefore end in the same order for every choice of terminal bits, and are sorted only once. */
static void sort_deadlines(struct hall *hall)
{
    const struct placement *placement = hall->search->placement;
    for (uint32_t i = 0; i < placement->item_count; i++)
        hall->deadlines[i] = (struct deadline){.item = i, .most = placement->items[i].allowed.most};

    for (size_t c = 0; c < placement->reg->chains.count; c++) {
        const struct placed_chain *chain = &placement->chains[c];
        qsort(hall->deadlines + chain->first, chain->end - chain->first, sizeof *hall->deadlines,
              compare_deadlines);
    }
}

bool nlfsr_hall_init(struct hall *hall, struct search *search)
{
    *hall = (struct hall){.search = search};
    size_t bits = search->placement->reg->bits.count;
    nlfsr_error *error = search->meter->error;
    if (!ALLOCATE(hall->deadlines, search->placement->item_count, error) ||
        !ALLOCATE(hall->room, bits, error) || !ALLOCATE(hall->next_open, bits + 1, error))
        return false;
    sort_deadlines(hall);
    return true;
}

void nlfsr_hall_free(struct hall *hall)
{
    free(hall->deadlines);
    free(hall->room);
    free(hall->next_open);
}

/* A full bin links to the next. That is written as a sum so that it compiles without a branch,
 * which would be hard to predict, and exact packing spends most of its time in this file. */
static void set_room(struct hall *hall, uint32_t distance, uint32_t units)
{
    uint32_t skip = units == 0 ? 1 : 0;
    hall->room[distance] = units;
    hall->next_open[distance] = distance + skip;
}

/* Finds the room that the trial leaves in a chain's first `bins` bins. The distance after the last
 * counts as open, so that first_open() always ends, but it lies beyond every range. */
static void measure_room(struct hall *hall, const struct placed_chain *chain, uint32_t bins,
                         uint32_t unit)
{
    const struct search *search = hall->search;
    for (uint32_t distance = 0; distance < bins; distance++) {
        uint32_t bin = chain->top - distance;
        uint32_t load = MIN(search->load[bin], search->capacity);
        set_room(hall, distance, search->blocked[bin] ? 0 : (search->capacity - load) / unit);
    }
    hall->next_open[bins] = bins;
}

/* Gives the first distance from this one on whose bin has room. As in a union-find structure, the
 * links are shortened on the way, so that a run of full bins is not walked again and again. */
static uint32_t first_open(struct hall *hall, uint32_t distance)
{
    uint32_t *next = hall->next_open;
    while (next[distance] != distance) {
        next[distance] = next[next[distance]];
        distance = next[distance];
    }
    return distance;
}

/* Puts `units` into the first bins of the range that have room, and tells whether they all fit. */
static bool fill_range(struct hall *hall, struct range range, uint32_t bins, uint32_t units)
{
    while (units > 0) {
        uint32_t distance = first_open(hall, MIN(range.least, bins));
        if (distance > range.most)
            return false;
        uint32_t taken = MIN(units, hall->room[distance]);
        set_room(hall, distance, hall->room[distance] - taken);
        units -= taken;
    }
    return true;
}

bool nlfsr_hall_holds(struct hall *hall, const struct placed_chain *chain,
                      const struct range *ranges, uint32_t unit)
{
    struct search *search = hall->search;
    uint32_t bins = chain->top - chain->terminal.least + 1;
    measure_room(hall, chain, bins, unit);
    search->spent += (uint64_t)2 * (bins + chain->end - chain->first);

    for (size_t i = chain->first; i < chain->end; i++) {
        uint32_t item = hall->deadlines[i].item;
        if (search->trial[item] != UNPLACED)
            continue;
        if (!fill_range(hall, ranges[item], bins, search->weight[item] / unit))
            return false;
    }
    return true;
}
