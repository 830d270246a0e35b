#include "transform/form.h"

#include "transform/map.h"

static void explain(nlfsr_reason *reason, const nlfsr_register *reg)
{
    struct label none = {""};
    struct label bit = reason->bit == NLFSR_NONE ? none : nlfsr_feedback_label(reg, reason->bit);
    struct label term =
        reason->term == NLFSR_NONE
            ? none
            : nlfsr_term_label(reg, anf_term(function_at(reg, reason->bit), reason->term));
    struct label variable =
        reason->variable == NLFSR_NONE ? none : nlfsr_variable_label(reg, reason->variable);
    nlfsr_error words = {0};
    switch (reason->cause) {
    case NLFSR_CAUSE_FEEDBACK_BELOW_TOP:
        nlfsr_error_set(&words, NLFSR_OK, "%s does more than shift, below the top of its chain",
                        bit.text);
        break;
    case NLFSR_CAUSE_FEEDBACK_AT_TOP_ONLY:
        nlfsr_error_set(&words, NLFSR_OK, "every bit below the top of a chain only shifts");
        break;
    case NLFSR_CAUSE_SHIFT_MISSING:
        nlfsr_error_set(&words, NLFSR_OK, "%s does not add its shifted-in bit %s", bit.text,
                        variable.text);
        break;
    case NLFSR_CAUSE_SHIFT_IN_PRODUCT:
        nlfsr_error_set(&words, NLFSR_OK, "term %s of %s multiplies its shifted-in bit %s",
                        term.text, bit.text, variable.text);
        break;
    case NLFSR_CAUSE_ABOVE_TERMINAL:
        nlfsr_error_set(&words, NLFSR_OK, "term %s of %s reads %s, above the terminal bit %s",
                        term.text, bit.text, variable.text,
                        nlfsr_variable_label(reg, chain_of(reg, reason->variable)->terminal).text);
        break;
    case NLFSR_CAUSE_INPUT_BELOW_TOP:
        nlfsr_error_set(&words, NLFSR_OK,
                        "term %s of %s reads the input %s below the top of a chain", term.text,
                        bit.text, variable.text);
        break;
    case NLFSR_CAUSE_NO_ROOM_TO_RAISE:
        nlfsr_error_set(&words, NLFSR_OK,
                        "raising term %s of %s to the top would take %s out of its chain",
                        term.text, bit.text, variable.text);
        break;
    case NLFSR_CAUSE_MISPLACED:
        nlfsr_error_set(&words, NLFSR_OK, "term %s of %s is not there in the fully shifted form",
                        term.text, bit.text);
        break;
    }
    memcpy(reason->message, words.message, sizeof reason->message);
}

void nlfsr_reasons_add(struct reasons *reasons, const nlfsr_register *reg, nlfsr_cause cause,
                       size_t bit, size_t term, size_t variable)
{
    if (reasons->count++ >= reasons->capacity)
        return;
    nlfsr_reason *reason = &reasons->at[reasons->count - 1];
    *reason = (nlfsr_reason){.cause = cause, .bit = bit, .term = term, .variable = variable};
    explain(reason, reg);
}

static void check_shift_is_added(const nlfsr_register *reg, size_t bit, struct reasons *reasons)
{
    uint32_t link = (uint32_t)shifted_in(reg, bit);
    if (nlfsr_anf_find(function_at(reg, bit), (struct term){&link, 1}) == NLFSR_NONE)
        nlfsr_reasons_add(reasons, reg, NLFSR_CAUSE_SHIFT_MISSING, bit, NLFSR_NONE, link);
}

void nlfsr_find_not_singular(const nlfsr_register *reg, bool tops_only, struct reasons *reasons)
{
    for (size_t bit = reg->bits.count; bit-- > 0;) {
        if (tops_only && !is_top(reg, bit))
            continue;
        check_shift_is_added(reg, bit, reasons);
        const nlfsr_anf *function = function_at(reg, bit);
        for (size_t t = 0; t < function->count; t++)
            if (anf_term(function, t).degree > 1 &&
                term_has(anf_term(function, t), shifted_in(reg, bit)))
                nlfsr_reasons_add(reasons, reg, NLFSR_CAUSE_SHIFT_IN_PRODUCT, bit, t,
                                  shifted_in(reg, bit));
    }
}

