/* This file has the public operations that compute a new polynomial. Each one checks its arguments,
 * adds terms to a running sum (sum.h), and turns that sum into the result. */
#include "anf/sum.h"
#include "base/sort.h"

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

/* Adds terms that are given in the form that nlfsr_anf_new() takes. */
static bool add_listed_terms(struct sum *sum, const uint32_t *variables, const size_t *degrees,
                             size_t term_count, struct work *work)
{
    for (size_t i = 0; i < term_count; i++) {
        if (!check_indices(variables, degrees[i], work->error) ||
            !nlfsr_sum_add_unsorted(sum, variables, degrees[i], work))
            return false;
        /* If every term is constant, `variables` may be NULL, to which C cannot add even 0. */
        if (degrees[i])
            variables += degrees[i];
    }
    return true;
}

nlfsr_anf *nlfsr_anf_new(const uint32_t *variables, const size_t *degrees, size_t term_count,
                         nlfsr_error *error)
{
    if (!check_pointers(degrees || term_count == 0, error))
        return NULL;

    struct work work = FULL_WORK(error);
    struct sum sum = {0};
    bool ok = add_listed_terms(&sum, variables, degrees, term_count, &work);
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
    if (!check_pointers(a && b, error))
        return NULL;

    /* Shared terms are skipped, not cancelled, so only the result has to be within the limits. */
    struct work work = UNBOUNDED_WORK(error);
    struct sum sum = {0};
    bool ok = add_unshared(&sum, a, b, &work) && add_unshared(&sum, b, a, &work);
    return nlfsr_sum_finish(&sum, ok, error);
}

nlfsr_anf *nlfsr_anf_multiply(const nlfsr_anf *a, const nlfsr_anf *b, nlfsr_error *error)
{
    if (!check_pointers(a && b, error))
        return NULL;

    struct work work = FULL_WORK(error);
    struct sum sum = {0};
    bool ok = nlfsr_sum_add_product(&sum, anf_terms(a), anf_terms(b), &work);
    return nlfsr_sum_finish(&sum, ok, error);
}

/* Variable `variables[i]` is to be replaced by `values[i]`. The variables rise strictly. */
struct replacements {
    const uint32_t *variables;
    const nlfsr_anf *const *values;
    size_t count;
};

static bool check_replacements(const struct replacements *list, nlfsr_error *error)
{
    if (list->count == 0)
        return true;
    if (!check_pointers(list->variables && list->values, error))
        return false;

    for (size_t i = 0; i < list->count; i++) {
        if (!check_pointers(list->values[i], error))
            return false;
        if (i > 0 && list->variables[i - 1] >= list->variables[i])
            return FAIL(error, NLFSR_ERROR_ARGUMENT,
                        "the variables to replace are not in rising order");
    }
    return true;
}

/* This is a substitution (sum.h) whose context is a struct replacements. */
static const nlfsr_anf *find_replacement(const void *context, uint32_t variable)
{
    const struct replacements *list = context;
    size_t place = count_below(list->variables, list->count, variable);
    if (place == list->count || list->variables[place] != variable)
        return NULL;
    return list->values[place];
}

nlfsr_anf *nlfsr_anf_substitute(const nlfsr_anf *anf, const uint32_t *variables,
                                const nlfsr_anf *const *values, size_t count, nlfsr_error *error)
{
    struct replacements list = {.variables = variables, .values = values, .count = count};
    if (!check_pointers(anf, error) || !check_replacements(&list, error))
        return NULL;

    struct work work = FULL_WORK(error);
    struct sum sum = {0};
    bool ok = nlfsr_sum_add_substituted(&sum, anf_terms(anf), find_replacement, &list, &work);
    return nlfsr_sum_finish(&sum, ok, error);
}

/* Adds the terms of `anf` with each index raised by `offset`, modulo `modulus`. */
static bool add_rotated(struct sum *sum, const nlfsr_anf *anf, uint64_t offset, uint64_t modulus,
                        struct work *work)
{
    FOR_EACH_TERM (term, anf_terms(anf)) {
        uint32_t *vars = nlfsr_sum_begin(sum, term.degree, work);
        if (!vars)
            return false;
        for (size_t i = 0; i < term.degree; i++)
            vars[i] = (uint32_t)((term.vars[i] + offset) % modulus);

        /* An index that has wrapped round is out of order. */
        size_t degree = nlfsr_sort_unique(vars, term.degree);
        if (!nlfsr_sum_commit(sum, degree, work))
            return false;
    }
    return true;
}

nlfsr_anf *nlfsr_anf_shift(const nlfsr_anf *anf, ptrdiff_t offset, size_t modulus,
                           nlfsr_error *error)
{
    if (!check_pointers(anf, error))
        return NULL;
    if (modulus == 0 || modulus - 1 > NLFSR_MAX_VARIABLE || !anf_indices_below(anf, modulus)) {
        nlfsr_error_set(error, NLFSR_ERROR_ARGUMENT,
                        "the modulus, %zu, must exceed every index and be at most 2^31", modulus);
        return NULL;
    }

    /* The remainder of a negative offset is negative in C. One more modulus makes it positive. */
    uint64_t upwards = (uint64_t)(offset % (int64_t)modulus + (int64_t)modulus);
    struct work work = UNBOUNDED_WORK(error);
    struct sum sum = {0};
    bool ok = add_rotated(&sum, anf, upwards, modulus, &work);
    return nlfsr_sum_finish(&sum, ok, error);
}
