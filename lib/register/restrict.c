/* This file makes some of a register's bits into a register of their own. Bits that read no others
 * run the same with or without the rest, so an analysis can work on the smaller register. The
 * contract is in register.h.
 *
 * Throughout, `numbers` gives each marked bit's number in the new register, and is ABSENT for the
 * other bits. */
#include "register/register.h"

/* Adds the terms of `anf` with each bit renumbered. Inputs are zero, so a term with one vanishes.
 * The new numbers keep the bits' order, so the variables of each term still rise. */
static bool add_renumbered(struct sum *sum, const nlfsr_register *reg, const nlfsr_anf *anf,
                           const uint32_t *numbers, nlfsr_error *error)
{
    struct work work = UNBOUNDED_WORK(error);
    FOR_EACH_TERM (term, anf_terms(anf)) {
        if (has_input(reg, term))
            continue;
        uint32_t *vars = nlfsr_sum_begin(sum, term.degree, &work);
        if (!vars)
            return false;
        for (size_t i = 0; i < term.degree; i++) {
            VERIFY(numbers[term.vars[i]] != ABSENT);
            vars[i] = numbers[term.vars[i]];
        }
        if (!nlfsr_sum_commit(sum, term.degree, &work))
            return false;
    }
    return true;
}

static nlfsr_anf *renumber(const nlfsr_register *reg, const nlfsr_anf *anf, const uint32_t *numbers,
                           nlfsr_error *error)
{
    struct sum sum = {0};
    bool ok = add_renumbered(&sum, reg, anf, numbers, error);
    return nlfsr_sum_finish(&sum, ok, error);
}

/* Gives the draft what is left of each chain, and fills in `numbers`. */
static bool add_chains(nlfsr_register *draft, const nlfsr_register *reg, const uint8_t *marks,
                       uint32_t *numbers, nlfsr_error *error)
{
    for (size_t c = 0; c < reg->chains.count; c++) {
        const struct chain *chain = &reg->chains.at[c];
        size_t length = 0;
        for (size_t bit = chain->start; bit <= chain_top(chain); bit++) {
            if (get_bit(marks, bit)) {
                numbers[bit] = (uint32_t)(draft->bits.count + length);
                length++;
            } else {
                numbers[bit] = ABSENT;
            }
        }
        if (length > 0 && !nlfsr_draft_add_chain(draft, &chain->name, length, error))
            return false;
    }
    return true;
}

static bool add_feedbacks(nlfsr_register *draft, const nlfsr_register *reg, const uint32_t *numbers,
                          nlfsr_error *error)
{
    for (size_t bit = 0; bit < reg->bits.count; bit++) {
        if (numbers[bit] == ABSENT)
            continue;
        nlfsr_anf *feedback = renumber(reg, function_at(reg, bit), numbers, error);
        if (!nlfsr_draft_set_function(draft, numbers[bit], feedback))
            return false;
    }
    return true;
}

static bool add_first_output(nlfsr_register *draft, const nlfsr_register *reg,
                             const uint32_t *numbers, nlfsr_error *error)
{
    const struct output *output = &reg->outputs.at[0];
    nlfsr_anf *function = renumber(reg, output->function, numbers, error);
    return nlfsr_draft_add_output(draft, &output->name, function, error);
}

nlfsr_register *nlfsr_register_restrict(const nlfsr_register *reg, const uint8_t *marks,
                                        enum restricted_output output, nlfsr_error *error)
{
    nlfsr_register *draft = NULL;
    uint32_t *numbers = NULL;
    if (!ALLOCATE(draft, 1, error) || !ALLOCATE(numbers, reg->bits.count, error)) {
        nlfsr_register_free(draft);
        return NULL;
    }

    bool ok =
        add_chains(draft, reg, marks, numbers, error) && add_feedbacks(draft, reg, numbers, error);
    if (ok && output == FIRST_OUTPUT)
        ok = add_first_output(draft, reg, numbers, error);
    free(numbers);
    return nlfsr_draft_seal(draft, ok, error);
}
