/* A function as a "direct sum", which is a sum of functions that have no variable in common. The
 * summands of x0 + x1*x2 + x2*x5 + x3*x4 are x0, x1*x2 + x2*x5 and x3*x4.
 *
 * A polynomial is "compact" if its variables are x0 to x(n-1), and it depends on all of them. */
#ifndef NLFSR_LIB_STRENGTH_SUMMANDS_H
#define NLFSR_LIB_STRENGTH_SUMMANDS_H

#include "anf/sum.h"

static inline size_t compact_variable_count(const nlfsr_anf *compact)
{
    return nlfsr_anf_degree(compact) == 0 ? 0 : nlfsr_anf_max_index(compact) + 1;
}

/* Returns a copy with the gaps in its indices closed, which the caller owns. Fails if it has more
 * than NLFSR_MAX_BITS variables. */
nlfsr_anf *nlfsr_anf_compact(const nlfsr_anf *anf, nlfsr_error *error);

/* This owns its polynomials, each of which is compact. None has a constant term. */
struct summands {
    nlfsr_anf **at;
    size_t count;
};

/* Splits a compact polynomial as finely as it can, and drops its constant. The summands must be
 * freed even on failure. */
bool nlfsr_summands_find(struct summands *summands, const nlfsr_anf *compact, nlfsr_error *error);
void nlfsr_summands_free(struct summands *summands);

#endif
