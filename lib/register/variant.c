/* A variant of a register is a copy with one thing changed: it has another state, or a constant in
 * place of an input, or only one of the outputs. A sealed register never changes, so each variant
 * is made by copying it to a draft, changing that, and sealing it. */
#include "register/register.h"

static bool check_index(size_t index, size_t count, const char *what, nlfsr_error *error)
{
    if (index >= count)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "there is no %s %zu: the register has %zu", what,
                    index, count);
    return true;
}

nlfsr_register *nlfsr_register_with_state(const nlfsr_register *reg, const uint8_t *state,
                                          size_t size, nlfsr_error *error)
{
    if (!check_optional_state(reg, state, size, error))
        return NULL;
    nlfsr_register *draft = nlfsr_draft_copy(reg, error);
    if (!draft)
        return NULL;

    bool ok = nlfsr_draft_set_state(draft, state, error);
    return nlfsr_draft_seal(draft, ok, error);
}

/* Adds the terms of `anf`, with `value` in place of a variable. The later variables move down by
 * one, to close the gap. */
static bool add_with_variable_fixed(struct sum *sum, const nlfsr_anf *anf, size_t variable,
                                    bool value, nlfsr_error *error)
{
    struct work work = UNBOUNDED_WORK(error);
    FOR_EACH_TERM (term, anf_terms(anf)) {
        /* A factor of 0 removes the term, and a factor of 1 is left out of it. */
        if (!value && term_has(term, variable))
            continue;

        uint32_t *vars = nlfsr_sum_begin(sum, term.degree, &work);
        if (!vars)
            return false;
        size_t degree = 0;
        for (size_t i = 0; i < term.degree; i++) {
            if (term.vars[i] < variable)
                vars[degree++] = term.vars[i];
            else if (term.vars[i] > variable)
                vars[degree++] = term.vars[i] - 1;
        }
        if (!nlfsr_sum_commit(sum, degree, &work))
            return false;
    }
    return true;
}

/* Fixes a variable in every function of a draft that was copied from a sealed register. */
static bool fix_variable(nlfsr_register *draft, size_t variable, bool value, nlfsr_error *error)
{
    for (size_t i = 0; i < function_count(draft); i++) {
        /* A function that reads only earlier variables does not change. */
        const nlfsr_anf *function = function_at(draft, i);
        size_t greatest = nlfsr_anf_max_index(function);
        if (greatest == NLFSR_NONE || greatest < variable)
            continue;

        struct sum sum = {0};
        bool ok = add_with_variable_fixed(&sum, function, variable, value, error);
        if (!nlfsr_draft_set_function(draft, i, nlfsr_sum_finish(&sum, ok, error)))
            return false;
    }
    return true;
}

nlfsr_register *nlfsr_register_fix_input(const nlfsr_register *reg, size_t input, bool value,
                                         nlfsr_error *error)
{
    if (!check_pointers(reg, error) || !check_index(input, reg->inputs.count, "input", error))
        return NULL;
    nlfsr_register *draft = nlfsr_draft_copy(reg, error);
    if (!draft)
        return NULL;

    draft->inputs.count--;
    for (size_t i = input; i < draft->inputs.count; i++)
        draft->inputs.at[i] = reg->inputs.at[i + 1];

    bool ok = fix_variable(draft, reg->bits.count + input, value, error);
    return nlfsr_draft_seal(draft, ok, error);
}

nlfsr_register *nlfsr_register_select_output(const nlfsr_register *reg, size_t output,
                                             nlfsr_error *error)
{
    if (!check_pointers(reg, error) || !check_index(output, reg->outputs.count, "output", error))
        return NULL;
    nlfsr_register *draft = nlfsr_draft_copy(reg, error);
    if (!draft)
        return NULL;

    const struct output *kept = &reg->outputs.at[output];
    nlfsr_draft_drop_outputs(draft);
    nlfsr_anf *function = nlfsr_anf_copy(kept->function, error);
    bool ok = nlfsr_draft_add_output(draft, &kept->name, function, error);
    return nlfsr_draft_seal(draft, ok, error);
}
