/* This file stores, copies, compares, inspects and evaluates polynomials. The operations that
 * compute one polynomial from others are in algebra.c. */
#include "anf/anf.h"

#include "base/bits.h"
#include "base/sort.h"

/* Returns the bytes taken by a polynomial of `count` terms that pack into `length` words. */
static size_t anf_size(size_t count, size_t length)
{
    return sizeof(nlfsr_anf) + (count + length) * sizeof(uint32_t);
}

nlfsr_anf *nlfsr_anf_pack(const struct term *terms, size_t count, nlfsr_error *error)
{
    size_t length = count; /* Each term has a header. */
    for (size_t i = 0; i < count; i++)
        length += terms[i].degree;

    nlfsr_anf *anf = nlfsr_allocate(1, anf_size(count, length), error);
    if (!anf)
        return NULL;
    anf->count = count;
    anf->length = length;

    uint32_t *offsets = anf->words + length;
    uint32_t at = 0;
    for (size_t i = 0; i < count; i++) {
        offsets[i] = at;
        anf->words[at++] = term_header(terms[i].degree);
        for (size_t j = 0; j < terms[i].degree; j++)
            anf->words[at++] = terms[i].vars[j];
    }
    VERIFY_WITH(nlfsr_anf_verify(anf));
    return anf;
}

nlfsr_anf *nlfsr_anf_variable(size_t variable, nlfsr_error *error)
{
    uint32_t index = (uint32_t)variable;
    struct term term = {.vars = &index, .degree = 1};
    return nlfsr_anf_pack(&term, 1, error);
}

nlfsr_anf *nlfsr_anf_copy(const nlfsr_anf *anf, nlfsr_error *error)
{
    if (!check_pointers(anf, error))
        return NULL;

    size_t size = anf_size(anf->count, anf->length);
    nlfsr_anf *copy = nlfsr_allocate(1, size, error);
    if (!copy)
        return NULL;
    memcpy(copy, anf, size);
    return copy;
}

void nlfsr_anf_free(nlfsr_anf *anf)
{
    free(anf);
}

int nlfsr_anf_compare(const nlfsr_anf *a, const nlfsr_anf *b)
{
    /* NULL comes before every polynomial. */
    if (!a)
        return b ? -1 : 0;
    if (!b)
        return 1;

    for (size_t i = 0; i < MIN(a->count, b->count); i++) {
        int order = term_compare(anf_term(a, i), anf_term(b, i));
        if (order)
            return order;
    }
    if (a->count == b->count)
        return 0;
    return a->count < b->count ? -1 : 1;
}

size_t nlfsr_anf_find(const nlfsr_anf *anf, struct term term)
{
    size_t low = 0;
    size_t high = anf->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        int order = term_compare(anf_term(anf, middle), term);
        if (order == 0)
            return middle;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return NLFSR_NONE;
}

size_t nlfsr_anf_term_count(const nlfsr_anf *anf)
{
    return anf ? anf->count : 0;
}

const uint32_t *nlfsr_anf_term(const nlfsr_anf *anf, size_t index, size_t *degree)
{
    if (!anf || !degree || index >= anf->count)
        return NULL;
    struct term term = anf_term(anf, index);
    *degree = term.degree;
    return term.vars;
}

size_t nlfsr_anf_degree(const nlfsr_anf *anf)
{
    if (!anf || anf->count == 0)
        return 0;
    /* The canonical order puts a term of the highest degree last. */
    return anf_term(anf, anf->count - 1).degree;
}

size_t nlfsr_anf_min_index(const nlfsr_anf *anf)
{
    if (nlfsr_anf_degree(anf) == 0)
        return NLFSR_NONE;

    size_t least = SIZE_MAX;
    FOR_EACH_TERM (term, anf_terms(anf))
        if (term.degree)
            least = MIN(least, term.vars[0]);
    return least;
}

size_t nlfsr_anf_max_index(const nlfsr_anf *anf)
{
    if (nlfsr_anf_degree(anf) == 0)
        return NLFSR_NONE;

    size_t greatest = 0;
    FOR_EACH_TERM (term, anf_terms(anf))
        if (term.degree)
            greatest = MAX(greatest, term.vars[term.degree - 1]);
    return greatest;
}

/* The ANF of a function is unique, so its value depends on every variable that appears. */
uint32_t *nlfsr_anf_list_variables(const nlfsr_anf *anf, size_t *count, nlfsr_error *error)
{
    uint32_t *all = NULL;
    if (!ALLOCATE(all, anf_factors(anf), error))
        return NULL;
    size_t used = 0;
    FOR_EACH_TERM (term, anf_terms(anf))
        for (size_t i = 0; i < term.degree; i++)
            all[used++] = term.vars[i];
    *count = nlfsr_sort_unique(all, used);
    return all;
}

nlfsr_status nlfsr_anf_dependence(const nlfsr_anf *anf, uint32_t *variables, size_t capacity,
                                  size_t *count)
{
    if (!anf || !count || (capacity && !variables))
        return NLFSR_ERROR_ARGUMENT;

    uint32_t *all = nlfsr_anf_list_variables(anf, count, NULL);
    if (!all)
        return NLFSR_ERROR_MEMORY;
    for (size_t i = 0; i < MIN(capacity, *count); i++)
        variables[i] = all[i];
    free(all);
    return NLFSR_OK;
}

unsigned nlfsr_anf_value(const nlfsr_anf *anf, const uint8_t *point)
{
    unsigned sum = 0;
    FOR_EACH_TERM (term, anf_terms(anf)) {
        unsigned product = 1;
        for (size_t i = 0; i < term.degree; i++)
            product &= get_bit(point, term.vars[i]);
        sum ^= product;
    }
    return sum;
}

nlfsr_status nlfsr_anf_evaluate(const nlfsr_anf *anf, const uint8_t *point, size_t size,
                                bool *value)
{
    if (!anf || !value)
        return NLFSR_ERROR_ARGUMENT;
    /* A constant reads nothing, so it needs no point. */
    bool reads_point = nlfsr_anf_degree(anf) > 0;
    if (reads_point && (!point || nlfsr_anf_max_index(anf) / 8 >= size))
        return NLFSR_ERROR_ARGUMENT;

    *value = nlfsr_anf_value(anf, point);
    return NLFSR_OK;
}
