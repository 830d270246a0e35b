/* Jumping along a linear recurrence.
 *
 * Let a sequence y obey the recurrence whose characteristic polynomial is p. If x^n leaves the
 * remainder r when it is divided by p, then y(n) is the sum of y(i) over the terms x^i of r. So a
 * few early values give any later one. */
#ifndef NLFSR_LIB_LINEAR_JUMP_H
#define NLFSR_LIB_LINEAR_JUMP_H

#include "linear/polynomial.h"

/* Invariant: `degree` is from 1 to MAX_DEGREE, and is that of the highest term. */
struct modulus {
    uint64_t words[MAX_POLYNOMIAL_WORDS];
    size_t degree;
};

/* Gives the remainder of x^(count * 2^doublings), in words_for_degree() of the modulus's. */
void nlfsr_power_of_x(uint64_t *remainder, const struct modulus *modulus, uint64_t count,
                      size_t doublings);

#endif
