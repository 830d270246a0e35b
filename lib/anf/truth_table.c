/* This file converts between a polynomial and its truth table.
 *
 * A number below 2^n stands for a subset of n variables: variable i is in the subset if bit i of
 * the number is set. Bit p of a truth table is the function's value where just the variables of p
 * are 1. A polynomial can be written as a table of the same size, whose bit s is the coefficient of
 * the product of the variables of s.
 *
 * That product is 1 at p exactly when s is a subset of p, so the value at p is the XOR of the
 * coefficients of all the subsets of p. This is the Moebius transform. It is computed one variable
 * at a time, by adding each bit whose subset lacks the variable to the bit whose subset also has
 * it. Such a pass undoes itself, and the passes commute, so the same transform also turns values
 * back into coefficients. */
#include "anf/sum.h"
#include "base/bits.h"

static size_t table_size(size_t variable_count)
{
    return bytes_for((size_t)1 << variable_count);
}

static void moebius_transform(uint8_t *table, size_t variable_count)
{
    size_t size = table_size(variable_count);

    /* Variables 0, 1 and 2 choose a bit within a byte. Each mask has the bits that lack one. */
    static const uint8_t lacking[] = {0x55, 0x33, 0x0f};
    for (size_t v = 0; v < MIN(variable_count, COUNT_OF(lacking)); v++)
        for (size_t i = 0; i < size; i++)
            table[i] ^= (uint8_t)((table[i] & lacking[v]) << (1U << v));

    /* Each further variable chooses between the lower and the upper half of a block of bytes. */
    for (size_t half = 1; half < size; half *= 2)
        for (size_t block = 0; block < size; block += 2 * half)
            for (size_t i = block; i < block + half; i++)
                table[i + half] ^= table[i];
}

static bool check_table(size_t variable_count, const uint8_t *table, size_t size,
                        nlfsr_error *error)
{
    if (variable_count > NLFSR_MAX_TABLE_VARIABLES)
        return FAIL(error, NLFSR_ERROR_LIMIT, "a truth table has at most %d variables",
                    NLFSR_MAX_TABLE_VARIABLES);
    if (!check_pointers(table, error))
        return false;
    if (size != table_size(variable_count))
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a table of %zu variables has %zu bytes, not %zu",
                    variable_count, table_size(variable_count), size);
    return true;
}

/* Adds the product of the variables in `subset`. */
static bool add_subset(struct sum *sum, size_t subset, struct work *work)
{
    uint32_t vars[NLFSR_MAX_TABLE_VARIABLES];
    size_t degree = 0;
    for (uint32_t v = 0; subset >> v; v++)
        if (subset >> v & 1)
            vars[degree++] = v;
    return nlfsr_sum_add(sum, (struct term){.vars = vars, .degree = degree}, work);
}

/* Adds every term whose coefficient is 1. */
static bool add_coefficients(struct sum *sum, const uint8_t *coefficients, size_t variable_count,
                             struct work *work)
{
    size_t subset_count = (size_t)1 << variable_count;
    for (size_t subset = 0; subset < subset_count; subset++)
        if (get_bit(coefficients, subset) && !add_subset(sum, subset, work))
            return false;
    return true;
}

nlfsr_anf *nlfsr_anf_from_table(size_t variable_count, const uint8_t *table, size_t size,
                                nlfsr_error *error)
{
    if (!check_table(variable_count, table, size, error))
        return NULL;

    uint8_t *coefficients = NULL;
    if (!ALLOCATE(coefficients, size, error))
        return NULL;
    memcpy(coefficients, table, size);
    moebius_transform(coefficients, variable_count);

    struct work work = UNBOUNDED_WORK(error);
    struct sum sum = {0};
    bool ok = add_coefficients(&sum, coefficients, variable_count, &work);
    free(coefficients);
    return nlfsr_sum_finish(&sum, ok, error);
}

void nlfsr_fill_truth_table(uint8_t *table, const nlfsr_anf *anf, size_t variable_count)
{
    memset(table, 0, table_size(variable_count));
    FOR_EACH_TERM (term, anf_terms(anf)) {
        size_t subset = 0;
        for (size_t i = 0; i < term.degree; i++)
            subset |= (size_t)1 << term.vars[i];
        set_bit(table, subset);
    }
    moebius_transform(table, variable_count);
}

nlfsr_status nlfsr_anf_to_table(const nlfsr_anf *anf, size_t variable_count, uint8_t *table,
                                size_t size)
{
    nlfsr_error error;
    if (!check_table(variable_count, table, size, &error))
        return error.status;
    if (!anf || !anf_indices_below(anf, variable_count))
        return NLFSR_ERROR_ARGUMENT;

    nlfsr_fill_truth_table(table, anf, variable_count);
    return NLFSR_OK;
}
