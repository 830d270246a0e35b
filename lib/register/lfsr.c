/* The Fibonacci LFSR of a polynomial in one variable. */
#include "register/register.h"

static bool check_polynomial(const size_t *exponents, size_t count, nlfsr_convention convention,
                             size_t *degree, nlfsr_error *error)
{
    if (convention != NLFSR_CONVENTION_CHARACTERISTIC && convention != NLFSR_CONVENTION_CONNECTION)
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "say whether this is the characteristic or the connection polynomial");
    uint8_t seen[MAX_STATE_SIZE + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        if (exponents[i] > NLFSR_MAX_BITS)
            return FAIL(error, NLFSR_ERROR_LIMIT, "the degree is past the limit of %d bits",
                        NLFSR_MAX_BITS);
        if (get_bit(seen, exponents[i]))
            return FAIL(error, NLFSR_ERROR_ARGUMENT, "x^%zu is given twice", exponents[i]);
        xor_bit(seen, exponents[i], 1);
        *degree = MAX(*degree, exponents[i]);
    }
    if (convention == NLFSR_CONVENTION_CONNECTION && !get_bit(seen, 0))
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a connection polynomial has the constant term 1");
    return *degree ||
           FAIL(error, NLFSR_ERROR_ARGUMENT, "the polynomial's degree must be at least 1");
}

nlfsr_register *nlfsr_register_new_lfsr(const size_t *exponents, size_t count,
                                        nlfsr_convention convention, nlfsr_error *error)
{
    size_t length = 0;
    nlfsr_register *draft = NULL;
    struct work work = UNBOUNDED_WORK(error);
    struct sum taps = {0};
    bool ok = check_pointers(exponents || count == 0, error) &&
              check_polynomial(exponents, count, convention, &length, error) &&
              ALLOCATE(draft, 1, error) &&
              nlfsr_draft_add_chain(draft, &(struct name){"x"}, length, error);
    for (size_t i = 0; ok && i < count; i++) {
        size_t tap =
            convention == NLFSR_CONVENTION_CHARACTERISTIC ? exponents[i] : length - exponents[i];
        ok = tap == length || nlfsr_sum_add_variable(&taps, tap, &work);
    }
    nlfsr_anf *feedback = nlfsr_sum_finish(&taps, ok, error);
    return nlfsr_draft_seal(draft, ok && nlfsr_draft_set_function(draft, length - 1, feedback),
                            error);
}
