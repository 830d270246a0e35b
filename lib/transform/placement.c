/* Setting up a placement, which starts as the result of Algorithm 1 for any number of chains. */
#include "transform/placement.h"

size_t nlfsr_room_below(const nlfsr_register *reg, size_t bit, struct term term)
{
    if (has_input(reg, term))
        return 0;
    size_t reach = index_in_chain(reg, bit);
    for (size_t i = 0; i < term.degree; i++)
        reach = MIN(reach, index_in_chain(reg, term.vars[i]));
    return reach;
}

struct range nlfsr_placement_range(const struct placement *placement, const struct item *item)
{
    const nlfsr_register *reg = placement->reg;
    const struct terminal *own = &placement->chains[item->chain];
    struct range range = {item->nearest, MIN(item->reach, own->top - own->low)};
    for (size_t i = 0; i < item->term.degree && item->term.vars[i] < reg->bits.count; i++) {
        uint32_t needed = item->term.vars[i] + placement->margin;
        uint32_t high = placement->chains[reg->bits.at[item->term.vars[i]].chain].high;
        if (needed > high)
            range.least = MAX(range.least, needed - high);
    }
    return range;
}

/* Raises terminal bits to cover a term that has moved by `distance`; true if any rose. */
static bool cover(struct placement *placement, struct term term, uint32_t distance)
{
    bool rose = false;
    for (size_t i = 0; i < term.degree && term.vars[i] < placement->reg->bits.count; i++) {
        struct terminal *chain = &placement->chains[placement->reg->bits.at[term.vars[i]].chain];
        uint32_t needed = term.vars[i] + placement->margin;
        if (needed > chain->low + distance) {
            chain->low = needed - distance;
            rose = true;
        }
    }
    return rose;
}

/* The farthest that an item can go while its terminal bit is as low as is known to be possible. */
static uint32_t farthest(const struct placement *placement, const struct item *item,
                         uint32_t spacing)
{
    const struct terminal *own = &placement->chains[item->chain];
    uint32_t room = own->low < own->top ? own->top - own->low : 0;
    return MIN(item->reach, room) / spacing * spacing;
}

static bool any_interval_is_empty(const struct placement *placement)
{
    for (size_t c = 0; c < placement->reg->chains.count; c++)
        if (placement->chains[c].low > placement->chains[c].high)
            return true;
    return false;
}

/* A higher terminal bit holds its chain's terms higher, which can raise the others' in turn. This
 * is a longest-path problem between the chains, so it settles within a pass for each, or never. */
enum outcome nlfsr_placement_settle(struct placement *placement, uint32_t spacing,
                                    const struct work *work)
{
    for (size_t pass = 0; pass <= placement->reg->chains.count + 1; pass++) {
        bool rose = false;
        for (size_t i = 0; i < placement->item_count; i++) {
            const struct item *item = &placement->items[i];
            if (cover(placement, item->term, farthest(placement, item, spacing)))
                rose = true;
        }
        if (!work_poll(work, placement->item_count))
            return GAVE_UP;
        if (any_interval_is_empty(placement))
            return IMPOSSIBLE;
        if (!rose)
            return FOUND;
    }
    return IMPOSSIBLE;
}

/* Leaves room for every added term of the register as an item. */
static bool begin(struct placement *placement, const nlfsr_register *reg,
                  const nlfsr_search *search, nlfsr_error *error)
{
    uint32_t clocks = MAX(search->clocks_per_step, 1);
    *placement = (struct placement){.reg = reg, .margin = MIN(clocks - 1, NLFSR_MAX_BITS)};
    size_t count = 0;
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        if (is_head(reg, bit))
            count += function_at(reg, bit)->count;
    if (!ALLOCATE(placement->items, count, error) ||
        !ALLOCATE(placement->chains, reg->chains.count, error))
        return false;
    for (size_t c = 0; c < reg->chains.count; c++) {
        const struct chain *chain = &reg->chains.at[c];
        uint32_t top = (uint32_t)chain_top(chain);
        uint32_t low = (uint32_t)(chain->start + MIN(search->min_terminal, chain->length - 1));
        placement->chains[c] = (struct terminal){.low = low, .high = top, .top = top};
    }
    return true;
}

/* Adds terms, as they would stand at the top of a chain, that may go the given distances. The
 * chains must come in order. */
static void add_items(struct placement *placement, uint32_t index, const nlfsr_anf *terms,
                      struct range distances)
{
    struct terminal *chain = &placement->chains[index];
    chain->first = index ? placement->chains[index - 1].end : 0;
    FOR_EACH_TERM (term, anf_terms(terms)) {
        uint32_t reach = (uint32_t)nlfsr_room_below(placement->reg, chain->top, term);
        placement->items[placement->item_count++] =
            (struct item){.term = term,
                          .chain = index,
                          .nearest = distances.least,
                          .reach = MIN(reach, distances.most)};
        chain->high = MIN(chain->high, chain->top - distances.least);
    }
    chain->end = (uint32_t)placement->item_count;
}

