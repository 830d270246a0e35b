/* This file clocks a register that has no inputs, and whose state fits in one word. Bit i of the
 * word is bit i of the register.
 *
 * Listing cycles needs to see every state, and to start from a new one at any time. Neither a batch
 * nor a stream is made for that. Here each term is a mask of the bits that it reads, and only the
 * heads are computed (see is_head() in register.h). All other bits move with one shift. */
#ifndef NLFSR_LIB_ANALYSIS_WORD_STEP_H
#define NLFSR_LIB_ANALYSIS_WORD_STEP_H

#include "register/register.h"

struct word_head {
    uint64_t linear; /* the bits that are terms of its function by themselves */
    uint32_t bit;
    uint32_t products_end; /* its other terms run from the previous head's end to this one */
};

/* Invariant: the heads are in rising order, and every other bit is in `shifting`. */
struct word_step {
    uint64_t shifting; /* the bits that take the one above */
    ARRAY(struct word_head) heads;
    ARRAY(uint64_t) products; /* a mask for each term that is not linear; the constant 1 has 0 */
};

/* The step does not refer to `reg` afterwards. It must be freed even on failure. */
bool nlfsr_word_step_init(struct word_step *step, const nlfsr_register *reg, nlfsr_error *error);
void nlfsr_word_step_free(struct word_step *step);

/* A product is 1 if none of its bits is clear. */
static inline uint64_t product_value(uint64_t mask, uint64_t state)
{
    return (mask & ~state) == 0 ? 1 : 0;
}

/* Returns the state one clock later. It is inline because it runs once for each of up to 2^34
 * states. */
static inline uint64_t word_step(const struct word_step *step, uint64_t state)
{
    uint64_t next = state >> 1 & step->shifting;
    size_t product = 0;
    for (size_t h = 0; h < step->heads.count; h++) {
        const struct word_head *head = &step->heads.at[h];
        uint64_t value = (uint64_t)__builtin_parityll(state & head->linear);
        for (; product < head->products_end; product++)
            value ^= product_value(step->products.at[product], state);
        next |= value << head->bit;
    }
    return next;
}

#endif
