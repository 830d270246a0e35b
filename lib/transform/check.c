/* The public question: has this register this property, and if not, why? */
#include "transform/form.h"
#include "transform/placement.h"

/* Whether the fully shifted form has this added term of this bit. */
static bool is_in_place(const struct placement *placement, const nlfsr_register *reg, size_t bit,
                        struct term term, uint32_t *raised)
{
    size_t rise = depth_below_top(reg, bit);
    for (size_t i = 0; i < term.degree; i++)
        raised[i] = term.vars[i] + (uint32_t)rise;
    size_t index =
        nlfsr_anf_find(function_at(placement->reg, bit + rise), (struct term){raised, term.degree});
    return index != NLFSR_NONE &&
           placement->items[placement->chains[reg->bits.at[bit].chain].first + index].distance ==
               rise;
}

/* The outputs matter only for where they let the terminal bits be, so they are never rewritten. */
static nlfsr_register *feedback_as_fibonacci(const nlfsr_register *reg, nlfsr_error *error)
{
    nlfsr_register *draft = nlfsr_draft_copy(reg, error);
    if (draft && !nlfsr_outputs_are_plain(reg))
        nlfsr_draft_drop_outputs(draft);
    nlfsr_register *plain =
        nlfsr_draft_seal(draft, draft && nlfsr_draft_set_state(draft, NULL, error), error);
    nlfsr_register *fibonacci = plain ? nlfsr_register_to_fibonacci(plain, 0, NULL, error) : NULL;
    nlfsr_register_free(plain);
    return fibonacci;
}

static bool find_misplaced(const nlfsr_register *reg, struct reasons *reasons, nlfsr_error *error)
{
    nlfsr_register *fibonacci = feedback_as_fibonacci(reg, error);
    struct placement placement = {0};
    uint32_t *raised = NULL;
    bool ok = fibonacci && ALLOCATE(raised, variable_count(reg), error) &&
              nlfsr_placement_init(&placement, fibonacci, &(nlfsr_search){0}, 0, &FULL_WORK(error));
    for (size_t bit = reg->bits.count; ok && bit-- > 0;)
        for (size_t t = 0; t < function_at(reg, bit)->count; t++) {
            struct term term = anf_term(function_at(reg, bit), t);
            if (is_added_term(reg, bit, term) && !is_in_place(&placement, reg, bit, term, raised))
                nlfsr_reasons_add(reasons, reg, NLFSR_CAUSE_MISPLACED, bit, t, NLFSR_NONE);
        }
    free(raised);
    nlfsr_placement_free(&placement);
    nlfsr_register_free(fibonacci);
    return ok;
}

static bool find_reasons(const nlfsr_register *reg, nlfsr_property property,
                         struct reasons *reasons, nlfsr_error *error)
{
    switch (property) {
    case NLFSR_PROPERTY_FIBONACCI:
        nlfsr_find_not_fibonacci(reg, reasons);
        return true;
    case NLFSR_PROPERTY_GALOIS:
        if (nlfsr_is_fibonacci(reg))
            nlfsr_reasons_add(reasons, reg, NLFSR_CAUSE_FEEDBACK_AT_TOP_ONLY, NLFSR_NONE,
                              NLFSR_NONE, NLFSR_NONE);
        return true;
    case NLFSR_PROPERTY_SINGULAR:
        nlfsr_find_not_singular(reg, false, reasons);
        return true;
    case NLFSR_PROPERTY_SHIFTABLE:
        nlfsr_find_unshiftable(reg, reasons);
        return true;
    case NLFSR_PROPERTY_UNIFORM: /* below the top, shiftable implies singular */
        nlfsr_find_not_singular(reg, true, reasons);
        nlfsr_find_unshiftable(reg, reasons);
        return true;
    case NLFSR_PROPERTY_UNIFORM_AS_PRINTED:
        nlfsr_find_not_singular(reg, false, reasons);
        nlfsr_find_unbounded(reg, reasons);
        return true;
    case NLFSR_PROPERTY_FULLY_SHIFTED:
        nlfsr_find_unshiftable(reg, reasons);
        return reasons->count || find_misplaced(reg, reasons, error);
    }
    return FAIL(error, NLFSR_ERROR_ARGUMENT, "there is no property %d", (int)property);
}

nlfsr_status nlfsr_register_check(const nlfsr_register *reg, nlfsr_property property,
                                  nlfsr_reason *reasons, size_t capacity, size_t *count,
                                  nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct reasons found = {reasons, capacity, 0};
    if (!check_pointers(reg && count && (reasons || capacity == 0), error) ||
        !find_reasons(reg, property, &found, error))
        return error->status;
    *count = found.count;
    return NLFSR_OK;
}
