/* This file bounds the degree of the output, clock by clock. It unrolls the register (unrolling.h),
 * with a symbol being the index of a quantity (mapping.h).
 *
 * Constants are put into each function before it is bounded. They are what makes a cipher's first
 * clocks mix slowly, and an input such as `init` cancels whole terms. */
#include "strength/chosen.h"
#include "strength/mapping.h"
#include "strength/unrolling.h"

struct estimate {
    struct unrolling unrolling;
    struct meter *meter;
    uint32_t ceiling; /* the number of chosen bits */

    /* The first two are the constants. A quantity that no symbol names any more is used again, so
     * the memory does not grow with the clocks. */
    ARRAY(struct quantity) quantities;
    ARRAY(uint32_t) unused;
    ARRAY(bool) is_named;
    uint64_t next_serial;

    /* These are the unrolling's functions with the constants put in. They serve for as long as the
     * same variables are the same constants, which `fates` records as a renumbering. */
    nlfsr_anf **reduced;
    uint32_t *fates;
};

/* The quantity's value is still to be given. */
static bool new_symbol(struct estimate *estimate, uint32_t *symbol)
{
    if (estimate->unused.count > 0) {
        *symbol = estimate->unused.at[--estimate->unused.count];
    } else {
        *symbol = (uint32_t)estimate->quantities.count;
        if (!PUSH(estimate->quantities, (struct quantity){0}, estimate->meter->error))
            return false;
    }
    estimate->quantities.at[*symbol].serial = estimate->next_serial++;
    return true;
}

static bool new_symbol_of_degree(struct estimate *estimate, uint32_t degree, uint32_t *symbol)
{
    return new_symbol(estimate, symbol) &&
           nlfsr_quantity_set_degree(&estimate->quantities.at[*symbol], degree,
                                     estimate->meter->error);
}

static bool list_unused(struct estimate *estimate)
{
    size_t count = estimate->quantities.count;
    if (!RESERVE(estimate->is_named, count, estimate->meter->error) ||
        !RESERVE(estimate->unused, count, estimate->meter->error))
        return false;
    memset(estimate->is_named.at, 0, count * sizeof(bool));
    for (size_t i = 0; i < estimate->unrolling.symbol_count; i++)
        estimate->is_named.at[estimate->unrolling.variables[i]] = true;
    for (size_t bit = 0; bit < estimate->unrolling.reg->bits.count; bit++)
        estimate->is_named.at[estimate->unrolling.scratch[bit]] = true;

    estimate->unused.count = 0;
    for (uint32_t symbol = SYMBOL_ONE + 1; symbol < count; symbol++)
        if (!estimate->is_named.at[symbol])
            estimate->unused.at[estimate->unused.count++] = symbol;
    return true;
}

/* This is the function of an adder, whose context is the estimate. */
static bool add_symbols(void *context, const uint32_t *symbols, size_t count, uint32_t *sum)
{
    struct estimate *estimate = context;
    uint32_t degree = 0;
    for (size_t i = 0; i < count; i++)
        degree = MAX(degree, estimate->quantities.at[symbols[i]].degree);

    /* Thousands of loads may come before the next clock, and each leaves quantities unused. */
    size_t most_named = estimate->unrolling.symbol_count + estimate->unrolling.reg->bits.count;
    bool is_crowded = estimate->unused.count == 0 && estimate->quantities.count > 2 * most_named;
    return (!is_crowded || list_unused(estimate)) && new_symbol_of_degree(estimate, degree, sum);
}

/* Tells whether any variable's fate has changed. */
static bool update_fates(const struct estimate *estimate)
{
    bool changed = false;
    for (uint32_t v = 0; v < variable_count(estimate->unrolling.reg); v++) {
        uint32_t symbol = estimate->unrolling.variables[v];
        uint32_t fate = v;
        if (symbol == SYMBOL_ZERO || symbol == SYMBOL_ONE)
            fate = symbol == SYMBOL_ONE ? BECOMES_ONE : BECOMES_ZERO;
        changed = changed || fate != estimate->fates[v];
        estimate->fates[v] = fate;
    }
    return changed;
}

static bool reduce_functions(struct estimate *estimate)
{
    const struct unrolling *unrolling = &estimate->unrolling;
    if (!update_fates(estimate) && estimate->reduced[0])
        return true;

    for (size_t i = 0; i < unrolling->functions.count; i++) {
        nlfsr_anf_free(estimate->reduced[i]);
        estimate->reduced[i] =
            nlfsr_anf_renumber(function_at(unrolling->reg, unrolling->functions.at[i]),
                               number_in_array, estimate->fates, estimate->meter->error);
        if (!estimate->reduced[i])
            return false;
    }
    return true;
}

/* A function that is only a constant or a variable gives a symbol that exists already. */
static bool evaluate(struct estimate *estimate, const nlfsr_anf *function, uint32_t *result)
{
    const uint32_t *variables = estimate->unrolling.variables;
    if (nlfsr_anf_degree(function) == 0) {
        *result = function->count == 0 ? SYMBOL_ZERO : SYMBOL_ONE;
        return true;
    }
    if (function->count == 1 && nlfsr_anf_degree(function) == 1) {
        *result = variables[anf_term(function, 0).vars[0]];
        return true;
    }

    if (!new_symbol(estimate, result))
        return false;
    struct assignment assignment = {
        .quantities = estimate->quantities.at, .index_of = variables, .ceiling = estimate->ceiling};
    return nlfsr_quantity_map(&estimate->quantities.at[*result], function, &assignment,
                              estimate->meter->error);
}

