/* Numeric mapping bounds the degree of a function from bounds on the degrees of its variables: a
 * product has at most the sum of its factors' degrees, and a sum the greatest of its terms'.
 *
 * That counts twice whatever two factors have in common. If u = a*b + ... and v = b*c + ..., then
 * u*v has the term a*b*c, with b only once. Products of neighbouring taps are like this, so the
 * loss doubles each time round the register. Each "quantity" therefore remembers the terms that it
 * was made from, and a product is bounded by multiplying those out. The method is that of Meicheng
 * Liu, "Degree Evaluation of NFSR-Based Cryptosystems", CRYPTO 2017, for any products. */
#ifndef NLFSR_LIB_STRENGTH_MAPPING_H
#define NLFSR_LIB_STRENGTH_MAPPING_H

#include "anf/anf.h"

/* This is an earlier quantity, which need not exist any more. Its degree is not 0. */
struct ancestor {
    uint64_t serial;
    uint32_t degree;
};

/* A term's degree may be less than the sum of its factors', but never more. */
struct bounded_term {
    uint32_t degree;
    uint32_t first, count; /* its factors, among the quantity's */
};

/* A quantity is the value of some function at some clock. Every `degree` here is an upper bound.
 * All zero is ready to be given a value, and a quantity that has had one can be given another.
 *
 * Invariants: the terms are in order of falling degree, and the first has the quantity's. One that
 * remembers nothing has a single term, whose factor is the quantity itself. */
struct quantity {
    uint64_t serial; /* no two quantities have the same */
    uint32_t degree;
    ARRAY(struct bounded_term) terms;
    ARRAY(struct ancestor) factors;
};

/* This gives the quantity that each variable of a polynomial has. */
struct assignment {
    const struct quantity *quantities;
    const uint32_t *index_of; /* by variable */
    uint32_t ceiling;         /* no function has a greater degree than this */
};

/* These two keep the quantity's serial number, which the caller sets first. */
bool nlfsr_quantity_set_degree(struct quantity *quantity, uint32_t degree, nlfsr_error *error);
bool nlfsr_quantity_map(struct quantity *quantity, const nlfsr_anf *function,
                        const struct assignment *assignment, nlfsr_error *error);

void nlfsr_quantity_free(struct quantity *quantity);

#endif
