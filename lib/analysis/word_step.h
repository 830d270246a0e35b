/* One clock of a register without inputs whose state fits in a word. A sweep over all states goes
 * wherever each leads, one at a time, which neither a batch nor a stream is made for. */
#ifndef NLFSR_LIB_ANALYSIS_WORD_STEP_H
#define NLFSR_LIB_ANALYSIS_WORD_STEP_H

#include "register/register.h"

struct word_head {
    uint64_t linear;
    uint32_t bit, end; /* its products run from the previous head's `end` to its own */
};

/* Invariant: the heads are in rising order, and every other bit is in `shifting`. */
struct word_step {
    uint64_t shifting; /* the bits that take the one above */
    ARRAY(struct word_head) heads;
    ARRAY(uint64_t) products;
};

/* It must be zero before, and be freed even on failure. */
static inline bool word_step_init(struct word_step *step, const nlfsr_register *reg,
                                  nlfsr_error *error)
{
    for (uint32_t bit = 0; bit < reg->bits.count; bit++) {
        if (!is_head(reg, bit)) {
            step->shifting |= (uint64_t)1 << bit;
            continue;
        }
        struct word_head head = {.bit = bit};
        FOR_EACH_TERM (term, anf_terms(function_at(reg, bit))) {
            uint64_t mask = 0;
            for (size_t i = 0; i < term.degree; i++)
                mask |= (uint64_t)1 << term.vars[i];
            if (term.degree == 1)
                head.linear |= mask;
            else if (!PUSH(step->products, mask, error))
                return false;
        }
        head.end = (uint32_t)step->products.count;
        if (!PUSH(step->heads, head, error))
            return false;
    }
    return true;
}

static inline void word_step_free(struct word_step *step)
{
    free(step->heads.at);
    free(step->products.at);
}

static inline uint64_t word_step(const struct word_step *step, uint64_t state)
{
    uint64_t next = state >> 1 & step->shifting;
    for (size_t h = 0, p = 0; h < step->heads.count; h++) {
        const struct word_head *head = &step->heads.at[h];
        uint64_t value = (uint64_t)__builtin_parityll(state & head->linear);
        for (; p < head->end; p++)
            value ^= (~state & step->products.at[p]) == 0;
        next |= value << head->bit;
    }
    return next;
}

#endif