static bool run_clock(struct estimate *estimate, size_t *bound)
{
    struct unrolling *unrolling = &estimate->unrolling;
    if (!nlfsr_unrolling_begin_clock(unrolling) || !reduce_functions(estimate))
        return false;
    for (size_t i = 0; i < unrolling->functions.count; i++)
        if (!evaluate(estimate, estimate->reduced[i], &unrolling->results[i]))
            return false;

    *bound = estimate->quantities.at[unrolling->results[0]].degree;
    nlfsr_unrolling_end_clock(unrolling);
    return list_unused(estimate);
}

/* A parameter that has no value is a constant, but might be either one. */
static bool set_other_bits(struct estimate *estimate, const struct chosen_bits *chosen)
{
    const struct unrolling *unrolling = &estimate->unrolling;
    const nlfsr_register *reg = unrolling->reg;
    if (chosen->parameter == NLFSR_NONE) {
        for (size_t bit = 0; reg->state && bit < reg->bits.count; bit++)
            unrolling->variables[bit] = get_bit(reg->state, bit);
        return true;
    }

    nlfsr_unrolling_set_values(unrolling, &chosen->values);
    for (size_t i = 0; i < unrolling->setup->parameters.count; i++) {
        if (i == chosen->parameter || chosen->values.bytes[i])
            continue;
        uint32_t *symbols = unrolling->parameters + unrolling->first_bit[i];
        for (size_t bit = 0; bit < unrolling->setup->parameters.at[i].length; bit++)
            if (!new_symbol_of_degree(estimate, 0, &symbols[bit]))
                return false;
    }
    return true;
}

static bool set_first_symbols(struct estimate *estimate, const struct chosen_bits *chosen)
{
    for (uint32_t constant = SYMBOL_ZERO; constant <= SYMBOL_ONE; constant++)
        if (!new_symbol_of_degree(estimate, 0, &(uint32_t){0}))
            return false;
    if (!set_other_bits(estimate, chosen))
        return false;

    const struct unrolling *unrolling = &estimate->unrolling;
    uint32_t *symbols = unrolling->variables;
    if (chosen->parameter != NLFSR_NONE)
        symbols = unrolling->parameters + unrolling->first_bit[chosen->parameter];
    for (size_t bit = 0; bit < chosen->length; bit++)
        if (get_bit(chosen->marks, bit) && !new_symbol_of_degree(estimate, 1, &symbols[bit]))
            return false;
    return true;
}

/* The meter counts clocks, and a report is due after about as much work as in any other job. */
static uint64_t clocks_per_report(const struct unrolling *unrolling)
{
    uint64_t work = unrolling->symbol_count;
    for (size_t i = 0; i < unrolling->functions.count; i++)
        work += function_at(unrolling->reg, unrolling->functions.at[i])->length;
    return 1 + SHORT_STEPS_PER_REPORT / work;
}

static bool run_clocks(struct estimate *estimate, const struct chosen_bits *chosen, size_t *bounds,
                       size_t count)
{
    const struct unrolling *unrolling = &estimate->unrolling;
    nlfsr_error *error = estimate->meter->error;
    estimate->reduced = nlfsr_allocate(unrolling->functions.count, sizeof(nlfsr_anf *), error);
    if (!estimate->reduced || !ALLOCATE(estimate->fates, variable_count(unrolling->reg), error) ||
        !set_first_symbols(estimate, chosen) ||
        !nlfsr_meter_begin(estimate->meter, count, clocks_per_report(unrolling)))
        return false;

    for (size_t clock = 0; clock < count; clock++)
        if (!run_clock(estimate, &bounds[clock]) || !meter_advance(estimate->meter, 1))
            return false;
    return true;
}

static void free_estimate(struct estimate *estimate)
{
    for (size_t i = 0; i < estimate->quantities.count; i++)
        nlfsr_quantity_free(&estimate->quantities.at[i]);
    for (size_t i = 0; estimate->reduced && i < estimate->unrolling.functions.count; i++)
        nlfsr_anf_free(estimate->reduced[i]);
    free(estimate->quantities.at);
    free(estimate->unused.at);
    free(estimate->is_named.at);
    free(estimate->reduced);
    nlfsr_free_secret(estimate->fates, variable_count(estimate->unrolling.reg) * sizeof(uint32_t));
    nlfsr_unrolling_free(&estimate->unrolling);
}

nlfsr_status nlfsr_register_degree_bounds(const nlfsr_register *reg, const nlfsr_cube *cube,
                                          const nlfsr_job *job, size_t *bounds, size_t count,
                                          nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct chosen_bits chosen;
    if (!check_pointers(bounds, error) || !job_check(job, error) ||
        !nlfsr_choose_bits(&chosen, reg, cube, MAX(count, 1) - 1, error))
        return error->status;

    struct meter meter = meter_for(job, error);
    struct estimate estimate = {.meter = &meter, .ceiling = (uint32_t)chosen.count};
    struct adder adder = {.add = add_symbols, .context = &estimate};
    enum starting_point start = chosen.parameter == NLFSR_NONE ? FROM_STATE : FROM_PARAMETERS;

    /* The caller's array stays as it is if the job is cancelled. */
    size_t *found = NULL;
    bool ok = nlfsr_unrolling_init(&estimate.unrolling, reg, start, adder, error) &&
              ALLOCATE(found, count, error) && run_clocks(&estimate, &chosen, found, count);
    if (ok)
        memcpy(bounds, found, count * sizeof *found);
    free(found);
    free_estimate(&estimate);
    return status_of(ok, error);
}
