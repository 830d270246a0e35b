/* The public operations that make new polynomials. */
#include "anf/sum.h"

static bool check_indices(const uint32_t *variables, size_t count, nlfsr_error *error)
{
    if (count > NLFSR_MAX_FACTORS)
        return FAIL(error, NLFSR_ERROR_LIMIT, "a term has more than the limit of %d factors",
                    NLFSR_MAX_FACTORS);
    if (!check_pointers(variables || count == 0, error))
        return false;
    for (size_t i = 0; i < count; i++)
        if (variables[i] > NLFSR_MAX_VARIABLE)
            return FAIL(error, NLFSR_ERROR_LIMIT, "index %u is past the limit of %d", variables[i],
                        NLFSR_MAX_VARIABLE);
    return true;
}

nlfsr_anf *nlfsr_anf_new(const uint32_t *variables, const size_t *degrees, size_t term_count,
                         nlfsr_error *error)
{
    struct work work = FULL_WORK(error);
    struct sum sum = {0};
    bool ok = check_pointers(degrees || term_count == 0, error);
    for (size_t i = 0; ok && i < term_count; i++) {
        ok = check_indices(variables, degrees[i], error) &&
             nlfsr_sum_add_unsorted(&sum, variables, degrees[i], &work);
        if (ok && degrees[i])
            variables += degrees[i];
    }
    return nlfsr_sum_finish(&sum, ok, error);
}

/* Adds the terms of `a` that `b` lacks. */
static bool add_unshared(struct sum *sum, const nlfsr_anf *a, const nlfsr_anf *b, struct work *work)
{
    FOR_EACH_TERM (term, anf_terms(a))
        if (nlfsr_anf_find(b, term) == NLFSR_NONE && !nlfsr_sum_add(sum, term, work))
            return false;
    return true;
}

nlfsr_anf *nlfsr_anf_add(const nlfsr_anf *a, const nlfsr_anf *b, nlfsr_error *error)
{
    /* Shared terms are skipped, not cancelled, so only the result has to be within the limits. */
    struct work work = UNBOUNDED_WORK(error);
    struct sum sum = {0};
    bool ok = check_pointers(a && b, error) && add_unshared(&sum, a, b, &work) &&
              add_unshared(&sum, b, a, &work);
    return nlfsr_sum_finish(&sum, ok, error);
}

nlfsr_anf *nlfsr_anf_multiply(const nlfsr_anf *a, const nlfsr_anf *b, nlfsr_error *error)
{
    struct work work = FULL_WORK(error);
    struct sum sum = {0};
    bool ok = check_pointers(a && b, error) &&
              nlfsr_sum_add_product(&sum, anf_terms(a), anf_terms(b), &work);
    return nlfsr_sum_finish(&sum, ok, error);
}

struct replacements {
    const uint32_t *variables;
    const nlfsr_anf *const *values;
    size_t count;
};

static const nlfsr_anf *find_replacement(const void *context, uint32_t variable)
{
    const struct replacements *list = context;
    size_t low = 0;
    for (size_t high = list->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (list->variables[middle] < variable)
            low = middle + 1;
        else
            high = middle;
    }
    return low < list->count && list->variables[low] == variable ? list->values[low] : NULL;
}

nlfsr_anf *nlfsr_anf_substitute(const nlfsr_anf *anf, const uint32_t *variables,
                                const nlfsr_anf *const *values, size_t count, nlfsr_error *error)
{
    bool ok = check_pointers(anf && (count == 0 || (variables && values)), error);
    for (size_t i = 0; ok && i < count; i++)
        ok =
            check_pointers(values[i], error) &&
            (i == 0 || variables[i - 1] < variables[i] ||
             FAIL(error, NLFSR_ERROR_ARGUMENT, "the variables to replace are not in rising order"));
    struct replacements list = {variables, values, count};
    struct work work = FULL_WORK(error);
    struct sum sum = {0};
    ok = ok && nlfsr_sum_add_substituted(&sum, anf_terms(anf), find_replacement, &list, &work);
    return nlfsr_sum_finish(&sum, ok, error);
}

static bool add_rotated(struct sum *sum, struct term term, uint64_t offset, uint64_t modulus,
                        struct work *work)
{
    uint32_t *vars = nlfsr_sum_begin(sum, term.degree, work);
    if (!vars)
        return false;
    for (size_t i = 0; i < term.degree; i++)
        vars[i] = (uint32_t)((term.vars[i] + offset) % modulus);
    return nlfsr_sum_commit(sum, nlfsr_sort_unique(vars, term.degree), work);
}

nlfsr_anf *nlfsr_anf_shift(const nlfsr_anf *anf, ptrdiff_t offset, size_t modulus,
                           nlfsr_error *error)
{
    if (!check_pointers(anf, error))
        return NULL;
    if (modulus == 0 || modulus - 1 > NLFSR_MAX_VARIABLE ||
        (nlfsr_anf_degree(anf) && nlfsr_anf_max_index(anf) >= modulus)) {
        nlfsr_error_set(error, NLFSR_ERROR_ARGUMENT,
                        "the modulus, %zu, must exceed every index and be at most 2^31", modulus);
        return NULL;
    }
    uint64_t upwards = (uint64_t)(offset % (int64_t)modulus + (int64_t)modulus);
    struct work work = UNBOUNDED_WORK(error);
    struct sum sum = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < anf->count; i++)
        ok = add_rotated(&sum, anf_term(anf, i), upwards, modulus, &work);
    return nlfsr_sum_finish(&sum, ok, error);
}
