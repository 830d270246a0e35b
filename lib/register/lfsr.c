/* This file makes the Fibonacci LFSR of a polynomial in one variable.
 *
 * A polynomial of degree n gives n bits, of which bit i holds s(t + i), and the top bit's feedback
 * computes s(t + n). In a characteristic polynomial, x^e stands for s(t + e), which is bit e. In a
 * connection polynomial it stands for s(t + n - e), which is bit n - e. Either way one power stands
 * for s(t + n) itself, and the others are the taps. */
#include "register/register.h"

/* Checks the caller's polynomial, and finds its degree. */
static bool check_polynomial(const size_t *exponents, size_t count, nlfsr_convention convention,
                             size_t *degree, nlfsr_error *error)
{
    if (convention != NLFSR_CONVENTION_CHARACTERISTIC && convention != NLFSR_CONVENTION_CONNECTION)
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "say whether this is the characteristic or the connection polynomial");

    uint8_t seen[MAX_STATE_SIZE + 1] = {0}; /* a bit for each exponent up to NLFSR_MAX_BITS */
    *degree = 0;
    for (size_t i = 0; i < count; i++) {
        if (exponents[i] > NLFSR_MAX_BITS)
            return FAIL(error, NLFSR_ERROR_LIMIT, "the degree is past the limit of %d bits",
                        NLFSR_MAX_BITS);
        if (get_bit(seen, exponents[i]))
            return FAIL(error, NLFSR_ERROR_ARGUMENT, "x^%zu is given twice", exponents[i]);
        set_bit(seen, exponents[i]);
        *degree = MAX(*degree, exponents[i]);
    }

    if (convention == NLFSR_CONVENTION_CONNECTION && !get_bit(seen, 0))
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a connection polynomial has the constant term 1");
    if (*degree == 0)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "the polynomial's degree must be at least 1");
    return true;
}

static bool add_taps(struct sum *sum, const size_t *exponents, size_t count,
                     nlfsr_convention convention, size_t degree, nlfsr_error *error)
{
    struct work work = UNBOUNDED_WORK(error);
    for (size_t i = 0; i < count; i++) {
        size_t bit = exponents[i];
        if (convention == NLFSR_CONVENTION_CONNECTION)
            bit = degree - exponents[i];
        if (bit < degree && !nlfsr_sum_add_variable(sum, bit, &work))
            return false;
    }
    return true;
}

static bool fill_in_lfsr(nlfsr_register *draft, const size_t *exponents, size_t count,
                         nlfsr_convention convention, size_t degree, nlfsr_error *error)
{
    struct name x = {.text = "x"};
    if (!nlfsr_draft_add_chain(draft, &x, degree, error))
        return false;

    struct sum taps = {0};
    bool ok = add_taps(&taps, exponents, count, convention, degree, error);
    return nlfsr_draft_set_function(draft, degree - 1, nlfsr_sum_finish(&taps, ok, error));
}

nlfsr_register *nlfsr_register_new_lfsr(const size_t *exponents, size_t count,
                                        nlfsr_convention convention, nlfsr_error *error)
{
    size_t degree = 0;
    if (!check_pointers(exponents || count == 0, error) ||
        !check_polynomial(exponents, count, convention, &degree, error))
        return NULL;

    nlfsr_register *draft = NULL;
    if (!ALLOCATE(draft, 1, error))
        return NULL;
    bool ok = fill_in_lfsr(draft, exponents, count, convention, degree, error);
    return nlfsr_draft_seal(draft, ok, error);
}
