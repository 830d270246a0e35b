/* Counting and numbering the subsets of a given size.
 *
 * The subsets of {0, 1, ...} with k members are numbered from 0, by their greatest member first.
 * The one with members c1 < c2 < ... < ck then has the number C(c1, 1) + C(c2, 2) + ... + C(ck, k),
 * which is its "rank". */
#ifndef NLFSR_LIB_SEARCH_SUBSETS_H
#define NLFSR_LIB_SEARCH_SUBSETS_H

#include "register/feedback.h"

/* Pascal's triangle for sets of bits, since those are numbered for every candidate. */
struct binomials {
    uint64_t at[MAX_FEEDBACK_BITS][MAX_FEEDBACK_BITS]; /* at[k][n] is C(n, k) */
};

void nlfsr_binomials_init(struct binomials *binomials);

/* Returns C(n, k), or UINT64_MAX if it is greater. */
uint64_t nlfsr_binomial(const struct binomials *binomials, uint64_t n, size_t k);

/* Gives the k members of a subset of {0, ..., n - 1}, rising. `rank` is less than C(n, k). */
void nlfsr_subset_of_rank(uint64_t *members, size_t k, uint64_t n, uint64_t rank,
                          const struct binomials *binomials);

#endif
