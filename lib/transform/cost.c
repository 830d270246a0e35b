#include "transform/cost.h"

#include <nlfsr/form.h>

static uint64_t greatest_weight(const nlfsr_register *reg, size_t first, size_t end,
                                unsigned lut_inputs)
{
    uint64_t heaviest = 0;
    for (size_t i = first; i < end; i++) {
        uint64_t weight = 0;
        FOR_EACH_TERM (term, anf_terms(function_at(reg, i)))
            weight += term_weight(term.degree, lut_inputs);
        heaviest = MAX(heaviest, weight);
    }
    return heaviest;
}

uint64_t nlfsr_feedback_weight(const nlfsr_register *reg, unsigned lut_inputs)
{
    return greatest_weight(reg, 0, reg->bits.count, lut_inputs);
}

size_t nlfsr_output_depth(const nlfsr_register *reg)
{
    return depth_of_weight(greatest_weight(reg, reg->bits.count, function_count(reg), 0), 0);
}

static size_t count_gates(const nlfsr_register *reg, size_t first, size_t end)
{
    size_t gates = 0;
    for (size_t i = first; i < end; i++) {
        /* Each leaf but one, the constant included, needs a gate. */
        size_t leaves = 0;
        FOR_EACH_TERM (term, anf_terms(function_at(reg, i)))
            leaves += MAX(term.degree, 1);
        gates += leaves - (leaves > 0);
    }
    return gates;
}

size_t nlfsr_output_gates(const nlfsr_register *reg)
{
    return count_gates(reg, reg->bits.count, function_count(reg));
}

size_t nlfsr_feedback_variables(const nlfsr_register *reg)
{
    uint8_t read[MAX_STATE_SIZE] = {0};
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        FOR_EACH_TERM (term, anf_terms(function_at(reg, bit)))
            if (is_added_term(reg, bit, term))
                mark_bits_of_term(reg, term, read);
    size_t count = 0;
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        count += get_bit(read, bit);
    return count;
}

/* A bit that is read holds only bits of the present state until a head's new value reaches it. */
size_t nlfsr_clocks_per_step(const nlfsr_register *reg, size_t functions)
{
    uint8_t read[MAX_STATE_SIZE] = {0};
    for (size_t i = 0; i < functions; i++)
        if (i >= reg->bits.count || is_head(reg, i))
            FOR_EACH_TERM (term, anf_terms(function_at(reg, i)))
                mark_bits_of_term(reg, term, read);
    size_t clocks = reg->bits.count;
    for (size_t bit = reg->bits.count, head = 0; bit-- > 0;) {
        head = is_head(reg, bit) ? bit : head;
        if (get_bit(read, bit))
            clocks = MIN(clocks, head - bit + 1);
    }
    return clocks;
}

static nlfsr_status measure_fan_out(const nlfsr_register *reg, size_t *value, nlfsr_error *error)
{
    size_t *uses = NULL;
    if (!ALLOCATE(uses, variable_count(reg), error))
        return NLFSR_ERROR_MEMORY;
    *value = 0;
    for (size_t f = 0; f < function_count(reg); f++)
        FOR_EACH_TERM (term, anf_terms(function_at(reg, f)))
            for (size_t i = 0; i < term.degree; i++) {
                uses[term.vars[i]]++;
                *value = MAX(*value, uses[term.vars[i]]);
            }
    free(uses);
    return NLFSR_OK;
}

nlfsr_status nlfsr_register_measure(const nlfsr_register *reg, nlfsr_measure measure, size_t *value,
                                    nlfsr_error *error)
{
    if (!check_pointers(reg && value, error))
        return NLFSR_ERROR_ARGUMENT;
    switch (measure) {
    case NLFSR_MEASURE_FEEDBACK_DEPTH:
        *value = depth_of_weight(nlfsr_feedback_weight(reg, 0), 0);
        return NLFSR_OK;
    case NLFSR_MEASURE_OUTPUT_DEPTH:
        *value = nlfsr_output_depth(reg);
        return NLFSR_OK;
    case NLFSR_MEASURE_FEEDBACK_GATES:
        *value = count_gates(reg, 0, reg->bits.count);
        return NLFSR_OK;
    case NLFSR_MEASURE_OUTPUT_GATES:
        *value = nlfsr_output_gates(reg);
        return NLFSR_OK;
    case NLFSR_MEASURE_FEEDBACK_VARIABLES:
        *value = nlfsr_feedback_variables(reg);
        return NLFSR_OK;
    case NLFSR_MEASURE_FAN_OUT:
        return measure_fan_out(reg, value, error);
    case NLFSR_MEASURE_CLOCKS_PER_STEP:
        *value = nlfsr_clocks_per_step(reg, function_count(reg));
        return NLFSR_OK;
    }
    nlfsr_error_set(error, NLFSR_ERROR_ARGUMENT, "there is no measure %d", (int)measure);
    return NLFSR_ERROR_ARGUMENT;
}
