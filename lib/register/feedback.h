/* The feedback of a short Fibonacci register, as a plain value. A search looks at millions of these
 * in a second, and can afford a whole nlfsr_register for only a few. */
#ifndef NLFSR_LIB_REGISTER_FEEDBACK_H
#define NLFSR_LIB_REGISTER_FEEDBACK_H

#include "base/error.h"

#include <nlfsr/period.h>

enum { MAX_FEEDBACK_BITS = NLFSR_MAX_PERIOD_BITS, MAX_FEEDBACK_TERMS = 128 };

/* This is the function x0 + g of the top bit, where g has no constant and does not read x0. Such a
 * register is invertible, and leaves the state 0 where it is. Each term of g is a word, with bit i
 * set if x_i is among its factors.
 *
 * Invariant: the terms are in rising order of degree, and within one degree of their value. */
struct feedback {
    size_t bits;
    size_t count;
    uint64_t terms[MAX_FEEDBACK_TERMS];
};

static inline bool is_product(uint64_t term)
{
    return (term & (term - 1)) != 0;
}

/* Returns a word with a bit for each variable that the feedback has, x0 included. */
static inline uint64_t bits_read(const struct feedback *feedback)
{
    uint64_t read = 1;
    for (size_t i = 0; i < feedback->count; i++)
        read |= feedback->terms[i];
    return read;
}

/* Gives the "reversal", in which each x_i of g has become x_(bits - i). Its sequences are the same
 * ones read backwards, so its cycles have the same lengths. */
void nlfsr_feedback_reverse(struct feedback *reversal, const struct feedback *feedback);

/* Returns the register, whose one chain is called x. */
nlfsr_register *nlfsr_feedback_to_register(const struct feedback *feedback, nlfsr_error *error);

#endif
