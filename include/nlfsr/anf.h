/** @file
 * Polynomials over GF(2) in algebraic normal form.
 */
#ifndef NLFSR_ANF_H
#define NLFSR_ANF_H

#include <nlfsr/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** An immutable sum of distinct product terms over the variables x0, x1 and so on. Its size
 * follows its terms, not their indices. Terms are ordered by degree and then by indices. */
typedef struct nlfsr_anf nlfsr_anf;

/** The most variables that a truth table may have. */
#define NLFSR_MAX_TABLE_VARIABLES 24

/** Builds a polynomial from lists of indices.
 * Order does not matter. A variable repeated in a term counts once, and equal terms cancel.
 * @param variables The indices of every term, one term after another; NULL if there are none.
 * @param degrees How many indices each term has. A term with none is the constant 1.
 * @param term_count The length of `degrees`; 0 gives the zero polynomial.
 * @param error Filled on failure; may be NULL.
 * @return The polynomial, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_anf_free(). */
NLFSR_API nlfsr_anf *nlfsr_anf_new(const uint32_t *variables, const size_t *degrees,
                                   size_t term_count, nlfsr_error *error);

/** Copies a polynomial.
 * @param anf The polynomial.
 * @param error Filled on failure; may be NULL.
 * @return The copy, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_anf_free(). */
NLFSR_API nlfsr_anf *nlfsr_anf_copy(const nlfsr_anf *anf, nlfsr_error *error);

/** Frees a polynomial.
 * @param anf The polynomial, or NULL.
 * @ownership Ends the caller's ownership of `anf`. */
NLFSR_API void nlfsr_anf_free(nlfsr_anf *anf);

/** Orders two polynomials by their lists of terms.
 * @param a A polynomial.
 * @param b Another.
 * @return 0 if they are the same function, less than 0 if `a` comes first, else more than 0. */
NLFSR_API int nlfsr_anf_compare(const nlfsr_anf *a, const nlfsr_anf *b);

/** Counts the terms.
 * @param anf The polynomial.
 * @return The count, which is 0 for the zero polynomial. */
NLFSR_API size_t nlfsr_anf_term_count(const nlfsr_anf *anf);

/** Gives one term.
 * @param anf The polynomial.
 * @param index Less than nlfsr_anf_term_count().
 * @param degree Receives the number of variables in the term: 0 for the constant 1.
 * @return The term's indices in rising order, or NULL if there is no such term.
 * @ownership The array belongs to `anf` and lasts as long. */
NLFSR_API const uint32_t *nlfsr_anf_term(const nlfsr_anf *anf, size_t index, size_t *degree);

/** Gives the algebraic degree.
 * @param anf The polynomial.
 * @return The most variables in any term; 0 for both constants. */
NLFSR_API size_t nlfsr_anf_degree(const nlfsr_anf *anf);

/** Gives the least index of a variable, the paper's alpha_min.
 * @param anf The polynomial.
 * @return The index, or NLFSR_NONE for a constant. */
NLFSR_API size_t nlfsr_anf_min_index(const nlfsr_anf *anf);

/** Gives the greatest index of a variable, the paper's alpha_max.
 * @param anf The polynomial.
 * @return The index, or NLFSR_NONE for a constant. */
NLFSR_API size_t nlfsr_anf_max_index(const nlfsr_anf *anf);

/** Lists the dependence set: the variables that the value depends on.
 * @param anf The polynomial.
 * @param variables Receives the first `capacity` indices, in rising order; NULL if that is 0.
 * @param capacity The length of `variables`.
 * @param count Receives the size of the whole set, which may exceed `capacity`.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_anf_dependence(const nlfsr_anf *anf, uint32_t *variables,
                                            size_t capacity, size_t *count);

/** Evaluates a polynomial at one point.
 * @param anf The polynomial.
 * @param point Variable i is `point[i / 8] >> (i % 8) & 1`.
 * @param size The bytes in `point`, which must cover every variable of `anf`.
 * @param value Receives the value.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT. */
NLFSR_API nlfsr_status nlfsr_anf_evaluate(const nlfsr_anf *anf, const uint8_t *point, size_t size,
                                          bool *value);

/** Adds two polynomials: their XOR.
 * @param a A polynomial.
 * @param b Another.
 * @param error Filled on failure; may be NULL.
 * @return The sum, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_anf_free(). */
NLFSR_API nlfsr_anf *nlfsr_anf_add(const nlfsr_anf *a, const nlfsr_anf *b, nlfsr_error *error);

/** Multiplies two polynomials: their AND.
 * @param a A polynomial.
 * @param b Another.
 * @param error Filled on failure; may be NULL.
 * @return The product, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_anf_free(). */
NLFSR_API nlfsr_anf *nlfsr_anf_multiply(const nlfsr_anf *a, const nlfsr_anf *b, nlfsr_error *error);

/** Replaces variables by polynomials, all at once.
 * @param anf The polynomial.
 * @param variables The variables to replace, in strictly rising order.
 * @param values What replaces each.
 * @param count The length of both arrays.
 * @param error Filled on failure; may be NULL.
 * @return The result, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_anf_free(). */
NLFSR_API nlfsr_anf *nlfsr_anf_substitute(const nlfsr_anf *anf, const uint32_t *variables,
                                          const nlfsr_anf *const *values, size_t count,
                                          nlfsr_error *error);

/** Adds an offset to every index, modulo n.
 * An offset of -k is the paper's shift of a term by k bits.
 * @param anf The polynomial.
 * @param offset Of either sign.
 * @param modulus n, which must exceed every index in `anf`, and be at most 2^31.
 * @param error Filled on failure; may be NULL.
 * @return The result, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_anf_free(). */
NLFSR_API nlfsr_anf *nlfsr_anf_shift(const nlfsr_anf *anf, ptrdiff_t offset, size_t modulus,
                                     nlfsr_error *error);

/** Finds the polynomial that has a given truth table.
 * @param variable_count At most NLFSR_MAX_TABLE_VARIABLES.
 * @param table Bit p, `table[p / 8] >> (p % 8) & 1`, is the value where variable i is bit i of p.
 * @param size Exactly (2^variable_count + 7) / 8.
 * @param error Filled on failure; may be NULL.
 * @return The polynomial, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_anf_free(). */
NLFSR_API nlfsr_anf *nlfsr_anf_from_table(size_t variable_count, const uint8_t *table, size_t size,
                                          nlfsr_error *error);

/** Writes a polynomial's truth table.
 * @param anf The polynomial.
 * @param variable_count More than every index in `anf`, and at most NLFSR_MAX_TABLE_VARIABLES.
 * @param table Receives the table, laid out as for nlfsr_anf_from_table().
 * @param size Exactly (2^variable_count + 7) / 8.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT. */
NLFSR_API nlfsr_status nlfsr_anf_to_table(const nlfsr_anf *anf, size_t variable_count,
                                          uint8_t *table, size_t size);

#ifdef __cplusplus
}
#endif

#endif
