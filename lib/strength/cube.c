/* This file has the public calls for cubes. The sum of the output over a cube is a function of the
 * other bits, which is the cube's "superpoly" (Dinur and Shamir, EUROCRYPT 2009).
 *
 * If the superpoly p is affine in a parameter, its constant is p(0), and bit i is in it exactly if
 * p differs from that where only bit i is set. Whether it is affine is tested at random values, by
 * comparing it with that polynomial. Most cubes fail, so a quick "screen" comes first. */
#include "anf/sum.h"
#include "strength/summer.h"

/* The screen takes all the sums of so many random values. An affine function is affine on those. */
enum { SCREEN_DIMENSION = 3, SCREEN_TRIALS = 1 << SCREEN_DIMENSION };

static bool choose_cube(struct chosen_bits *chosen, const nlfsr_register *reg,
                        const nlfsr_cube *cube, size_t clocks, const nlfsr_job *job,
                        nlfsr_error *error)
{
    if (!job_check(job, error) || !nlfsr_choose_bits(chosen, reg, cube, clocks, error))
        return false;
    if (chosen->parameter == NLFSR_NONE)
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "a cube is summed over bits of a parameter, not of the state; a set-up can "
                    "load one into it");
    if (chosen->count > NLFSR_MAX_CUBE_BITS)
        return FAIL(error, NLFSR_ERROR_LIMIT, "a cube of %zu bits is past the limit of %d",
                    chosen->count, NLFSR_MAX_CUBE_BITS);
    return true;
}

nlfsr_status nlfsr_register_cube_sum(const nlfsr_register *reg, const nlfsr_cube *cube,
                                     size_t clocks, const nlfsr_job *job, bool *sum,
                                     nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct chosen_bits chosen;
    if (!check_pointers(sum, error) || !choose_cube(&chosen, reg, cube, clocks, job, error))
        return error->status;

    struct meter meter = meter_for(job, error);
    uint8_t sums = 0;
    struct trials trials = {.count = 1, .parameter = NLFSR_NONE, .sums = &sums};
    struct summer *summer = nlfsr_summer_new(reg, &chosen, clocks, 1, &meter);
    bool ok = summer && nlfsr_summer_run(summer, &trials);
    nlfsr_summer_free(summer);
    if (ok)
        *sum = sums != 0;
    return status_of(ok, error);
}

/* The random values are the same in every call, so that a result can be repeated. */
static unsigned random_bit(size_t value, size_t index)
{
    return (unsigned)(hash_mix(hash_mix(hash_mix(1, value), index), 0) >> 63);
}

/* Each of the next three gives the values of one phase's trials. The screen's first is 0. */
static unsigned bit_in_screen(size_t trial, size_t index)
{
    unsigned bit = 0;
    for (size_t i = 0; i < SCREEN_DIMENSION; i++)
        bit ^= (unsigned)(trial >> i) & random_bit(i, index);
    return bit;
}

static unsigned bit_in_recovery(size_t trial, size_t index)
{
    return trial == index;
}

static unsigned bit_in_test(size_t trial, size_t index)
{
    return random_bit(SCREEN_DIMENSION + trial, index);
}

struct recovery {
    struct summer *summer;
    size_t parameter, length;
    nlfsr_error *error;
    unsigned constant;
    uint8_t coefficients[MAX_STATE_SIZE];
};

static bool refuse_nonlinear(const struct recovery *recovery)
{
    return FAIL(recovery->error, NLFSR_ERROR_NOT_FOUND, "the superpoly is not affine");
}

static bool screen(struct recovery *recovery)
{
    uint8_t sums[SCREEN_TRIALS / 8] = {0};
    struct trials trials = {.count = SCREEN_TRIALS,
                            .parameter = recovery->parameter,
                            .bit = bit_in_screen,
                            .sums = sums};
    if (!nlfsr_summer_run(recovery->summer, &trials))
        return false;

    recovery->constant = get_bit(sums, 0);
    for (size_t a = 1; a < SCREEN_TRIALS; a++)
        for (size_t b = 1; b < a; b++)
            if ((get_bit(sums, a) ^ get_bit(sums, b) ^ get_bit(sums, a ^ b)) != recovery->constant)
                return refuse_nonlinear(recovery);
    return true;
}

