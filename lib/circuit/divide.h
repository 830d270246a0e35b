/* Finding the parts of polynomials that are worth computing once: a product of two sums within one
 * polynomial, or the terms that two polynomials have in common. No gates are made here. */
#ifndef NLFSR_LIB_CIRCUIT_DIVIDE_H
#define NLFSR_LIB_CIRCUIT_DIVIDE_H

#include "anf/anf.h"

/* A failure to allocate sets `failed`, and leaves NULL in place of a polynomial. The functions
 * below accept such a NULL and find nothing in it, so the caller need look only once at the end. */
struct divider {
    /* The effort that is left, roughly in variables visited. Once it is spent nothing more is
     * found, so a huge function costs more gates but not much more time. */
    size_t effort;
    uint32_t *counts; /* Scratch, with an entry for each variable. It is all zero between uses. */
    bool failed;
};

/* The polynomials may read the variables below `variable_count`. */
bool nlfsr_divider_init(struct divider *divider, size_t variable_count, nlfsr_error *error);
void nlfsr_divider_free(struct divider *divider);

struct factors {
    nlfsr_anf *left, *right;
};

/* Looks for a product that makes up two or more terms of `*anf`. If there is one, replaces `*anf`
 * by its other terms, and gives the two factors, which the caller frees. */
bool nlfsr_take_product(struct divider *divider, nlfsr_anf **anf, struct factors *factors);

/* Takes the terms that `*a` and `*b` have in common out of both, and returns them for the caller to
 * free. If they have fewer than `least_size` variables between them, counting repeats, this changes
 * nothing and returns NULL. */
nlfsr_anf *nlfsr_take_common_terms(struct divider *divider, nlfsr_anf **a, nlfsr_anf **b,
                                   size_t least_size);

#endif