static bool is_above_terminal(const nlfsr_register *reg, size_t variable)
{
    return variable < reg->bits.count && variable > chain_of(reg, variable)->terminal;
}

static void check_added_terms(const nlfsr_register *reg, size_t bit, bool must_rise,
                              struct reasons *reasons)
{
    const nlfsr_anf *function = function_at(reg, bit);
    size_t rise = must_rise ? depth_below_top(reg, bit) : 0;
    for (size_t t = 0; t < function->count; t++) {
        struct term term = anf_term(function, t);
        for (size_t i = 0; i < term.degree && is_added_term(reg, bit, term); i++) {
            size_t v = term.vars[i];
            if (is_above_terminal(reg, v))
                nlfsr_reasons_add(reasons, reg, NLFSR_CAUSE_ABOVE_TERMINAL, bit, t, v);
            else if (rise && v >= reg->bits.count)
                nlfsr_reasons_add(reasons, reg, NLFSR_CAUSE_INPUT_BELOW_TOP, bit, t, v);
            else if (rise && rise > depth_below_top(reg, v))
                nlfsr_reasons_add(reasons, reg, NLFSR_CAUSE_NO_ROOM_TO_RAISE, bit, t, v);
        }
    }
}

void nlfsr_find_unshiftable(const nlfsr_register *reg, struct reasons *reasons)
{
    for (size_t bit = reg->bits.count; bit-- > 0;) {
        if (reg->bits.at[bit].shifts)
            continue;
        if (!is_top(reg, bit))
            check_shift_is_added(reg, bit, reasons);
        check_added_terms(reg, bit, true, reasons);
    }
}

void nlfsr_find_unbounded(const nlfsr_register *reg, struct reasons *reasons)
{
    for (size_t bit = reg->bits.count; bit-- > 0;)
        if (is_above_terminal(reg, bit))
            check_added_terms(reg, bit, false, reasons);
}

void nlfsr_find_not_fibonacci(const nlfsr_register *reg, struct reasons *reasons)
{
    for (size_t bit = reg->bits.count; bit-- > 0;)
        if (!reg->bits.at[bit].shifts && !is_top(reg, bit))
            nlfsr_reasons_add(reasons, reg, NLFSR_CAUSE_FEEDBACK_BELOW_TOP, bit, NLFSR_NONE,
                              NLFSR_NONE);
}

bool nlfsr_is_fibonacci(const nlfsr_register *reg)
{
    struct reasons reasons = {0};
    nlfsr_find_not_fibonacci(reg, &reasons);
    return reasons.count == 0;
}

bool nlfsr_is_shiftable(const nlfsr_register *reg)
{
    struct reasons reasons = {0};
    nlfsr_find_unshiftable(reg, &reasons);
    return reasons.count == 0;
}

bool nlfsr_output_shows_state(const nlfsr_register *reg)
{
    return reg->chains.count == 1 && reg->outputs.count == 1 &&
           anf_is_variable(reg->outputs.at[0].function, 0) && nlfsr_is_shiftable(reg);
}

bool nlfsr_require_shiftable(const nlfsr_register *reg, const char *context, nlfsr_error *error)
{
    nlfsr_reason first;
    struct reasons reasons = {&first, 1, 0};
    nlfsr_find_unshiftable(reg, &reasons);
    return reasons.count == 0 || FAIL(error, NLFSR_ERROR_FORM, "%s: %s", context, first.message);
}

bool nlfsr_outputs_are_plain(const nlfsr_register *reg)
{
    for (size_t o = 0; o < reg->outputs.count; o++)
        FOR_EACH_TERM (term, anf_terms(reg->outputs.at[o].function))
            for (size_t i = 0; i < term.degree; i++)
                if (is_above_terminal(reg, term.vars[i]))
                    return false;
    return true;
}

size_t nlfsr_register_terminal_bit(const nlfsr_register *reg, size_t chain)
{
    if (!reg || chain >= reg->chains.count)
        return NLFSR_NONE;
    return reg->chains.at[chain].terminal - reg->chains.at[chain].start;
}