static bool find_coefficients(struct recovery *recovery)
{
    struct trials trials = {.count = recovery->length,
                            .parameter = recovery->parameter,
                            .bit = bit_in_recovery,
                            .sums = recovery->coefficients};
    if (!nlfsr_summer_run(recovery->summer, &trials))
        return false;
    for (size_t bit = 0; bit < recovery->length; bit++)
        xor_bit(recovery->coefficients, bit, recovery->constant);
    return true;
}

static bool test_at_random(const struct recovery *recovery, size_t tests)
{
    uint8_t sums[NLFSR_MAX_SUPERPOLY_TESTS / 8] = {0};
    struct trials trials = {
        .count = tests, .parameter = recovery->parameter, .bit = bit_in_test, .sums = sums};
    if (!nlfsr_summer_run(recovery->summer, &trials))
        return false;

    for (size_t trial = 0; trial < tests; trial++) {
        unsigned expected = recovery->constant;
        for (size_t bit = 0; bit < recovery->length; bit++)
            if (get_bit(recovery->coefficients, bit))
                expected ^= bit_in_test(trial, bit);
        if (get_bit(sums, trial) != expected)
            return refuse_nonlinear(recovery);
    }
    return true;
}

static nlfsr_anf *make_polynomial(const struct recovery *recovery)
{
    struct work work = UNBOUNDED_WORK(recovery->error);
    struct sum sum = {0};
    bool ok = !recovery->constant || nlfsr_sum_add(&sum, CONSTANT_TERM, &work);
    for (size_t bit = 0; bit < recovery->length && ok; bit++)
        if (get_bit(recovery->coefficients, bit))
            ok = nlfsr_sum_add_variable(&sum, bit, &work);
    return nlfsr_sum_finish(&sum, ok, recovery->error);
}

static bool choose_parameter(struct recovery *recovery, const struct setup *setup,
                             const struct chosen_bits *chosen, const char *name)
{
    if (!nlfsr_require_parameter(setup, name, &recovery->parameter, recovery->error))
        return false;
    const struct parameter *parameter = &setup->parameters.at[recovery->parameter];
    recovery->length = parameter->length;
    if (chosen->values.bytes[recovery->parameter])
        return FAIL(recovery->error, NLFSR_ERROR_ARGUMENT,
                    "the superpoly is a function of %s, so that cannot be given a value",
                    parameter->name.text);
    return true;
}

static bool check_tests(size_t tests, nlfsr_error *error)
{
    if (tests == 0)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a superpoly needs at least one test");
    if (tests > NLFSR_MAX_SUPERPOLY_TESTS)
        return FAIL(error, NLFSR_ERROR_LIMIT, "more than the limit of %d tests",
                    NLFSR_MAX_SUPERPOLY_TESTS);
    return true;
}

nlfsr_anf *nlfsr_register_superpoly(const nlfsr_register *reg, const nlfsr_cube *cube,
                                    size_t clocks, const char *parameter, size_t tests,
                                    const nlfsr_job *job, nlfsr_error *error)
{
    struct chosen_bits chosen;
    struct recovery recovery = {.error = error};
    if (!check_pointers(parameter, error) || !choose_cube(&chosen, reg, cube, clocks, job, error) ||
        !choose_parameter(&recovery, &reg->setup, &chosen, parameter) || !check_tests(tests, error))
        return NULL;

    struct meter meter = meter_for(job, error);
    recovery.summer = nlfsr_summer_new(reg, &chosen, clocks, MAX(recovery.length, tests), &meter);
    bool ok = recovery.summer && screen(&recovery) && find_coefficients(&recovery) &&
              test_at_random(&recovery, tests);
    nlfsr_summer_free(recovery.summer);
    return ok ? make_polynomial(&recovery) : NULL;
}
