/* This file bounds the degree of one function, by the method that mapping.h explains. Each limit
 * here only makes a bound looser, since the sum of the factors' degrees is always one. */
#include "strength/mapping.h"

enum {
    MAX_REMEMBERED_TERMS = 64,
    MAX_REMEMBERED_DEGREE = 16,
    MAX_EXPANDED_FACTORS = 8,
    MAX_EXPANSION_STEPS = 1024
};

/* Multiplying out takes one term from each factor, in every way. This is a search for the way that
 * has the greatest degree. */
struct expansion {
    const struct quantity *factors[MAX_EXPANDED_FACTORS];
    size_t count;
    uint32_t still_to_come[MAX_EXPANDED_FACTORS + 1]; /* the sum of the degrees from each on */

    /* These are the different factors of the terms that have been taken so far. */
    struct ancestor taken[MAX_EXPANDED_FACTORS * MAX_REMEMBERED_DEGREE];

    uint32_t greatest; /* of the ways that have been tried */
    uint32_t enough;   /* a bound that is known already */
    size_t steps;
};

/* This is the product of the first `count` of an expansion's `taken`. */
struct partial_product {
    size_t count;
    uint32_t degree;
    uint32_t sum_of_degrees; /* of those factors, one by one */
};

static bool is_taken(const struct expansion *expansion, size_t count, uint64_t serial)
{
    for (size_t i = 0; i < count; i++)
        if (expansion->taken[i].serial == serial)
            return true;
    return false;
}

/* The result is the product so far times the term's new factors. It is also the term times the
 * factors that it lacks, and the one times the other. Each of the three gives a bound. */
static struct partial_product take_term(struct expansion *expansion, struct partial_product product,
                                        const struct quantity *factor, struct bounded_term term)
{
    uint32_t shared = 0;
    uint32_t fresh = 0;
    size_t count = product.count;
    for (size_t i = 0; i < term.count; i++) {
        struct ancestor ancestor = factor->factors.at[term.first + i];
        if (is_taken(expansion, product.count, ancestor.serial)) {
            shared += ancestor.degree;
        } else {
            fresh += ancestor.degree;
            expansion->taken[count++] = ancestor;
        }
    }

    uint32_t lacking = product.sum_of_degrees - shared;
    uint32_t degree = MIN(product.degree + MIN(fresh, term.degree), term.degree + lacking);
    return (struct partial_product){
        .count = count, .degree = degree, .sum_of_degrees = product.sum_of_degrees + fresh};
}

static void expand_from(struct expansion *expansion, size_t level, struct partial_product product)
{
    if (level == expansion->count) {
        expansion->greatest = MAX(expansion->greatest, product.degree);
        return;
    }

    const struct quantity *factor = expansion->factors[level];
    for (size_t t = 0; t < factor->terms.count && expansion->greatest < expansion->enough; t++) {
        /* The later terms have no greater degree, so they cannot do better either. */
        struct bounded_term term = factor->terms.at[t];
        if (product.degree + term.degree + expansion->still_to_come[level + 1] <=
            expansion->greatest)
            return;

        if (++expansion->steps > MAX_EXPANSION_STEPS)
            expansion->greatest = expansion->enough;
        else
            expand_from(expansion, level + 1, take_term(expansion, product, factor, term));
    }
}

static const struct quantity *quantity_of(const struct assignment *assignment, uint32_t variable)
{
    return &assignment->quantities[assignment->index_of[variable]];
}

/* Only a term that is short enough to be remembered is searched for repeats. */
static bool counts_as_factor(const struct assignment *assignment, struct term term, size_t place)
{
    const struct quantity *factor = quantity_of(assignment, term.vars[place]);
    for (size_t i = 0; term.degree <= MAX_REMEMBERED_DEGREE && i < place; i++)
        if (quantity_of(assignment, term.vars[i]) == factor)
            return false;
    return factor->degree > 0;
}

