/* This file splits a function into its summands. Two variables are in the same one if some term has
 * them both, so the summands are the connected components of that relation. */
#include "strength/summands.h"

#include "base/sets.h"
#include "base/sort.h"

struct rising_list {
    uint32_t *at;
    size_t count;
};

/* This is a renumbering, whose context is a rising list that has the variable. */
static uint32_t position_in_list(const void *context, uint32_t variable)
{
    const struct rising_list *list = context;
    return (uint32_t)count_below(list->at, list->count, variable);
}

static bool list_variables(struct rising_list *list, const nlfsr_anf *anf, nlfsr_error *error)
{
    list->at = nlfsr_anf_list_variables(anf, &list->count, error);
    if (!list->at)
        return false;
    if (list->count > NLFSR_MAX_BITS)
        return FAIL(error, NLFSR_ERROR_LIMIT,
                    "the function has %zu variables, more than the limit of %d", list->count,
                    NLFSR_MAX_BITS);
    return true;
}

nlfsr_anf *nlfsr_anf_compact(const nlfsr_anf *anf, nlfsr_error *error)
{
    struct rising_list list = {0};
    nlfsr_anf *compact = NULL;
    if (list_variables(&list, anf, error))
        compact = nlfsr_anf_renumber(anf, position_in_list, &list, error);
    free(list.at);
    return compact;
}

struct variable {
    uint32_t summand;
    uint32_t index;   /* in that summand */
    uint32_t members; /* at a leader, those of its set that have been given an index */
};

/* Gives each variable its summand and its index there, and returns the number of summands. */
static size_t group_variables(struct variable *variables, uint32_t *links, size_t count,
                              const nlfsr_anf *compact)
{
    start_sets(links, count);
    FOR_EACH_TERM (term, anf_terms(compact))
        for (size_t i = 1; i < term.degree; i++)
            join_sets(links, term.vars[0], term.vars[i]);

    uint32_t summand_count = 0;
    for (uint32_t v = 0; v < count; v++) {
        uint32_t leader = find_leader(links, v);
        variables[v].summand = leader == v ? summand_count++ : variables[leader].summand;
        variables[v].index = variables[leader].members++;
    }
    return summand_count;
}

/* The indices in a summand rise as the variables do, so a term's factors stay in order. */
static bool deal_terms(struct sum *sums, const struct variable *variables, const nlfsr_anf *compact,
                       nlfsr_error *error)
{
    struct work work = UNBOUNDED_WORK(error);
    FOR_EACH_TERM (term, anf_terms(compact)) {
        if (term.degree == 0)
            continue;
        struct sum *sum = &sums[variables[term.vars[0]].summand];
        uint32_t *factors = nlfsr_sum_begin(sum, term.degree, &work);
        if (!factors)
            return false;
        for (size_t i = 0; i < term.degree; i++)
            factors[i] = variables[term.vars[i]].index;
        if (!nlfsr_sum_commit(sum, term.degree, &work))
            return false;
    }
    return true;
}

static bool make_summands(struct summands *summands, size_t count, const struct variable *variables,
                          const nlfsr_anf *compact, nlfsr_error *error)
{
    struct sum *sums = NULL;
    summands->at = nlfsr_allocate(count, sizeof(nlfsr_anf *), error);
    if (!summands->at || !ALLOCATE(sums, count, error))
        return false;
    summands->count = count;

    bool ok = deal_terms(sums, variables, compact, error);
    for (size_t i = 0; i < count; i++) {
        summands->at[i] = nlfsr_sum_finish(&sums[i], ok, error);
        ok = summands->at[i] != NULL;
    }
    free(sums);
    return ok;
}

bool nlfsr_summands_find(struct summands *summands, const nlfsr_anf *compact, nlfsr_error *error)
{
    *summands = (struct summands){0};
    size_t variable_count = compact_variable_count(compact);
    struct variable *variables = NULL;
    uint32_t *links = NULL;
    bool ok = ALLOCATE(variables, variable_count, error) && ALLOCATE(links, variable_count, error);
    if (ok) {
        size_t count = group_variables(variables, links, variable_count, compact);
        ok = make_summands(summands, count, variables, compact, error);
    }
    free(links);
    free(variables);
    return ok;
}

void nlfsr_summands_free(struct summands *summands)
{
    for (size_t i = 0; i < summands->count; i++)
        nlfsr_anf_free(summands->at[i]);
    free(summands->at);
}
