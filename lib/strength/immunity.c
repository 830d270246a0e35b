/* This file finds or bounds the algebraic immunity. A formula gives it for a sum of products with
 * no common variable. Any other function is first made as small as it can be, and then searched for
 * annihilators, as annihilator.c explains. */
#include "strength/immunity.h"

#include "strength/annihilator.h"
#include "strength/summands.h"

/* For any d, an annihilator can take a factor 1 + x from each term of degree above d. What is left
 * of f then has degree d at most, and is cleared by one more factor of that degree. Carlet and
 * Meaux showed that nothing does better than the best of these. */
static int32_t immunity_of_disjoint_terms(const nlfsr_anf *anf)
{
    size_t best = nlfsr_anf_degree(anf);
    size_t higher_terms = 0;
    for (size_t t = anf->count; t-- > 0 && anf_term(anf, t).degree > 0;) {
        higher_terms++;
        size_t degree_left = t > 0 ? anf_term(anf, t - 1).degree : 0;
        best = MIN(best, higher_terms + degree_left);
    }
    return (int32_t)best;
}

/* Returns the function with only the first of the variables that are in no product. A linear change
 * of variables turns their sum into that one, and changes no degree. */
static nlfsr_anf *merge_linear_variables(const nlfsr_anf *compact, nlfsr_error *error)
{
    size_t count = compact_variable_count(compact);
    uint32_t *numbers = NULL;
    bool *is_in_product = NULL;
    nlfsr_anf *merged = NULL;
    if (ALLOCATE(numbers, count, error) && ALLOCATE(is_in_product, count, error)) {
        FOR_EACH_TERM (term, anf_terms(compact))
            for (size_t i = 0; term.degree > 1 && i < term.degree; i++)
                is_in_product[term.vars[i]] = true;

        uint32_t next = 0;
        bool has_linear = false;
        for (size_t v = 0; v < count; v++) {
            numbers[v] = is_in_product[v] || !has_linear ? next++ : BECOMES_ZERO;
            has_linear = has_linear || !is_in_product[v];
        }
        merged = nlfsr_anf_renumber(compact, number_in_array, numbers, error);
    }
    free(is_in_product);
    free(numbers);
    return merged;
}

/* The function f + 1 annihilates f. Also, one of the two is 1 at no more than half of the points,
 * which is fewer than the monomials of degree up to n / 2, rounded up. */
static bool search_both_sides(nlfsr_bounds *immunity, const nlfsr_anf *compact, struct meter *meter)
{
    size_t half = divide_up(compact_variable_count(compact), 2);
    int32_t most = (int32_t)MIN(nlfsr_anf_degree(compact), half);

    nlfsr_bounds of_f;
    nlfsr_bounds of_complement;
    if (!nlfsr_annihilator_degree(&of_f, compact, false, most, meter) ||
        !nlfsr_annihilator_degree(&of_complement, compact, true, of_f.most, meter))
        return false;
    *immunity =
        (nlfsr_bounds){.least = MIN(of_f.least, of_complement.least), .most = of_complement.most};
    return true;
}

bool nlfsr_algebraic_immunity(nlfsr_bounds *immunity, const nlfsr_anf *compact, struct meter *meter)
{
    if (anf_factors(compact) == compact_variable_count(compact)) {
        int32_t exact = immunity_of_disjoint_terms(compact);
        *immunity = (nlfsr_bounds){.least = exact, .most = exact};
        return true;
    }

    nlfsr_anf *merged = merge_linear_variables(compact, meter->error);
    bool ok = merged && search_both_sides(immunity, merged, meter);
    nlfsr_anf_free(merged);
    return ok;
}
