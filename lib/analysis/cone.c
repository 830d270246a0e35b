/* This file finds the cone of an output, by a breadth-first search from the output's taps. */
#include "analysis/cone.h"

/* Adds a function's taps to the cone. `found` lists the cone's bits in the order of their finding.
 * A term with an input is always zero here, so it reads nothing. */
static void add_taps(struct cone *cone, uint32_t *found, const nlfsr_register *reg,
                     const nlfsr_anf *function)
{
    FOR_EACH_TERM (term, anf_terms(function)) {
        if (has_input(reg, term))
            continue;
        for (size_t i = 0; i < term.degree; i++) {
            uint32_t tap = term.vars[i];
            if (!get_bit(cone->members, tap)) {
                set_bit(cone->members, tap);
                found[cone->count++] = tap;
            }
        }
    }
}

bool nlfsr_find_output_cone(struct cone *cone, const nlfsr_register *reg, nlfsr_error *error)
{
    *cone = (struct cone){0};
    uint32_t *found = NULL;
    if (!ALLOCATE(found, reg->bits.count, error))
        return false;

    add_taps(cone, found, reg, reg->outputs.at[0].function);
    for (size_t next = 0; next < cone->count; next++)
        add_taps(cone, found, reg, function_at(reg, found[next]));
    free(found);
    return true;
}
