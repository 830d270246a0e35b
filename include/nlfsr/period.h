/** @file
 * Periods and cycle structure. Inputs are held at zero throughout.
 *
 * Since version 1.1, these calls answer for a linear register by algebra. linear.h says which
 * registers those are, and has the calls for numbers that pass 64 bits.
 */
#ifndef NLFSR_PERIOD_H
#define NLFSR_PERIOD_H

#include <nlfsr/register.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The most bits for which nlfsr_register_cycles() works. */
#define NLFSR_MAX_CYCLES_BITS 34

/** The most bits for which a period is sought in parallel, and for which a register that is not
 * linear can be tested for a full period. */
#define NLFSR_MAX_PERIOD_BITS 48

/** Where one state leads. */
typedef struct nlfsr_period {
    uint64_t cycle;  /**< The length of the cycle of states. */
    uint64_t tail;   /**< The clocks before the cycle is reached. */
    uint64_t output; /**< The least period of the first output on the cycle; divides `cycle`. */
    uint64_t reserved[5]; /**< Set to zero. */
} nlfsr_period;

/** The cycle structure of a register. */
typedef struct nlfsr_cycles nlfsr_cycles;

/** Finds the cycle that a state leads to.
 * Parts of the register that do not read one another are followed apart. A short cycle is found at
 * once, however long the part. A long one, in a part of up to NLFSR_MAX_PERIOD_BITS bits, is cut
 * into segments that run in parallel lanes.
 * @param reg The register.
 * @param state The state.
 * @param size Exactly nlfsr_register_state_size().
 * @param limit Give up unless tail + cycle is at most this many clocks; 0 for no limit.
 * @param job Progress and threads; may be NULL.
 * @param period Receives the answer.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_NOT_FOUND exactly when tail + cycle exceeds the limit;
 * NLFSR_ERROR_LIMIT if there is none and it exceeds 2^64 - 1; NLFSR_ERROR_CANCELLED,
 * NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_register_period(const nlfsr_register *reg, const uint8_t *state,
                                             size_t size, uint64_t limit, const nlfsr_job *job,
                                             nlfsr_period *period, nlfsr_error *error);

/** Finds the period of the first output, following only the bits that it depends on.
 * This is nlfsr_register_period() for those bits alone: the ones that the output reads, the ones
 * that they read, and so on. It gives the same `output`, and can be far quicker. The output is
 * periodic after `tail` clocks at the latest. Since version 1.1.
 * @param reg The register.
 * @param state The state of the whole register.
 * @param size Exactly nlfsr_register_state_size().
 * @param limit Give up unless tail + cycle of those bits is at most this; 0 for no limit.
 * @param job Progress and threads; may be NULL.
 * @param period Receives the answer, whose `cycle` and `tail` are for those bits.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors As for nlfsr_register_period(). */
NLFSR_API nlfsr_status nlfsr_register_output_period(const nlfsr_register *reg, const uint8_t *state,
                                                    size_t size, uint64_t limit,
                                                    const nlfsr_job *job, nlfsr_period *period,
                                                    nlfsr_error *error);

/** Tells whether one cycle holds every state of a register, or every state but one.
 * @param reg A linear register, or any of up to NLFSR_MAX_PERIOD_BITS bits.
 * @param job Progress and threads; may be NULL.
 * @param full Receives the answer.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_NOT_FOUND, saying what is known and what could not be factored;
 * NLFSR_ERROR_CANCELLED, NLFSR_ERROR_LIMIT, NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_register_check_full_period(const nlfsr_register *reg,
                                                        const nlfsr_job *job, bool *full,
                                                        nlfsr_error *error);

/** Finds every cycle of a register, exactly.
 * This may need a bit of memory for each state of its largest independent part: 512 MiB at 32 bits.
 * @param reg A register of up to NLFSR_MAX_CYCLES_BITS bits.
 * @param job Progress and threads; may be NULL.
 * @param error Filled on failure; may be NULL.
 * @return The cycle structure, or NULL.
 * @errors NLFSR_ERROR_CANCELLED, NLFSR_ERROR_LIMIT, NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_cycles_free(). */
NLFSR_API nlfsr_cycles *nlfsr_register_cycles(const nlfsr_register *reg, const nlfsr_job *job,
                                              nlfsr_error *error);

/** Frees a cycle structure.
 * @param cycles The cycle structure, or NULL.
 * @ownership Ends the caller's ownership of `cycles`. */
NLFSR_API void nlfsr_cycles_free(nlfsr_cycles *cycles);

/** Counts the different lengths that cycles have.
 * @param cycles The cycle structure.
 * @return At least 1. */
NLFSR_API size_t nlfsr_cycles_length_count(const nlfsr_cycles *cycles);

/** Gives the cycles of one length. The lengths are in rising order.
 * @param cycles The cycle structure.
 * @param index Less than nlfsr_cycles_length_count().
 * @param length Receives the length.
 * @param count Receives how many cycles have it.
 * @param state Receives a state on one of them.
 * @param size Exactly the register's nlfsr_register_state_size().
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT; NLFSR_ERROR_LIMIT if a number passes 64 bits, which takes a result
 * of nlfsr_register_linear_cycles(). */
NLFSR_API nlfsr_status nlfsr_cycles_get(const nlfsr_cycles *cycles, size_t index, uint64_t *length,
                                        uint64_t *count, uint8_t *state, size_t size);

/** Does what nlfsr_cycles_get() does, with numbers of any size in decimal. Since version 1.1.
 * @param cycles The cycle structure.
 * @param index Less than nlfsr_cycles_length_count().
 * @param length Receives the length.
 * @param count Receives how many cycles have it.
 * @param state Receives a state on one of them.
 * @param size Exactly the register's nlfsr_register_state_size().
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT.
 * @ownership The strings belong to `cycles` and last as long. */
NLFSR_API nlfsr_status nlfsr_cycles_get_text(const nlfsr_cycles *cycles, size_t index,
                                             const char **length, const char **count,
                                             uint8_t *state, size_t size);

/** Counts the states that lie on no cycle.
 * @param cycles The cycle structure.
 * @return The count, which is 0 exactly when the register is invertible. UINT64_MAX stands for that
 * many or more. */
NLFSR_API uint64_t nlfsr_cycles_tail_states(const nlfsr_cycles *cycles);

/** Gives the same count in decimal, whatever its size. Since version 1.1.
 * @param cycles The cycle structure.
 * @return The count.
 * @ownership The string belongs to `cycles` and lasts as long. */
NLFSR_API const char *nlfsr_cycles_tail_states_text(const nlfsr_cycles *cycles);

#ifdef __cplusplus
}
#endif

#endif
