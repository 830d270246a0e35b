/* Multiplying polynomials in one variable over GF(2), 64 coefficients to a word. */
#ifndef NLFSR_LIB_ANALYSIS_CARRYLESS_H
#define NLFSR_LIB_ANALYSIS_CARRYLESS_H

#include "base/memory.h"
#include "base/meter.h"

struct polynomial_span {
    const uint64_t *words;
    size_t count;
};

/* The scratch words that factors of up to `count` words need. */
static inline size_t carryless_scratch(size_t count)
{
    return 8 * count + 256;
}

/* sum += a * b, where `sum` has a.count + b.count words. Fails only if the job is cancelled. */
bool nlfsr_carryless_add_product(uint64_t *sum, struct polynomial_span a, struct polynomial_span b,
                                 uint64_t *scratch, struct meter *meter);

#endif
