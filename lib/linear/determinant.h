/* The determinant of a matrix of polynomials. It turns the equations of several linear signals,
 * which may read each other, into one recurrence that they all obey. */
#ifndef NLFSR_LIB_LINEAR_DETERMINANT_H
#define NLFSR_LIB_LINEAR_DETERMINANT_H

#include "linear/polynomial.h"

/* It is square, and each entry has `words` words.
 *
 * Invariant: the entries on the diagonal have the constant term 1, and no others have. */
struct polynomial_matrix {
    uint64_t *entries;
    size_t size, words;
};

static inline uint64_t *matrix_entry(const struct polynomial_matrix *matrix, size_t row,
                                     size_t column)
{
    return matrix->entries + (row * matrix->size + column) * matrix->words;
}

/* Gives as much of the determinant as fits in the words of an entry, which are at most
 * MAX_POLYNOMIAL_WORDS. It overwrites the matrix. If that would take more than about `work`
 * operations on words, it gives up and returns false. */
bool nlfsr_determinant(uint64_t *determinant, struct polynomial_matrix *matrix, size_t work);

#endif
