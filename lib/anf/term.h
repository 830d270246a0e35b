/* Product terms, and the packed list of them that polynomials and running sums share. */
#ifndef NLFSR_LIB_ANF_TERM_H
#define NLFSR_LIB_ANF_TERM_H

#include "base/memory.h"

struct term {
    const uint32_t *vars; /* strictly rising */
    size_t degree;
};

/* Each term is a header word, then its variables. A cancelled term stays, marked dead. */
struct terms {
    const uint32_t *words;
    size_t length;
};

enum { TERM_DEAD = 1, TERM_DEGREE_SHIFT = 1 };

#define CONSTANT_TERM ((struct term){NULL, 0})

static inline struct term term_at(const uint32_t *header)
{
    return (struct term){header + 1, *header >> TERM_DEGREE_SHIFT};
}

/* Moves `term`, which starts as {NULL, 0}, on to the next live one. */
static inline bool terms_next(struct terms list, struct term *term)
{
    size_t at = term->vars ? (size_t)(term->vars - list.words) + term->degree : 0;
    for (; at < list.length; at += 1 + term->degree) {
        *term = term_at(list.words + at);
        if (!(list.words[at] & TERM_DEAD))
            return true;
    }
    return false;
}

#define FOR_EACH_TERM(name, list) for (struct term name = {NULL, 0}; terms_next(list, &(name));)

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

/* The canonical order: by degree, then by indices. */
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
