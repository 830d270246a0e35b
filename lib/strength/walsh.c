/* This file computes a Walsh spectrum by the fast Walsh-Hadamard transform. That starts from +1 and
 * -1 for the function's values 0 and 1. For each variable in turn, it replaces every two numbers
 * whose indices differ in that variable alone by their sum and their difference. */
#include "strength/walsh.h"

#include "base/bits.h"
#include "strength/summands.h"

#include <nlfsr/strength.h>

enum {
    CACHED_NUMBERS = 1 << 12, /* so many fit in any first cache */
    RUN = 4                   /* a loop of this fixed length becomes vector instructions */
};

static void combine_run(int32_t *restrict low, int32_t *restrict high, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        int32_t difference = low[i] - high[i];
        low[i] += high[i];
        high[i] = difference;
    }
}

/* Transforms a block of 2 * half numbers in its last variable. */
static void combine_halves(int32_t *numbers, size_t half)
{
    if (half < RUN) {
        combine_run(numbers, numbers + half, half);
        return;
    }
    for (size_t i = 0; i < half; i += RUN)
        combine_run(numbers + i, numbers + half + i, RUN);
}

/* Each half is finished before the two are combined, so most of the work is done in a cache. The
 * meter counts each number once for each variable. */
static bool transform(int32_t *numbers, size_t count, struct meter *meter)
{
    if (count > CACHED_NUMBERS) {
        if (!transform(numbers, count / 2, meter) ||
            !transform(numbers + count / 2, count / 2, meter))
            return false;
        combine_halves(numbers, count / 2);
        return meter_advance(meter, count);
    }

    for (size_t half = 1; half < count; half *= 2)
        for (size_t block = 0; block < count; block += 2 * half)
            combine_halves(numbers + block, half);
    return meter_advance(meter, (uint64_t)count * log_up(count, 2));
}

static bool fill_signs(int32_t *numbers, const nlfsr_anf *compact, nlfsr_error *error)
{
    size_t variable_count = compact_variable_count(compact);
    size_t count = (size_t)1 << variable_count;
    uint8_t *table = NULL;
    if (!ALLOCATE(table, bytes_for(count), error))
        return false;

    nlfsr_fill_truth_table(table, compact, variable_count);
    for (size_t point = 0; point < count; point++)
        numbers[point] = 1 - 2 * (int32_t)get_bit(table, point);
    free(table);
    return true;
}

static struct spectrum summarise(const int32_t *numbers, size_t count)
{
    struct spectrum spectrum = {
        .peak = (uint32_t)abs(numbers[0]), .is_balanced = numbers[0] == 0, .lightest = INT32_MAX};
    for (uint32_t mask = 1; mask < count; mask++) {
        spectrum.peak = MAX(spectrum.peak, (uint32_t)abs(numbers[mask]));
        if (spectrum.lightest > 1 && numbers[mask] != 0)
            spectrum.lightest = MIN(spectrum.lightest, __builtin_popcount(mask));
    }

    /* Only a constant has the whole of its spectrum at the empty mask. */
    VERIFY(spectrum.lightest != INT32_MAX);
    return spectrum;
}

bool nlfsr_walsh_spectrum(struct spectrum *spectrum, const nlfsr_anf *compact, struct meter *meter)
{
    size_t variable_count = compact_variable_count(compact);
    VERIFY(variable_count >= 1 && variable_count <= NLFSR_MAX_WALSH_VARIABLES);
    size_t count = (size_t)1 << variable_count;

    int32_t *numbers = NULL;
    bool ok = nlfsr_meter_begin(meter, (uint64_t)count * variable_count, SHORT_STEPS_PER_REPORT) &&
              ALLOCATE(numbers, count, meter->error) &&
              fill_signs(numbers, compact, meter->error) && transform(numbers, count, meter);
    if (ok)
        *spectrum = summarise(numbers, count);
    free(numbers);
    return ok;
}
