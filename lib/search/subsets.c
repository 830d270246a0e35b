/* This file computes binomial coefficients, and finds a subset from its rank. */
#include "search/subsets.h"

#include "base/arithmetic.h"

void nlfsr_binomials_init(struct binomials *binomials)
{
    *binomials = (struct binomials){0};
    for (size_t n = 0; n < MAX_FEEDBACK_BITS; n++) {
        binomials->at[0][n] = 1;
        for (size_t k = 1; k <= n; k++)
            binomials->at[k][n] = binomials->at[k][n - 1] + binomials->at[k - 1][n - 1];
    }
}

/* Builds C(n - k + i, i) for each i in turn. Those only rise, so an overflow is final. */
static uint64_t compute_binomial(uint64_t n, uint64_t k)
{
    uint64_t value = 1;
    for (uint64_t i = 1; i <= k; i++) {
        /* value * (n - k + i) is a multiple of i, but may overflow where the quotient does not. */
        uint64_t common = greatest_common_divisor(value, i);
        if (__builtin_mul_overflow(value / common, (n - k + i) / (i / common), &value))
            return UINT64_MAX;
    }
    return value;
}

uint64_t nlfsr_binomial(const struct binomials *binomials, uint64_t n, size_t k)
{
    if (k > n)
        return 0;
    if (n < MAX_FEEDBACK_BITS)
        return binomials->at[k][n];
    return compute_binomial(n, MIN(k, n - k));
}

/* Returns the greatest c below n with C(c, k) <= rank. */
static uint64_t greatest_member(size_t k, uint64_t n, uint64_t rank,
                                const struct binomials *binomials)
{
    if (k == 1)
        return rank;

    uint64_t low = k - 1;
    for (uint64_t choices = n - low; choices > 1; choices -= choices / 2) {
        uint64_t middle = low + choices / 2;
        low = nlfsr_binomial(binomials, middle, k) <= rank ? middle : low;
    }
    return low;
}

void nlfsr_subset_of_rank(uint64_t *members, size_t k, uint64_t n, uint64_t rank,
                          const struct binomials *binomials)
{
    VERIFY(rank < nlfsr_binomial(binomials, n, k));
    for (; k > 0; k--) {
        n = greatest_member(k, n, rank, binomials);
        members[k - 1] = n;
        if (k > 1)
            rank -= nlfsr_binomial(binomials, n, k);
    }
}
