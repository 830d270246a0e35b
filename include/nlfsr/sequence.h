/** @file
 * Measures of a bit sequence, packed first bit in the least significant bit. A stream that feeds
 * these calls needs NLFSR_LSB_FIRST, if its description says `order msb`.
 */
#ifndef NLFSR_SEQUENCE_H
#define NLFSR_SEQUENCE_H

#include <nlfsr/register.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The longest period, in bits, that nlfsr_sequence_golomb() examines; it then needs 200 MiB. */
#define NLFSR_MAX_GOLOMB_PERIOD 16777216

/** The longest sequence, in bits, that nlfsr_sequence_complexity() examines. */
#define NLFSR_MAX_SEQUENCE_BITS 268435456

/** The run lengths that nlfsr_golomb counts one by one. */
#define NLFSR_GOLOMB_RUN_LENGTHS 32

/** Golomb's three postulates over one period, with the figures behind each. */
typedef struct nlfsr_golomb {
    uint64_t ones;  /**< The ones in the period. */
    uint64_t zeros; /**< The zeros. */
    uint64_t runs;  /**< The runs, taken round the period; a constant sequence has one. */
    /** `run_counts[b][k - 1]` counts the runs of exactly k bits b; the last also the longer. */
    uint64_t run_counts[2][NLFSR_GOLOMB_RUN_LENGTHS];
    int64_t min_correlation; /**< Least agreements less disagreements, over all shifts but 0. */
    int64_t max_correlation; /**< The greatest. Both are 0 for a period of 1. */
    bool balance_holds;      /**< First: ones and zeros differ by at most 1. */
    /** Second: for each k with 2^k less than `runs`, a share of 2^-k of the runs, rounded either
     * way, have length k; and those of zeros and of ones differ by at most 1. */
    bool runs_hold;
    bool correlation_holds; /**< Third: every shift but 0 gives the same correlation. */
    uint64_t reserved[8];   /**< Set to zero. */
} nlfsr_golomb;

/** Finds the shortest LFSR that produces a sequence, by the Berlekamp-Massey algorithm.
 * The LFSR is the only one of its length if the sequence is at least twice as long.
 * @param bytes The sequence.
 * @param size Exactly (bits + 7) / 8.
 * @param bits The sequence's length, at most NLFSR_MAX_SEQUENCE_BITS.
 * @param job The progress callback; may be NULL. This uses one thread.
 * @param complexity Receives the LFSR's length L: the linear complexity.
 * @param connection Receives its connection polynomial, with bit i the coefficient c_i of x^i:
 * s(t) = c_1 s(t-1) + ... + c_L s(t-L), and c_0 = 1. May be NULL.
 * @param connection_size At least bits / 8 + 1, or 0 with NULL.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_CANCELLED, NLFSR_ERROR_LIMIT, NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_sequence_complexity(const uint8_t *bytes, size_t size, size_t bits,
                                                 const nlfsr_job *job, size_t *complexity,
                                                 uint8_t *connection, size_t connection_size,
                                                 nlfsr_error *error);

/** Makes the shortest LFSR that produces a sequence, with the state from which it does.
 * The connection polynomial alone does not give this register, since its degree can be less than
 * the length; the output is then declared. Other LFSRs fit too, unless the sequence is at least
 * twice as long as the register. Zeros alone give a register of one bit. Since version 1.1.
 * @param bytes The sequence, with its first bit in the least significant bit.
 * @param size Exactly (bits + 7) / 8.
 * @param bits The sequence's length, from 1 to NLFSR_MAX_SEQUENCE_BITS.
 * @param job The progress callback; may be NULL. This uses one thread.
 * @param error Filled on failure; may be NULL.
 * @return A register in Fibonacci form, or NULL.
 * @errors NLFSR_ERROR_LIMIT, also if it would have more than NLFSR_MAX_BITS; NLFSR_ERROR_CANCELLED,
 * NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_register_free(). */
NLFSR_API nlfsr_register *nlfsr_register_from_sequence(const uint8_t *bytes, size_t size,
                                                       size_t bits, const nlfsr_job *job,
                                                       nlfsr_error *error);

/** Tests Golomb's three postulates on one period of a sequence.
 * @param bytes One period.
 * @param size Exactly (bits + 7) / 8.
 * @param bits The period's length, from 1 to NLFSR_MAX_GOLOMB_PERIOD.
 * @param job The progress callback; may be NULL. This uses one thread.
 * @param golomb Receives the answer.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_CANCELLED, NLFSR_ERROR_LIMIT, NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_sequence_golomb(const uint8_t *bytes, size_t size, size_t bits,
                                             const nlfsr_job *job, nlfsr_golomb *golomb,
                                             nlfsr_error *error);

#ifdef __cplusplus
}
#endif

#endif
