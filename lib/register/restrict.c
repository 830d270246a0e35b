/* Some of a register's bits, as a register of their own. */
#include "register/register.h"

/* With the inputs zero, and each bit given its new number. The numbers keep their order, and so do
 * the terms. */
static nlfsr_anf *renumber(const nlfsr_register *reg, const nlfsr_anf *anf, const uint32_t *numbers,
                           nlfsr_error *error)
{
    struct work work = UNBOUNDED_WORK(error);
    struct sum sum = {0};
    bool ok = true;
    for (size_t t = 0; ok && t < anf->count; t++) {
        struct term term = anf_term(anf, t);
        if (has_input(reg, term))
            continue;
        uint32_t *vars = nlfsr_sum_begin(&sum, term.degree, &work);
        for (size_t i = 0; vars && i < term.degree; i++) {
            VERIFY(numbers[term.vars[i]] != ABSENT);
            vars[i] = numbers[term.vars[i]];
        }
        ok = vars && nlfsr_sum_commit(&sum, term.degree, &work);
    }
    return nlfsr_sum_finish(&sum, ok, error);
}

/* Gives the draft what is left of each chain, and each marked bit its number there. */
static bool add_chains(nlfsr_register *draft, const nlfsr_register *reg, const uint8_t *marks,
                       uint32_t *numbers, nlfsr_error *error)
{
    uint32_t count = 0;
    for (size_t c = 0; c < reg->chains.count; c++) {
        const struct chain *chain = &reg->chains.at[c];
        for (size_t bit = chain->start; bit <= chain_top(chain); bit++)
            numbers[bit] = get_bit(marks, bit) ? count++ : ABSENT;
        size_t length = count - draft->bits.count;
        if (length && !nlfsr_draft_add_chain(draft, &chain->name, length, error))
            return false;
    }
    return true;
}

nlfsr_register *nlfsr_register_restrict(const nlfsr_register *reg, const uint8_t *marks,
                                        bool with_output, nlfsr_error *error)
{
    nlfsr_register *draft = NULL;
    uint32_t *numbers = NULL;
    bool ok = ALLOCATE(draft, 1, error) && ALLOCATE(numbers, reg->bits.count, error) &&
              add_chains(draft, reg, marks, numbers, error);
    for (size_t bit = 0; ok && bit < reg->bits.count; bit++)
        if (get_bit(marks, bit))
            ok = nlfsr_draft_set_function(draft, numbers[bit],
                                          renumber(reg, function_at(reg, bit), numbers, error));
    const struct output *output = &reg->outputs.at[0];
    if (ok && with_output)
        ok = nlfsr_draft_add_output(draft, &output->name,
                                    renumber(reg, output->function, numbers, error), error);
    free(numbers);
    return nlfsr_draft_seal(draft, ok, error);
}
