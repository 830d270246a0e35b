/* Golomb's postulates. Every shift's correlation comes from one exact convolution, by the
 * number-theoretic transform. */
#include "base/bits.h"
#include "base/memory.h"
#include "base/meter.h"

#include <nlfsr/sequence.h>

/* 15 * 2^27 + 1, with its least primitive root. */
#define PRIME     2013265921U
#define GENERATOR 31U

static uint32_t multiply(uint32_t a, uint32_t b)
{
    return (uint32_t)((uint64_t)a * b % PRIME);
}

static uint32_t add(uint32_t a, uint32_t b)
{
    return MIN(a + b, a + b - PRIME);
}

static uint32_t power(uint32_t base, size_t exponent)
{
    uint32_t result = 1;
    for (; exponent; exponent /= 2, base = multiply(base, base))
        result = exponent % 2 ? multiply(result, base) : result;
    return result;
}

struct transform {
    uint32_t *values, *roots;
    size_t size;
    struct meter meter; /* counts passes */
};

/* Passes of falling `half` leave the spectrum in bit-reversed order, where rising ones take it. */
static bool run_pass(struct transform *transform, size_t half, bool falling)
{
    uint32_t *roots = transform->roots;
    uint32_t root = power(GENERATOR, (PRIME - 1) / (2 * half));
    roots[0] = 1;
    for (size_t known = 1; known < half; known *= 2, root = multiply(root, root))
        for (size_t i = 0; i < known; i++)
            roots[known + i] = multiply(roots[i], root);
    for (uint32_t *low = transform->values; low < transform->values + transform->size;
         low += 2 * half)
        for (size_t i = 0; i < half; i++) {
            uint32_t high = falling ? low[half + i] : multiply(low[half + i], roots[i]);
            uint32_t difference = add(low[i], PRIME - high);
            low[i] = add(low[i], high);
            low[half + i] = falling ? multiply(difference, roots[i]) : difference;
        }
    return meter_advance(&transform->meter, 1);
}

/* Leaves at k how many ones have a one k places on. In bit-reversed order, opposite frequencies
 * mirror each other within each octave. The result is symmetric, so the same roots invert it. */
static bool autocorrelate(struct transform *transform)
{
    uint32_t *values = transform->values;
    uint32_t scale = power((uint32_t)transform->size, PRIME - 2);
    bool ok = nlfsr_meter_begin(&transform->meter, 2 * (uint64_t)log_up(transform->size, 2), 1);
    for (size_t half = transform->size / 2; ok && half; half /= 2)
        ok = run_pass(transform, half, true);
    values[0] = multiply(multiply(values[0], values[0]), scale);
    for (size_t octave = 1; octave < transform->size; octave *= 2)
        for (size_t i = octave, j = 2 * octave - 1; i <= j; i++, j--)
            values[i] = values[j] = multiply(multiply(values[i], values[j]), scale);
    for (size_t half = 1; ok && half < transform->size; half *= 2)
        ok = run_pass(transform, half, false);
    return ok;
}

static bool test_correlation(const uint8_t *bytes, size_t bits, const nlfsr_job *job,
                             nlfsr_golomb *golomb, nlfsr_error *error)
{
    struct transform transform = {.size = (size_t)2 << log_up(bits, 2),
                                  .meter = meter_for(job, error)};
    bool ok = ALLOCATE(transform.values, transform.size, error) &&
              ALLOCATE(transform.roots, transform.size / 2, error);
    for (size_t i = 0; ok && i < bits; i++)
        transform.values[i] = get_bit(bytes, i);
    ok = ok && autocorrelate(&transform);
    for (size_t shift = 1; ok && shift < bits; shift++) {
        int64_t both = (int64_t)transform.values[shift] + transform.values[bits - shift];
        int64_t correlation = (int64_t)bits - 4 * ((int64_t)golomb->ones - both);
        golomb->min_correlation =
            shift == 1 ? correlation : MIN(golomb->min_correlation, correlation);
        golomb->max_correlation =
            shift == 1 ? correlation : MAX(golomb->max_correlation, correlation);
    }
    golomb->correlation_holds = golomb->min_correlation == golomb->max_correlation;
    free(transform.values);
    free(transform.roots);
    return ok;
}

static bool nearly_equal(uint64_t a, uint64_t b)
{
    return MAX(a, b) - MIN(a, b) <= 1;
}

static void count_runs(const uint8_t *bytes, size_t bits, nlfsr_golomb *golomb)
{
    /* Start where a run starts, so that the one across the ends is counted whole. */
    size_t start = 0;
    while (start < bits && get_bit(bytes, start) == get_bit(bytes, bits - 1))
        start++;
    size_t length = 0;
    for (size_t i = start; i < start + bits; i++) {
        unsigned bit = get_bit(bytes, i % bits);
        golomb->ones += bit;
        length++;
        if (i + 1 < start + bits && get_bit(bytes, (i + 1) % bits) == bit)
            continue;
        golomb->run_counts[bit][MIN(length, NLFSR_GOLOMB_RUN_LENGTHS) - 1]++;
        golomb->runs++;
        length = 0;
    }
    golomb->zeros = bits - golomb->ones;
}

static bool runs_hold(const nlfsr_golomb *golomb)
{
    for (size_t k = 1; (uint64_t)1 << k < golomb->runs; k++) {
        uint64_t gaps = golomb->run_counts[0][k - 1];
        uint64_t blocks = golomb->run_counts[1][k - 1];
        if (gaps + blocks < golomb->runs >> k ||
            gaps + blocks > (golomb->runs + low_mask(k)) >> k || !nearly_equal(gaps, blocks))
            return false;
    }
    return true;
}

nlfsr_status nlfsr_sequence_golomb(const uint8_t *bytes, size_t size, size_t bits,
                                   const nlfsr_job *job, nlfsr_golomb *golomb, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    if (!check_pointers(bytes && golomb, error) || !job_check(job, error) ||
        !check_size(size, bytes_for(bits), "the period", error) ||
        !(bits || FAIL(error, NLFSR_ERROR_ARGUMENT, "a period has at least one bit")) ||
        !(bits <= NLFSR_MAX_GOLOMB_PERIOD ||
          FAIL(error, NLFSR_ERROR_LIMIT, "the period is longer than the limit of %d bits",
               NLFSR_MAX_GOLOMB_PERIOD)))
        return error->status;
    nlfsr_golomb found = {0};
    count_runs(bytes, bits, &found);
    found.balance_holds = nearly_equal(found.ones, found.zeros);
    found.runs_hold = runs_hold(&found);
    if (!test_correlation(bytes, bits, job, &found, error))
        return error->status;
    *golomb = found;
    return NLFSR_OK;
}
