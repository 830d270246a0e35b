/* Truth tables, by the Moebius transform, which is its own inverse. */
#include "anf/sum.h"
#include "base/bits.h"

static void moebius(uint8_t *table, size_t variable_count)
{
    static const uint8_t lower_half[] = {0x55, 0x33, 0x0f};
    size_t size = bytes_for((size_t)1 << variable_count);
    for (size_t v = 0; v < MIN(variable_count, 3); v++)
        for (size_t i = 0; i < size; i++)
            table[i] ^= (uint8_t)((table[i] & lower_half[v]) << (1U << v));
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
    size_t wanted = bytes_for((size_t)1 << variable_count);
    return check_pointers(table, error) &&
           (size == wanted ||
            FAIL(error, NLFSR_ERROR_ARGUMENT, "a table of %zu variables has %zu bytes, not %zu",
                 variable_count, wanted, size));
}

static bool add_subset(struct sum *sum, size_t subset, struct work *work)
{
    uint32_t vars[NLFSR_MAX_TABLE_VARIABLES];
    size_t degree = 0;
    for (uint32_t v = 0; subset >> v; v++)
        if (subset >> v & 1)
            vars[degree++] = v;
    return nlfsr_sum_add(sum, (struct term){vars, degree}, work);
}

nlfsr_anf *nlfsr_anf_from_table(size_t variable_count, const uint8_t *table, size_t size,
                                nlfsr_error *error)
{
    uint8_t *coefficients = NULL;
    if (!check_table(variable_count, table, size, error) || !ALLOCATE(coefficients, size, error))
        return NULL;
    memcpy(coefficients, table, size);
    moebius(coefficients, variable_count);
    struct work work = UNBOUNDED_WORK(error);
    struct sum sum = {0};
    bool ok = true;
    for (size_t subset = 0; ok && subset >> variable_count == 0; subset++)
        ok = !get_bit(coefficients, subset) || add_subset(&sum, subset, &work);
    free(coefficients);
    return nlfsr_sum_finish(&sum, ok, error);
}

nlfsr_status nlfsr_anf_to_table(const nlfsr_anf *anf, size_t variable_count, uint8_t *table,
                                size_t size)
{
    nlfsr_error error;
    if (!check_table(variable_count, table, size, &error))
        return error.status;
    if (!anf || (nlfsr_anf_degree(anf) && nlfsr_anf_max_index(anf) >= variable_count))
        return NLFSR_ERROR_ARGUMENT;
    memset(table, 0, size);
    FOR_EACH_TERM (term, anf_terms(anf)) {
        size_t subset = 0;
        for (size_t i = 0; i < term.degree; i++)
            subset |= (size_t)1 << term.vars[i];
        xor_bit(table, subset, 1);
    }
    moebius(table, variable_count);
    return NLFSR_OK;
}
