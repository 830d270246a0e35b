/* Algorithm 1, for any number of chains. */
#include "transform/placement.h"

size_t nlfsr_term_reach(const nlfsr_register *reg, size_t bit, struct term term)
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
    struct range range = {0, MIN(item->reach, own->top - own->low)};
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
        uint32_t needed = term.vars[i] - distance + placement->margin;
        rose = rose || needed > chain->low;
        chain->low = MAX(chain->low, needed);
    }
    return rose;
}

/* A higher terminal bit holds its chain's terms higher, which can raise the others' in turn. This
 * is a longest-path problem between the chains, so it settles within a pass for each, or never. */
static bool settle_terminals(struct placement *placement)
{
    size_t chain_count = placement->reg->chains.count;
    for (size_t pass = 0; pass <= chain_count + 1; pass++) {
        bool rose = false;
        for (size_t i = 0; i < placement->item_count; i++) {
            struct item *item = &placement->items[i];
            const struct terminal *own = &placement->chains[item->chain];
            item->distance = MIN(item->reach, own->top - MIN(own->low, own->top));
            rose = cover(placement, item->term, item->distance) || rose;
        }
        for (size_t c = 0; c < chain_count; c++)
            if (placement->chains[c].low > placement->chains[c].top)
                return false;
        if (!rose)
            return true;
    }
    return false;
}

static void add_chain(struct placement *placement, uint32_t index, size_t min_terminal)
{
    const struct chain *chain = &placement->reg->chains.at[index];
    uint32_t top = (uint32_t)chain_top(chain);
    uint32_t first = (uint32_t)placement->item_count;
    FOR_EACH_TERM (term, anf_terms(function_at(placement->reg, top)))
        placement->items[placement->item_count++] =
            (struct item){term, index, (uint32_t)nlfsr_term_reach(placement->reg, top, term), 0};
    uint32_t low = (uint32_t)(chain->start + MIN(min_terminal, chain->length - 1));
    placement->chains[index] =
        (struct terminal){low, top, top, first, (uint32_t)placement->item_count};
}

bool nlfsr_placement_init(struct placement *placement, const nlfsr_register *fibonacci,
                          const nlfsr_search *search, unsigned flags, nlfsr_error *error)
{
    uint32_t clocks = MAX(search->clocks_per_step, 1);
    *placement = (struct placement){.reg = fibonacci, .margin = MIN(clocks - 1, NLFSR_MAX_BITS)};
    size_t count = 0;
    for (size_t c = 0; c < fibonacci->chains.count; c++)
        count += function_at(fibonacci, chain_top(&fibonacci->chains.at[c]))->count;
    if (!ALLOCATE(placement->items, count, error) ||
        !ALLOCATE(placement->chains, fibonacci->chains.count, error))
        return false;
    for (uint32_t c = 0; c < fibonacci->chains.count; c++)
        add_chain(placement, c, search->min_terminal);
    if (!(flags & NLFSR_REWRITE_OUTPUTS) || placement->margin)
        for (size_t o = 0; o < fibonacci->outputs.count; o++)
            FOR_EACH_TERM (term, anf_terms(fibonacci->outputs.at[o].function))
                cover(placement, term, 0);
    return (clocks <= fibonacci->bits.count && settle_terminals(placement)) ||
           FAIL(error, NLFSR_ERROR_FORM,
                "no form of this register allows %u clocks a step: a tap is too near the top of "
                "its chain",
                clocks);
}

void nlfsr_placement_free(struct placement *placement)
{
    free(placement->items);
    free(placement->chains);
}

bool nlfsr_placement_follow(const struct placement *placement, struct route *route)
{
    struct stage *stage = nlfsr_map_add_stage(route->map, false, route->work.error);
    bool ok = stage != NULL;
    for (size_t i = 0; ok && i < placement->item_count; i++) {
        const struct item *item = &placement->items[i];
        ok = nlfsr_stage_add_move(stage, placement->reg, placement->chains[item->chain].top,
                                  item->term, item->distance, route->work.error);
    }
    return ok && nlfsr_route_cross(route);
}

nlfsr_register *nlfsr_register_to_galois(const nlfsr_register *reg, unsigned flags, nlfsr_map **map,
                                         nlfsr_error *error)
{
    if (!check_flags(flags, NLFSR_REWRITE_OUTPUTS, error))
        return NULL;
    struct route route;
    struct placement placement = {0};
    bool ok = nlfsr_route_begin(&route, reg, FULL_WORK(error)) &&
              nlfsr_route_to_fibonacci(&route) &&
              nlfsr_placement_init(&placement, route.here, &(nlfsr_search){0}, flags, error) &&
              nlfsr_placement_follow(&placement, &route);
    nlfsr_placement_free(&placement);
    return nlfsr_route_deliver(&route, ok, map);
}