/* A term that cannot pass `of_interest` is not worth multiplying out. */
static uint32_t bound_term(struct term term, const struct assignment *assignment,
                           uint32_t of_interest)
{
    struct expansion expansion;
    expansion.count = 0;
    uint64_t sum = 0;
    for (size_t i = 0; i < term.degree; i++) {
        if (!counts_as_factor(assignment, term, i))
            continue;
        const struct quantity *factor = quantity_of(assignment, term.vars[i]);
        sum += factor->degree;
        if (expansion.count < MAX_EXPANDED_FACTORS)
            expansion.factors[expansion.count] = factor;
        expansion.count++;
    }

    uint32_t plain = (uint32_t)MIN(sum, assignment->ceiling);
    if (expansion.count < 2 || expansion.count > MAX_EXPANDED_FACTORS || plain <= of_interest)
        return plain;

    expansion.still_to_come[expansion.count] = 0;
    for (size_t i = expansion.count; i-- > 0;)
        expansion.still_to_come[i] = expansion.still_to_come[i + 1] + expansion.factors[i]->degree;
    expansion.greatest = 0;
    expansion.enough = plain;
    expansion.steps = 0;
    expand_from(&expansion, 0, (struct partial_product){0});
    return MIN(expansion.greatest, plain);
}

bool nlfsr_quantity_set_degree(struct quantity *quantity, uint32_t degree, nlfsr_error *error)
{
    struct bounded_term term = {.degree = degree, .count = degree > 0 ? 1 : 0};
    struct ancestor itself = {.serial = quantity->serial, .degree = degree};
    quantity->degree = degree;
    quantity->terms.count = 0;
    quantity->factors.count = 0;
    return PUSH(quantity->terms, term, error) && PUSH(quantity->factors, itself, error);
}

static bool remember_term(struct quantity *quantity, struct term term,
                          const struct assignment *assignment, nlfsr_error *error)
{
    struct bounded_term bounded = {.degree = bound_term(term, assignment, 0),
                                   .first = (uint32_t)quantity->factors.count};
    for (size_t i = 0; i < term.degree; i++) {
        if (!counts_as_factor(assignment, term, i))
            continue;
        const struct quantity *factor = quantity_of(assignment, term.vars[i]);
        struct ancestor ancestor = {.serial = factor->serial, .degree = factor->degree};
        if (!PUSH(quantity->factors, ancestor, error))
            return false;
        bounded.count++;
    }

    if (!PUSH(quantity->terms, bounded, error))
        return false;
    size_t place = quantity->terms.count - 1;
    for (; place > 0 && quantity->terms.at[place - 1].degree < bounded.degree; place--)
        quantity->terms.at[place] = quantity->terms.at[place - 1];
    quantity->terms.at[place] = bounded;
    return true;
}

/* The longest terms come last, and are the likeliest to settle the bound. */
static uint32_t bound_function(const nlfsr_anf *function, const struct assignment *assignment)
{
    uint32_t degree = 0;
    for (size_t t = function->count; t-- > 0 && degree < assignment->ceiling;) {
        uint32_t of_term = bound_term(anf_term(function, t), assignment, degree);
        degree = MAX(degree, of_term);
    }
    return degree;
}

bool nlfsr_quantity_map(struct quantity *quantity, const nlfsr_anf *function,
                        const struct assignment *assignment, nlfsr_error *error)
{
    if (function->count == 0 || function->count > MAX_REMEMBERED_TERMS ||
        nlfsr_anf_degree(function) > MAX_REMEMBERED_DEGREE)
        return nlfsr_quantity_set_degree(quantity, bound_function(function, assignment), error);

    quantity->terms.count = 0;
    quantity->factors.count = 0;
    FOR_EACH_TERM (term, anf_terms(function))
        if (!remember_term(quantity, term, assignment, error))
            return false;
    quantity->degree = quantity->terms.at[0].degree;
    return true;
}

void nlfsr_quantity_free(struct quantity *quantity)
{
    free(quantity->terms.at);
    free(quantity->factors.at);
}
