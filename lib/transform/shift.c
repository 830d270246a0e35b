/* One shifting, and the range of bits that it may go to. */
#include "transform/form.h"
#include "transform/placement.h"

static bool check_terms(const nlfsr_register *reg, const nlfsr_anf *terms, size_t from,
                        nlfsr_error *error)
{
    if (!check_pointers(reg && terms, error))
        return false;
    if (from >= reg->bits.count)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "the register has no bit %zu", from);
    if (terms->count == 0)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "there is no term to shift");
    if (nlfsr_anf_degree(terms) && nlfsr_anf_max_index(terms) >= variable_count(reg))
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "the register has no variable %zu",
                    nlfsr_anf_max_index(terms));
    FOR_EACH_TERM (term, anf_terms(terms))
        if (nlfsr_anf_find(function_at(reg, from), term) == NLFSR_NONE)
            return FAIL(error, NLFSR_ERROR_ARGUMENT, "%s has no term %s",
                        nlfsr_feedback_label(reg, from).text, nlfsr_term_label(reg, term).text);
    return true;
}

static bool check_are_added_terms(const nlfsr_register *reg, const nlfsr_anf *terms, size_t from,
                                  nlfsr_error *error)
{
    FOR_EACH_TERM (term, anf_terms(terms))
        if (!is_added_term(reg, from, term))
            return FAIL(error, NLFSR_ERROR_FORM, "%s is the shifted-in bit of %s, and cannot move",
                        nlfsr_term_label(reg, term).text, nlfsr_feedback_label(reg, from).text);
    return true;
}

static bool check_target(const nlfsr_register *reg, const nlfsr_anf *terms, size_t from, size_t to,
                         nlfsr_error *error)
{
    if (to >= reg->bits.count)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "the register has no bit %zu", to);
    if (chain_of(reg, from) != chain_of(reg, to))
        return FAIL(error, NLFSR_ERROR_FORM, "a term cannot move to another chain");
    FOR_EACH_TERM (term, anf_terms(terms))
        if (has_input(reg, term) && from != to)
            return FAIL(error, NLFSR_ERROR_FORM, "term %s reads an input, and cannot move",
                        nlfsr_term_label(reg, term).text);
    return true;
}

static nlfsr_register *shift_as_written(const nlfsr_register *reg, const nlfsr_anf *terms,
                                        size_t from, size_t to, nlfsr_error *error)
{
    if (reg->chains.count > 1) {
        nlfsr_error_set(error, NLFSR_ERROR_FORM,
                        "an unchecked shifting needs a register of one chain");
        return NULL;
    }
    nlfsr_anf *moved = nlfsr_anf_shift(terms, (ptrdiff_t)to - (ptrdiff_t)from,
                                       from == to ? variable_count(reg) : reg->bits.count, error);
    nlfsr_register *draft = moved ? nlfsr_draft_copy(reg, error) : NULL;
    bool ok =
        draft && nlfsr_draft_set_state(draft, NULL, error) &&
        nlfsr_draft_set_function(draft, from,
                                 nlfsr_anf_add(function_at(draft, from), terms, error)) &&
        nlfsr_draft_set_function(draft, to, nlfsr_anf_add(function_at(draft, to), moved, error));
    nlfsr_anf_free(moved);
    return nlfsr_draft_seal(draft, ok, error);
}

static bool keeps_outputs(const nlfsr_register *reg, unsigned flags)
{
    return !(flags & NLFSR_REWRITE_OUTPUTS) && nlfsr_outputs_are_plain(reg);
}

static bool add_moves(struct route *route, const nlfsr_anf *terms, size_t from, size_t to)
{
    const nlfsr_register *reg = route->source;
    nlfsr_error *error = route->work.error;
    struct stage *stage = nlfsr_map_add_stage(route->map, to > from ? CROSS_UP : CROSS_DOWN, error);
    if (!stage)
        return false;
    FOR_EACH_TERM (term, anf_terms(terms)) {
        size_t reach = nlfsr_term_reach(reg, from, term);
        if (to + reach < from)
            return FAIL(error, NLFSR_ERROR_FORM,
                        "term %s can go no lower than bit %s: an index would fall below 0",
                        nlfsr_term_label(reg, term).text,
                        nlfsr_variable_label(reg, from - reach).text);
        if (!nlfsr_stage_add_move(stage, reg, from, term, MAX(from, to) - MIN(from, to), error))
            return false;
    }
    return true;
}

