/* The invariants of placements and of the searches among them, for the verifying build. */
#include "transform/optimize/search.h"

/* The highest terminal bit that leaves no item of the chain below it. */
static uint32_t highest_terminal(const struct placement *placement, const struct terminal *chain)
{
    uint32_t terminal = chain->high;
    for (size_t i = chain->first; i < chain->end; i++)
        terminal = MIN(terminal, chain->top - placement->items[i].distance);
    return terminal;
}

void nlfsr_placement_verify(const struct placement *placement)
{
    const nlfsr_register *reg = placement->reg;
    uint32_t terminals[NLFSR_MAX_NAMES] = {0};
    size_t items = 0;
    for (size_t c = 0; c < reg->chains.count; c++) {
        const struct terminal *chain = &placement->chains[c];
        VERIFY(chain->first == items && chain->top == chain_top(&reg->chains.at[c]));
        items = chain->end;
        terminals[c] = highest_terminal(placement, chain);
        VERIFY(chain->low <= terminals[c] && chain->high <= chain->top);
    }
    VERIFY(items == placement->item_count);
    for (size_t i = 0; i < placement->item_count; i++) {
        const struct item *item = &placement->items[i];
        VERIFY(item->nearest <= item->distance && item->distance <= item->reach);
        for (size_t v = 0; v < item->term.degree && item->term.vars[v] < reg->bits.count; v++) {
            uint32_t bit = item->term.vars[v];
            VERIFY(item->distance <= index_in_chain(reg, bit));
            VERIFY(bit - item->distance + placement->margin <= terminals[reg->bits.at[bit].chain]);
        }
    }
}

void nlfsr_search_verify(struct search *search)
{
    const struct placement *placement = search->placement;
    nlfsr_placement_verify(placement);
    nlfsr_search_reset(search);
    for (size_t i = 0; i < placement->item_count; i++) {
        VERIFY(fits_at(search, i, placement->items[i].distance));
        nlfsr_search_place(search, i, placement->items[i].distance);
    }
}
