/* This file defines product terms, and the packed list in which both a polynomial (anf.h) and a
 * running sum (sum.h) store them.
 *
 * A packed list is an array of 32-bit words. Each term takes one header word, which holds its
 * degree, and then one word for each of its variables. A term that has cancelled in a running sum
 * keeps its words, and its header marks it as "dead". The other terms are "live". With the degrees
 * in brackets, 1 + x2 + x3*x7 is stored as
 *
 *     [0]  [1] 2  [2] 3 7
 */
#ifndef NLFSR_LIB_ANF_TERM_H
#define NLFSR_LIB_ANF_TERM_H

#include "base/memory.h"

/* A term is a product of different variables. It does not own the array that it points to. */
struct term {
    const uint32_t *vars; /* the indices of the variables, in strictly rising order */
    size_t degree;        /* the number of variables */
};

/* The constant 1 is the product of no variables. */
#define CONSTANT_TERM ((struct term){.vars = NULL, .degree = 0})

/* This is a view of a packed list. It is valid until the list's owner changes or is freed. */
struct terms {
    const uint32_t *words;
    size_t length; /* the number of words, not of terms */
};

/* The lowest bit of a header marks a dead term, and the bits above it hold the degree. */
enum { TERM_DEAD = 1, TERM_DEGREE_SHIFT = 1 };

/* Returns the header of a live term. */
static inline uint32_t term_header(size_t degree)
{
    return (uint32_t)degree << TERM_DEGREE_SHIFT;
}

/* Returns the term that starts at `header`, whether it is live or dead. */
static inline struct term term_at(const uint32_t *header)
{
    return (struct term){.vars = header + 1, .degree = *header >> TERM_DEGREE_SHIFT};
}

/* Moves `term` on to the next live term of the list, or to the first if `term->vars` is NULL.
 * Returns false if there is none. */
static inline bool terms_next(struct terms list, struct term *term)
{
    size_t at = 0;
    if (term->vars)
        at = (size_t)(term->vars - list.words) + term->degree;

    for (; at < list.length; at += 1 + term->degree) {
        *term = term_at(list.words + at);
        if (!(list.words[at] & TERM_DEAD))
            return true;
    }
    return false;
}

/* Declares the term `name`, and loops over the live terms. It evaluates `list` at every turn. */
#define FOR_EACH_TERM(name, list) \
    for (struct term name = {.vars = NULL, .degree = 0}; terms_next(list, &(name));)

static inline bool term_has(struct term term, size_t variable)
{
    for (size_t i = 0; i < term.degree && term.vars[i] <= variable; i++)
        if (term.vars[i] == variable)
            return true;
    return false;
}

static inline bool term_is_variable(struct term term, size_t variable)
{
    return term.degree == 1 && term.vars[0] == variable;
}

/* Compares two terms in the "canonical order": the lower degree comes first, and between equal
 * degrees the first index that differs decides. The result has the sign that qsort() expects. */
static inline int term_compare(struct term a, struct term b)
{
    if (a.degree != b.degree)
        return a.degree < b.degree ? -1 : 1;
    for (size_t i = 0; i < a.degree; i++)
        if (a.vars[i] != b.vars[i])
            return a.vars[i] < b.vars[i] ? -1 : 1;
    return 0;
}

#endif