/* Outputs that are to stay as they are must be judged before any is rewritten. */
static bool check_outputs_stay(const nlfsr_register *reg, size_t from, size_t to,
                               nlfsr_error *error)
{
    for (size_t o = 0; o < reg->outputs.count; o++)
        FOR_EACH_TERM (term, anf_terms(reg->outputs.at[o].function))
            for (size_t i = 0; i < term.degree; i++)
                if (term.vars[i] > to && term.vars[i] <= from)
                    return FAIL(error, NLFSR_ERROR_FORM,
                                "output %s reads %s, above the new terminal bit, and would have to "
                                "be rewritten",
                                reg->outputs.at[o].name.text,
                                nlfsr_variable_label(reg, term.vars[i]).text);
    return true;
}

nlfsr_register *nlfsr_register_shift(const nlfsr_register *reg, const nlfsr_anf *terms, size_t from,
                                     size_t to, unsigned flags, nlfsr_map **map, nlfsr_error *error)
{
    if (!check_flags(flags, flags & NLFSR_UNCHECKED ? NLFSR_UNCHECKED : NLFSR_REWRITE_OUTPUTS,
                     error) ||
        !check_terms(reg, terms, from, error) || !check_target(reg, terms, from, to, error))
        return NULL;
    if (flags & NLFSR_UNCHECKED) {
        nlfsr_register *result = shift_as_written(reg, terms, from, to, error);
        if (result && map)
            *map = NULL;
        return result;
    }
    struct route route;
    bool ok = nlfsr_route_begin(&route, reg, FULL_WORK(error)) &&
              check_are_added_terms(reg, terms, from, error) &&
              add_moves(&route, terms, from, to) &&
              (!keeps_outputs(reg, flags) || check_outputs_stay(reg, from, to, error)) &&
              nlfsr_route_cross(&route) &&
              nlfsr_require_shiftable(route.here, "the result would not be uniform", error);
    return nlfsr_route_deliver(&route, ok, map);
}

static size_t highest_bit_of_chain(struct term term, const struct chain *chain, size_t highest)
{
    for (size_t i = 0; i < term.degree && term.vars[i] <= chain_top(chain); i++)
        highest = MAX(highest, term.vars[i]);
    return highest;
}

/* The new terminal bit must cover every bit of the chain that is read by what stays. */
static size_t lowest_target(const nlfsr_register *reg, const nlfsr_anf *terms, size_t from,
                            unsigned flags)
{
    size_t lowest = 0;
    FOR_EACH_TERM (term, anf_terms(terms))
        lowest = MAX(lowest, from - nlfsr_term_reach(reg, from, term));
    size_t functions = keeps_outputs(reg, flags) ? function_count(reg) : reg->bits.count;
    for (size_t i = 0; i < functions; i++)
        FOR_EACH_TERM (term, anf_terms(function_at(reg, i)))
            if ((i >= reg->bits.count || is_added_term(reg, i, term)) &&
                (i != from || nlfsr_anf_find(terms, term) == NLFSR_NONE))
                lowest = highest_bit_of_chain(term, chain_of(reg, from), lowest);
    return lowest;
}

/* The raised variables must stay covered. If the terminal bit is emptied, the next head takes over.
 */
static size_t highest_target(const nlfsr_register *reg, const nlfsr_anf *terms, size_t from)
{
    size_t rise = distance_to_top(reg, from);
    if (rise == 0)
        return from;
    const struct chain *own = chain_of(reg, from);
    size_t own_terminal = own->terminal;
    if (from == own_terminal && terms->count + 1 == function_at(reg, from)->count)
        for (own_terminal++; !is_head(reg, own_terminal);)
            own_terminal++;
    FOR_EACH_TERM (term, anf_terms(terms))
        for (size_t i = 0; i < term.degree; i++) {
            const struct chain *chain = chain_of(reg, term.vars[i]);
            rise = MIN(rise, (chain == own ? own_terminal : chain->terminal) - term.vars[i]);
        }
    return from + rise;
}

nlfsr_status nlfsr_register_shift_range(const nlfsr_register *reg, const nlfsr_anf *terms,
                                        size_t from, unsigned flags, size_t *lowest,
                                        size_t *highest, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    if (!check_pointers(lowest && highest, error) ||
        !check_flags(flags, NLFSR_REWRITE_OUTPUTS, error) ||
        !check_terms(reg, terms, from, error) ||
        !nlfsr_require_shiftable(reg, "the register cannot be transformed", error) ||
        !check_are_added_terms(reg, terms, from, error))
        return error->status;
    *lowest = lowest_target(reg, terms, from, flags);
    *highest = highest_target(reg, terms, from);
    return NLFSR_OK;
}