static bool shift_fully(struct placement *placement, const nlfsr_search *search,
                        const struct work *work)
{
    enum outcome outcome = IMPOSSIBLE;
    if (search->clocks_per_step <= placement->reg->bits.count)
        outcome = nlfsr_placement_settle(placement, 1, work);
    if (outcome == GAVE_UP)
        return false;
    if (outcome == IMPOSSIBLE && placement->margin == 0)
        return FAIL(work->error, NLFSR_ERROR_FORM, "the outputs hold a terminal bit below %u",
                    search->min_terminal);
    if (outcome == IMPOSSIBLE)
        return FAIL(work->error, NLFSR_ERROR_FORM,
                    "no form of this register allows %u clocks a step: a tap is too near the top "
                    "of its chain",
                    search->clocks_per_step);
    for (size_t i = 0; i < placement->item_count; i++)
        placement->items[i].distance = farthest(placement, &placement->items[i], 1);
    VERIFY_WITH(nlfsr_placement_verify(placement));
    return true;
}

bool nlfsr_placement_init(struct placement *placement, const nlfsr_register *fibonacci,
                          const nlfsr_search *search, uint32_t fall, const struct work *work)
{
    if (!begin(placement, fibonacci, search, work->error))
        return false;
    for (uint32_t c = 0; c < fibonacci->chains.count; c++)
        add_items(placement, c, function_at(fibonacci, placement->chains[c].top),
                  (struct range){0, NLFSR_MAX_BITS});
    for (size_t o = 0; o < fibonacci->outputs.count; o++)
        FOR_EACH_TERM (term, anf_terms(fibonacci->outputs.at[o].function))
            cover(placement, term, fall);
    return shift_fully(placement, search, work);
}

/* Takes in the added terms that lie at the given distances below a chain's top, free to move among
 * those. Two that would be equal at the top cancel, and the form without them is never the worse.
 */
static bool add_stretch(struct placement *placement, uint32_t index, struct range stretch,
                        const struct work *work)
{
    const nlfsr_register *reg = placement->reg;
    struct work copying = without_bound(work);
    struct sum raised = {0};
    bool ok = true;
    for (uint32_t distance = stretch.least; distance <= stretch.most; distance++) {
        size_t bit = placement->chains[index].top - distance;
        FOR_EACH_TERM (term, anf_terms(function_at(reg, bit)))
            if (ok && is_added_term(reg, bit, term))
                ok = nlfsr_sum_add_shifted(&raised, term, (ptrdiff_t)distance, &copying);
    }
    nlfsr_anf *terms = nlfsr_sum_finish(&raised, ok, work->error);
    if (!terms)
        return false;
    placement->owned[placement->owned_count++] = terms;
    add_items(placement, index, terms, stretch);
    return true;
}

/* A term that lands on a bit changes only the bits above it, so a stretch ends at a bit that is
 * read, and includes it. */
bool nlfsr_placement_init_between_outputs(struct placement *placement, const nlfsr_register *reg,
                                          const nlfsr_search *search, const struct work *work)
{
    VERIFY(search->clocks_per_step <= 1);
    if (!begin(placement, reg, search, work->error))
        return false;
    placement->owned = nlfsr_allocate(reg->bits.count, sizeof(nlfsr_anf *), work->error);
    if (!placement->owned)
        return false;
    uint8_t read[MAX_STATE_SIZE] = {0};
    for (size_t o = 0; o < reg->outputs.count; o++)
        FOR_EACH_TERM (term, anf_terms(reg->outputs.at[o].function))
            mark_bits_of_term(reg, term, read);
    for (uint32_t c = 0; c < reg->chains.count; c++) {
        uint32_t length = (uint32_t)reg->chains.at[c].length;
        uint32_t start = 0;
        for (uint32_t distance = 0; distance < length; distance++) {
            if (distance + 1 < length && !get_bit(read, placement->chains[c].top - distance))
                continue;
            if (!add_stretch(placement, c, (struct range){start, distance}, work))
                return false;
            start = distance + 1;
        }
    }
    return shift_fully(placement, search, work);
}

void nlfsr_placement_free(struct placement *placement)
{
    for (size_t i = 0; i < placement->owned_count; i++)
        nlfsr_anf_free(placement->owned[i]);
    free(placement->owned);
    free(placement->items);
    free(placement->chains);
}
