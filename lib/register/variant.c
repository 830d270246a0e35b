/* Copies of a register with one thing changed. */
#include "register/register.h"

nlfsr_register *nlfsr_register_with_state(const nlfsr_register *reg, const uint8_t *state,
                                          size_t size, nlfsr_error *error)
{
    if (!(state || size ? check_state(reg, state, size, error) : check_pointers(reg, error)))
        return NULL;
    nlfsr_register *draft = nlfsr_draft_copy(reg, error);
    return nlfsr_draft_seal(draft, draft && nlfsr_draft_set_state(draft, state, error), error);
}

/* The variable becomes `value`, and the later ones close the gap. */
static nlfsr_anf *fix_variable(const nlfsr_anf *anf, size_t variable, bool value,
                               nlfsr_error *error)
{
    struct work work = UNBOUNDED_WORK(error);
    struct sum sum = {0};
    bool ok = true;
    for (size_t t = 0; ok && t < anf->count; t++) {
        struct term term = anf_term(anf, t);
        if (!value && term_has(term, variable))
            continue;
        uint32_t *vars = nlfsr_sum_begin(&sum, term.degree, &work);
        size_t degree = 0;
        for (size_t i = 0; vars && i < term.degree; i++)
            if (term.vars[i] != variable)
                vars[degree++] = term.vars[i] - (term.vars[i] > variable);
        ok = vars && nlfsr_sum_commit(&sum, degree, &work);
    }
    return nlfsr_sum_finish(&sum, ok, error);
}

static bool check_index(size_t index, size_t count, const char *what, nlfsr_error *error)
{
    return index < count || FAIL(error, NLFSR_ERROR_ARGUMENT,
                                 "there is no %s %zu: the register has %zu", what, index, count);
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
    size_t variable = reg->bits.count + input;
    bool ok = true;
    for (size_t i = 0; ok && i < function_count(reg); i++) {
        size_t greatest = nlfsr_anf_max_index(function_at(reg, i));
        if (greatest != NLFSR_NONE && greatest >= variable)
            ok = nlfsr_draft_set_function(
                draft, i, fix_variable(function_at(reg, i), variable, value, error));
    }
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
    bool ok =
        nlfsr_draft_add_output(draft, &kept->name, nlfsr_anf_copy(kept->function, error), error);
    return nlfsr_draft_seal(draft, ok, error);
}
