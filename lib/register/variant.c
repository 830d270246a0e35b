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

/* The variables from `first` to before `end` become `value`, and the later ones close the gap. */
static nlfsr_anf *fix_variables(const nlfsr_anf *anf, size_t first, size_t end, bool value,
                                nlfsr_error *error)
{
    struct work work = UNBOUNDED_WORK(error);
    struct sum sum = {0};
    bool ok = true;
    for (size_t t = 0; ok && t < anf->count; t++) {
        struct term term = anf_term(anf, t);
        uint32_t *vars = nlfsr_sum_begin(&sum, term.degree, &work);
        size_t degree = 0;
        for (size_t i = 0; vars && i < term.degree; i++)
            if (term.vars[i] < first || term.vars[i] >= end)
                vars[degree++] = term.vars[i] - (uint32_t)(term.vars[i] < first ? 0 : end - first);
        bool vanishes = !value && degree < term.degree;
        ok = vars && (vanishes || nlfsr_sum_commit(&sum, degree, &work));
    }
    return nlfsr_sum_finish(&sum, ok, error);
}

nlfsr_register *nlfsr_register_fix_inputs(const nlfsr_register *reg, size_t first, size_t count,
                                          bool value, nlfsr_error *error)
{
    nlfsr_register *draft = nlfsr_draft_copy(reg, error);
    if (!draft)
        return NULL;
    draft->inputs.count -= count;
    for (size_t i = first; i < draft->inputs.count; i++)
        draft->inputs.at[i] = reg->inputs.at[i + count];
    size_t variable = reg->bits.count + first;
    bool ok = true;
    for (size_t i = 0; ok && i < function_count(reg); i++) {
        size_t greatest = nlfsr_anf_max_index(function_at(reg, i));
        if (greatest != NLFSR_NONE && greatest >= variable)
            ok = nlfsr_draft_set_function(
                draft, i,
                fix_variables(function_at(reg, i), variable, variable + count, value, error));
    }
    return nlfsr_draft_seal(draft, ok, error);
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
    return nlfsr_register_fix_inputs(reg, input, 1, value, error);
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
