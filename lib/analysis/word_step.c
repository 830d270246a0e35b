/* This file turns a register's functions into the masks that word_step() runs. */
#include "analysis/word_step.h"

static uint64_t mask_of(struct term term)
{
    uint64_t mask = 0;
    for (size_t i = 0; i < term.degree; i++)
        mask |= (uint64_t)1 << term.vars[i];
    return mask;
}

static bool add_head(struct word_step *step, uint32_t bit, const nlfsr_anf *function,
                     nlfsr_error *error)
{
    struct word_head head = {.bit = bit};
    FOR_EACH_TERM (term, anf_terms(function)) {
        if (term.degree == 1)
            head.linear |= mask_of(term);
        else if (!PUSH(step->products, mask_of(term), error))
            return false;
    }
    head.products_end = (uint32_t)step->products.count;
    return PUSH(step->heads, head, error);
}

bool nlfsr_word_step_init(struct word_step *step, const nlfsr_register *reg, nlfsr_error *error)
{
    *step = (struct word_step){0};
    for (uint32_t bit = 0; bit < reg->bits.count; bit++) {
        if (!is_head(reg, bit))
            step->shifting |= (uint64_t)1 << bit;
        else if (!add_head(step, bit, function_at(reg, bit), error))
            return false;
    }
    return true;
}

void nlfsr_word_step_free(struct word_step *step)
{
    free(step->heads.at);
    free(step->products.at);
}
