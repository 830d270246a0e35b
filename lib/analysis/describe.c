/* This file makes the shortest LFSR of a sequence into a register that gives that sequence. */
#include "register/register.h"

#include <nlfsr/sequence.h>

/* The length matters beside the polynomial, whose degree may be less. The oldest bits are then
 * output without being fed back, and the output is declared to show that this is meant. */
static bool fill_in(nlfsr_register *draft, const uint8_t *connection, size_t complexity,
                    nlfsr_error *error)
{
    /* Zeros alone need no bits, but a register does. */
    size_t bits = MAX(complexity, 1);
    if (bits > NLFSR_MAX_BITS)
        return FAIL(error, NLFSR_ERROR_LIMIT,
                    "the linear complexity is %zu, and a register has the limit of %d bits", bits,
                    NLFSR_MAX_BITS);
    const struct name x = {.text = "x"};
    const struct name z = {.text = "z"};
    if (!nlfsr_draft_add_chain(draft, &x, bits, error))
        return false;

    struct work work = UNBOUNDED_WORK(error);
    struct sum taps = {0};
    bool ok = true;
    for (size_t delay = complexity; ok && delay > 0; delay--)
        ok = !get_bit(connection, delay) || nlfsr_sum_add_variable(&taps, bits - delay, &work);
    if (!nlfsr_draft_set_function(draft, bits - 1, nlfsr_sum_finish(&taps, ok, error)))
        return false;
    return (complexity > 0 && get_bit(connection, complexity)) ||
           nlfsr_draft_add_output(draft, &z, nlfsr_anf_variable(0, error), error);
}

nlfsr_register *nlfsr_register_from_sequence(const uint8_t *bytes, size_t size, size_t bits,
                                             const nlfsr_job *job, nlfsr_error *error)
{
    if (bits == 0) {
        nlfsr_error_set(error, NLFSR_ERROR_ARGUMENT, "the sequence has no bits");
        return NULL;
    }

    /* A length past the limit is refused below, before this room is used. */
    size_t room = MIN(bits, NLFSR_MAX_SEQUENCE_BITS) / 8 + 1;
    uint8_t *connection = NULL;
    nlfsr_register *draft = NULL;
    size_t complexity = 0;
    bool ok = ALLOCATE(connection, room, error) &&
              nlfsr_sequence_complexity(bytes, size, bits, job, &complexity, connection, room,
                                        error) == NLFSR_OK &&
              ALLOCATE(draft, 1, error) && fill_in(draft, connection, complexity, error) &&
              nlfsr_draft_set_state(draft, bytes, error);
    free(connection);
    return nlfsr_draft_seal(draft, ok, error);
}
