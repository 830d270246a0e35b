/* This file keeps a finder's ledger, and calls the caller back. A find is in the ledger exactly
 * from the moment that the caller hears of it, so a checkpoint is right whenever it is taken. */
#include "search/settle.h"

static nlfsr_register *register_at(const struct settler *settler, uint64_t step)
{
    /* A step with a find has a candidate. For those of a checkpoint, that has been checked. */
    struct feedback feedback;
    struct feedback reversal;
    bool is_candidate = nlfsr_order_get(&settler->finder->order, step, &feedback, &reversal);
    VERIFY(is_candidate);
    return nlfsr_feedback_to_register(&feedback, settler->error);
}

static bool fail(struct settler *settler)
{
    settler->has_failed = true;
    return false;
}

/* Gives the caller a register, and frees it. */
static bool tell(struct settler *settler, nlfsr_register *reg)
{
    settler->finder->heard++;
    bool goes_on = !settler->found || settler->found(settler->context, reg);
    nlfsr_register_free(reg);
    return goes_on;
}

static bool is_below_limit(const struct settler *settler)
{
    return settler->limit == 0 || settler->finder->ledger.examined < settler->limit;
}

bool nlfsr_settle_restored(struct settler *settler)
{
    const nlfsr_finder *finder = settler->finder;
    while (finder->heard < finder->ledger.found) {
        nlfsr_register *reg = register_at(settler, finder->ledger.finds.at[finder->heard]);
        if (!reg)
            return fail(settler);
        if (!tell(settler, reg))
            return false;
    }
    return is_below_limit(settler);
}

static void enter_candidate(struct ledger *ledger, uint64_t step)
{
    ledger->next_step = step + 1;
    ledger->examined++;
}

static bool settle_find(struct settler *settler, uint64_t step)
{
    /* All that can fail comes first, so that the next run meets this step again. */
    struct ledger *ledger = &settler->finder->ledger;
    nlfsr_register *reg = register_at(settler, step);
    if (!reg || (settler->finder->is_resumable && !PUSH(ledger->finds, step, settler->error))) {
        nlfsr_register_free(reg);
        return fail(settler);
    }
    enter_candidate(ledger, step);
    ledger->found++;
    return tell(settler, reg);
}

bool nlfsr_settle_piece(struct settler *settler, struct piece piece)
{
    struct ledger *ledger = &settler->finder->ledger;
    uint64_t first_step = ledger->next_step;
    for (uint64_t left = piece.candidates; left; left &= left - 1) {
        if (!is_below_limit(settler))
            return false;
        unsigned offset = (unsigned)__builtin_ctzll(left);
        if ((piece.finds >> offset & 1) == 0)
            enter_candidate(ledger, first_step + offset);
        else if (!settle_find(settler, first_step + offset))
            return false;
    }
    ledger->next_step = MIN(first_step + PIECE_STEPS, step_count(&settler->finder->order));
    return true;
}
