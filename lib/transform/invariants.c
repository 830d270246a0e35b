/* This file checks the invariants of a placement, for the verifying build. */
#include "transform/placement.h"

/* Gives the highest bit in the terminal bit's range that has no item of the chain below it. That
 * leaves the variables the most room, so the placement is valid with it if it is with any. */
static uint32_t highest_terminal(const struct placement *placement,
                                 const struct placed_chain *chain)
{
    uint32_t terminal = chain->terminal.most;
    for (size_t i = chain->first; i < chain->end; i++)
        terminal = MIN(terminal, chain->top - placement->items[i].distance);
    return terminal;
}

static void verify_item(const struct placement *placement, const struct item *item,
                        const uint32_t *terminals)
{
    const nlfsr_register *reg = placement->reg;
    VERIFY(item->allowed.least <= item->distance && item->distance <= item->allowed.most);

    struct term term = without_inputs(reg, item->term);
    for (size_t i = 0; i < term.degree; i++) {
        uint32_t bit = term.vars[i];
        VERIFY(item->distance <= index_in_chain(reg, bit));
        VERIFY(bit - item->distance + placement->margin <= terminals[reg->bits.at[bit].chain]);
    }
}

void nlfsr_placement_verify(const struct placement *placement)
{
    const nlfsr_register *reg = placement->reg;
    uint32_t terminals[NLFSR_MAX_NAMES] = {0};
    size_t items = 0;
    for (size_t c = 0; c < reg->chains.count; c++) {
        const struct placed_chain *chain = &placement->chains[c];
        VERIFY(chain->first == items && chain->top == chain_top(&reg->chains.at[c]));
        items = chain->end;
        terminals[c] = highest_terminal(placement, chain);
        VERIFY(chain->terminal.least <= terminals[c] && chain->terminal.most <= chain->top);
    }
    VERIFY(items == placement->item_count);

    for (size_t i = 0; i < placement->item_count; i++)
        verify_item(placement, &placement->items[i], terminals);
}
