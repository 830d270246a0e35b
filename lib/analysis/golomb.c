/* This file tests Golomb's three postulates on one period of a sequence: that its ones and zeros
 * balance, that its runs have the lengths that chance would give, and that every shift of it has
 * the same correlation with it. The period is taken as a ring, so its last bit is followed by its
 * first. A run is a stretch of equal bits that cannot be made longer. */
#include "analysis/autocorrelation.h"
#include "base/bits.h"
#include "base/memory.h"

#include <nlfsr/sequence.h>

static bool nearly_equal(uint64_t a, uint64_t b)
{
    return MAX(a, b) - MIN(a, b) <= 1;
}

/* Fills in the counts of ones, zeros and runs, which must be zero before. */
static void count_bits_and_runs(const uint8_t *bytes, size_t bits, nlfsr_golomb *golomb)
{
    /* Start where a run starts, so that the one across the ends is counted whole. */
    size_t start = 0;
    while (start < bits && get_bit(bytes, start) == get_bit(bytes, bits - 1))
        start++;

    size_t end = start + bits;
    size_t length = 0;
    for (size_t i = start; i < end; i++) {
        unsigned bit = get_bit(bytes, i % bits);
        golomb->ones += bit;
        length++;
        if (i + 1 == end || get_bit(bytes, (i + 1) % bits) != bit) {
            golomb->run_counts[bit][MIN(length, NLFSR_GOLOMB_RUN_LENGTHS) - 1]++;
            golomb->runs++;
            length = 0;
        }
    }
    golomb->zeros = bits - golomb->ones;
}

/* The second postulate wants one run in 2^k to have length k, rounded either way, and those runs to
 * be shared evenly between zeros and ones. */
static bool runs_hold(const nlfsr_golomb *golomb)
{
    for (size_t k = 1; (uint64_t)1 << k < golomb->runs; k++) {
        uint64_t of_zeros = golomb->run_counts[0][k - 1];
        uint64_t of_ones = golomb->run_counts[1][k - 1];
        uint64_t least = golomb->runs >> k;
        uint64_t most = (golomb->runs + low_mask(k)) >> k;
        if (of_zeros + of_ones < least || of_zeros + of_ones > most)
            return false;
        if (!nearly_equal(of_zeros, of_ones))
            return false;
    }
    return true;
}

/* Returns the places where the ring agrees with a shift of itself, less those where it does not. */
static int64_t correlation_at(const uint32_t *pairs, size_t bits, uint64_t ones, size_t shift)
{
    /* Two ones that are `shift` apart across the ends are bits - shift apart within the period. */
    int64_t both_one = (int64_t)pairs[shift] + pairs[bits - shift];

    /* Every other one, in either copy, faces a zero. */
    int64_t disagreements = 2 * ((int64_t)ones - both_one);
    return (int64_t)bits - 2 * disagreements;
}

/* Fills in the least and the greatest correlation. The ones must have been counted. */
static bool find_correlations(const uint8_t *bytes, size_t bits, struct meter *meter,
                              nlfsr_golomb *golomb)
{
    uint32_t *pairs = nlfsr_count_pairs_of_ones(bytes, bits, meter);
    if (!pairs)
        return false;

    for (size_t shift = 1; shift < bits; shift++) {
        int64_t correlation = correlation_at(pairs, bits, golomb->ones, shift);
        if (shift == 1 || correlation < golomb->min_correlation)
            golomb->min_correlation = correlation;
        if (shift == 1 || correlation > golomb->max_correlation)
            golomb->max_correlation = correlation;
    }
    free(pairs);
    return true;
}

static bool check_period(size_t size, size_t bits, nlfsr_error *error)
{
    if (!check_size(size, bytes_for(bits), "the period", error))
        return false;
    if (bits == 0)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a period has at least one bit");
    if (bits > NLFSR_MAX_GOLOMB_PERIOD)
        return FAIL(error, NLFSR_ERROR_LIMIT, "the period is longer than the limit of %d bits",
                    NLFSR_MAX_GOLOMB_PERIOD);
    return true;
}

nlfsr_status nlfsr_sequence_golomb(const uint8_t *bytes, size_t size, size_t bits,
                                   const nlfsr_job *job, nlfsr_golomb *golomb, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    if (!check_pointers(bytes && golomb, error) || !job_check(job, error) ||
        !check_period(size, bits, error))
        return error->status;

    struct meter meter = meter_for(job, error);
    nlfsr_golomb found = {0};
    count_bits_and_runs(bytes, bits, &found);
    if (!find_correlations(bytes, bits, &meter, &found))
        return error->status;

    found.balance_holds = nearly_equal(found.ones, found.zeros);
    found.runs_hold = runs_hold(&found);
    found.correlation_holds = found.min_correlation == found.max_correlation;
    *golomb = found;
    return NLFSR_OK;
}
