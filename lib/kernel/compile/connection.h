/* The one recurrence that a linear model obeys.
 *
 * A model is "linear" here if its signals and its first output are sums of taps while the inputs
 * are zero. They may add a constant too. With x for a delay of one clock, the signals v then obey
 * M(x) v = constant, for a matrix of polynomials. Its determinant is the model's "connection
 * polynomial", whose degree is at most the number of bits, n.
 *
 * From clock n on, each signal and each sum of taps is the sum of its own earlier values, at the
 * distances that are the polynomial's exponents, and a constant. This is the theorem of Cayley and
 * Hamilton, so it holds for any wiring and any state. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_CONNECTION_H
#define NLFSR_LIB_KERNEL_COMPILE_CONNECTION_H

#include "kernel/compile/model.h"
#include "linear/polynomial.h"

struct connection {
    bool exists; /* False if the model is not linear, or is too long or has too many signals. */
    uint64_t words[MAX_POLYNOMIAL_WORDS];
};

/* Fails only for want of memory. */
bool nlfsr_find_connection(struct connection *connection, const struct model *model,
                           nlfsr_error *error);

#endif
