/* This file shows the inside of a polynomial in algebraic normal form (ANF), which is a sum over
 * GF(2) of different product terms. A polynomial never changes once it is made. To compute a new
 * one, use a running sum (sum.h). */
#ifndef NLFSR_LIB_ANF_ANF_H
#define NLFSR_LIB_ANF_ANF_H

#include "anf/term.h"

#include <nlfsr/anf.h>

/* A polynomial is one allocation. `words` starts with the packed list of its terms (term.h). After
 * the list comes the offset of each term in it, so that a term can be reached by its position.
 *
 * Invariants: no term is dead, the variables of each term rise strictly, and the terms rise
 * strictly in the canonical order. So two polynomials are the same function exactly when they have
 * the same words. */
struct nlfsr_anf {
    size_t count;  /* the number of terms, and so of offsets */
    size_t length; /* the number of words in the packed list */
    uint32_t words[];
};

static inline struct terms anf_terms(const nlfsr_anf *anf)
{
    return (struct terms){.words = anf->words, .length = anf->length};
}

/* Returns the term at a position in the canonical order. `index` must be below `anf->count`. */
static inline struct term anf_term(const nlfsr_anf *anf, size_t index)
{
    uint32_t offset = anf->words[anf->length + index];
    return term_at(anf->words + offset);
}

/* Returns the number of "factors", which is the sum of the terms' degrees. Every word of the packed
 * list is a factor, except for the one header of each term. */
static inline size_t anf_factors(const nlfsr_anf *anf)
{
    return anf->length - anf->count;
}

static inline bool anf_is_variable(const nlfsr_anf *anf, size_t variable)
{
    return anf->count == 1 && term_is_variable(anf_term(anf, 0), variable);
}

/* Tells whether every variable of the polynomial has an index below `bound`. */
static inline bool anf_indices_below(const nlfsr_anf *anf, size_t bound)
{
    return nlfsr_anf_degree(anf) == 0 || nlfsr_anf_max_index(anf) < bound;
}

/* Checks the invariants above. Call it through VERIFY_WITH. */
void nlfsr_anf_verify(const nlfsr_anf *anf);

/* Copies terms into a new polynomial, which the caller owns. They must rise strictly in the
 * canonical order. Returns NULL if memory runs out. */
nlfsr_anf *nlfsr_anf_pack(const struct term *terms, size_t count, nlfsr_error *error);

/* Makes the polynomial that is one variable, which the caller owns. Returns NULL if memory runs
 * out. */
nlfsr_anf *nlfsr_anf_variable(size_t variable, nlfsr_error *error);

/* A "renumbering" gives each variable's new number, or one of these two to make it a constant. */
#define BECOMES_ZERO UINT32_MAX
#define BECOMES_ONE  (UINT32_MAX - 1)
typedef uint32_t (*renumbering)(const void *context, uint32_t variable);

/* This is the renumbering whose context is an array of the new numbers. */
static inline uint32_t number_in_array(const void *numbers, uint32_t variable)
{
    return ((const uint32_t *)numbers)[variable];
}

/* Returns a copy with every variable renumbered, which the caller owns. The new numbers may come in
 * any order, and may repeat. Returns NULL if memory runs out. */
nlfsr_anf *nlfsr_anf_renumber(const nlfsr_anf *anf, renumbering number, const void *context,
                              nlfsr_error *error);

/* Returns the variables that the polynomial depends on, in rising order, for the caller to free.
 * Returns NULL if memory runs out. */
uint32_t *nlfsr_anf_list_variables(const nlfsr_anf *anf, size_t *count, nlfsr_error *error);

/* Returns the position of a term in the polynomial, or NLFSR_NONE if it is not there. */
size_t nlfsr_anf_find(const nlfsr_anf *anf, struct term term);

/* Returns the polynomial's value, 0 or 1, where variable i is bit i of `point`. The point must have
 * a bit for every variable. It may be secret, so no branch or address depends on its bits. */
unsigned nlfsr_anf_value(const nlfsr_anf *anf, const uint8_t *point);

/* Does what nlfsr_anf_to_table() does, with no checks and no limit on the variables. */
void nlfsr_fill_truth_table(uint8_t *table, const nlfsr_anf *anf, size_t variable_count);

#endif
