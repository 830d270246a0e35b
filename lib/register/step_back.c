/* This file follows a solver's deductions: on the bits of one state, which undoes a clock, or on
 * polynomials, which gives a register that undoes them all. */
#include "register/solver.h"

void nlfsr_undo_clock(const struct solver *solver, uint8_t *state, const uint8_t *inputs,
                      size_t row_size, size_t place)
{
    /* The point (see register.h) starts as this clock's inputs, after a state of zero. */
    const nlfsr_register *reg = solver->reg;
    uint8_t point[MAX_POINT_SIZE];
    memset(point, 0, bytes_for(variable_count(reg)));
    if (inputs)
        for (size_t i = 0; i < reg->inputs.count; i++)
            xor_bit(point, reg->bits.count + i, get_bit(inputs + i * row_size, place));

    /* Each equation says that present = unknown + rest. The unknown is still 0 in the point, so the
     * function's value there is the rest. */
    for (size_t i = 0; i < solver->deduction_count; i++) {
        const struct deduction *deduction = &solver->deductions[i];
        unsigned rest = nlfsr_anf_value(reg->bits.at[deduction->equation].feedback, point);
        unsigned present = get_bit(state, deduction->equation);
        xor_bit(point, deduction->bit, present ^ rest);
    }

    copy_bits(state, point, reg->bits.count);
    nlfsr_wipe(point, bytes_for(variable_count(reg)));
}

/* A bit whose previous value is not known yet has no function in the draft, and so stays as it is.
 */
static const nlfsr_anf *previous_value(const void *context, uint32_t variable)
{
    const nlfsr_register *inverse = context;
    return variable < inverse->bits.count ? function_at(inverse, variable) : NULL;
}

/* The unknown is the present value plus the rest of the equation. */
static bool add_previous_value(struct sum *sum, const struct solver *solver,
                               const nlfsr_register *inverse, struct deduction deduction,
                               struct work *work)
{
    struct sum rest = {0};
    bool ok = true;
    FOR_EACH_TERM (term, anf_terms(function_at(solver->reg, deduction.equation))) {
        bool vanishes = solver->inputs_are_zero && has_input(solver->reg, term);
        if (!vanishes && !term_is_variable(term, deduction.bit))
            ok = ok && nlfsr_sum_add(&rest, term, work);
    }
    ok = ok && nlfsr_sum_add_substituted(sum, sum_terms(&rest), previous_value, inverse, work) &&
         nlfsr_sum_add_variable(sum, deduction.equation, work);
    nlfsr_sum_clear(&rest);
    return ok;
}

static bool fill_in_inverse(nlfsr_register *inverse, const struct solver *solver,
                            nlfsr_error *error)
{
    const nlfsr_register *reg = solver->reg;
    for (size_t c = 0; c < reg->chains.count; c++) {
        const struct chain *chain = &reg->chains.at[c];
        if (!nlfsr_draft_add_chain(inverse, &chain->name, chain->length, error))
            return false;
        inverse->chains.at[c].upward = !chain->upward;
    }
    if (!COPY_ARRAY(inverse->inputs, reg->inputs, error))
        return false;

    struct work work = FULL_WORK(error);
    for (size_t i = 0; i < solver->deduction_count; i++) {
        struct sum sum = {0};
        bool ok = add_previous_value(&sum, solver, inverse, solver->deductions[i], &work);
        if (!nlfsr_draft_set_function(inverse, solver->deductions[i].bit,
                                      nlfsr_sum_finish(&sum, ok, error)))
            return false;
    }
    return true;
}

nlfsr_register *nlfsr_register_inverse(const struct solver *solver, nlfsr_error *error)
{
    VERIFY(is_solved(solver));
    nlfsr_register *inverse = NULL;
    bool ok = ALLOCATE(inverse, 1, error) && fill_in_inverse(inverse, solver, error);
    return nlfsr_draft_seal(inverse, ok, error);
}
