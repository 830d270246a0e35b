/* The inside of a polynomial. */
#ifndef NLFSR_LIB_ANF_ANF_H
#define NLFSR_LIB_ANF_ANF_H

#include "anf/term.h"

#include <nlfsr/anf.h>

/* One allocation: `length` words of packed terms, then the offset of each of the `count` terms.
 *
 * Invariants: no term is dead, the variables of each rise strictly, and so do the terms, in the
 * canonical order. So two polynomials are the same function only if they have the same words. */
struct nlfsr_anf {
    size_t count, length;
    uint32_t words[];
};

static inline struct terms anf_terms(const nlfsr_anf *anf)
{
    return (struct terms){anf->words, anf->length};
}

static inline struct term anf_term(const nlfsr_anf *anf, size_t index)
{
    return term_at(anf->words + anf->words[anf->length + index]);
}

static inline size_t anf_factors(const nlfsr_anf *anf)
{
    return anf->length - anf->count;
}

static inline bool anf_is_variable(const nlfsr_anf *anf, size_t variable)
{
    return anf->count == 1 && term_is_variable(anf_term(anf, 0), variable);
}

void nlfsr_anf_verify(const nlfsr_anf *anf);

/* From distinct terms in canonical order. */
nlfsr_anf *nlfsr_anf_pack(const struct term *terms, size_t count, nlfsr_error *error);

nlfsr_anf *nlfsr_anf_variable(size_t variable, nlfsr_error *error);

/* The term's position, or NLFSR_NONE. */
size_t nlfsr_anf_find(const nlfsr_anf *anf, struct term term);

/* The value at a point that covers every variable, with no branch on the point. */
unsigned nlfsr_anf_value(const nlfsr_anf *anf, const uint8_t *point);

#endif
