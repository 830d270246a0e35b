/** @file
 * A designer's measures: Boolean functions, degrees and cubes. Since version 1.1.
 */
#ifndef NLFSR_STRENGTH_H
#define NLFSR_STRENGTH_H

#include <nlfsr/setup.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The most variables in a part of a function whose Walsh spectrum is computed. Such a part takes
 * 264 MiB. */
#define NLFSR_MAX_WALSH_VARIABLES 26

/** The most variables with which a function's algebraic immunity is always exact. */
#define NLFSR_MAX_IMMUNITY_VARIABLES 14

/** What is known of a number. It is exact if the two are equal. */
typedef struct nlfsr_bounds {
    int32_t least; /**< The number is no less than this. */
    int32_t most;  /**< It is no greater than this. */
} nlfsr_bounds;

/** The cryptographic criteria of a Boolean function, over the variables that it depends on. Only
 * the library makes these, so a later release may add fields at the end. */
typedef struct nlfsr_criteria {
    size_t variables; /**< How many it depends on. */
    size_t degree;    /**< The most variables in a term. */
    /** The distance to the nearest affine function is no less than this decimal number. */
    const char *least_nonlinearity;
    /** It is no greater than this one, which is the same text if the distance is exact. */
    const char *most_nonlinearity;
    /** The greatest m for which the value is independent of every m variables. */
    nlfsr_bounds correlation_immunity;
    /** The same if the function is balanced, and otherwise -1. */
    nlfsr_bounds resiliency;
    /** The least degree of a function, other than 0, whose product with f or with f + 1 is 0. */
    nlfsr_bounds algebraic_immunity;
} nlfsr_criteria;

/** Finds the criteria of a function.
 * A sum is split into parts that have no common variable. If one has more than
 * NLFSR_MAX_WALSH_VARIABLES, then the nonlinearity, correlation immunity and resiliency may only be
 * bounded. Past NLFSR_MAX_IMMUNITY_VARIABLES, so may the algebraic immunity.
 * @param anf The function. It may have up to NLFSR_MAX_BITS variables, with any indices.
 * @param job The progress callback; may be NULL. This uses one thread.
 * @param error Filled on failure; may be NULL.
 * @return The criteria, or NULL.
 * @errors NLFSR_ERROR_LIMIT, NLFSR_ERROR_CANCELLED, NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_criteria_free(). Its strings belong to it. */
NLFSR_API nlfsr_criteria *nlfsr_anf_criteria(const nlfsr_anf *anf, const nlfsr_job *job,
                                             nlfsr_error *error);

/** Frees what nlfsr_anf_criteria() gave.
 * @param criteria The criteria, or NULL.
 * @ownership Ends the caller's ownership of `criteria`, and of its strings. */
NLFSR_API void nlfsr_criteria_free(nlfsr_criteria *criteria);

#ifdef __cplusplus
}
#endif

#endif
