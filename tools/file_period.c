/* The period of a sequence of which only a file of bits is known.
 *
 * Bits that repeat twice show their own period. Bits that pin down an LFSR have that LFSR's period.
 * Any others are assumed to be exactly one period. */
#include "sample.h"

enum {
    SURE_MARGIN = 16,
    LONGEST_RUN_LFSR = 256 /* running a longer one to the cap could take minutes */
};

/* The least shift under which the first `count` bits repeat, from their longest border. */
static bool least_period(const uint8_t *bytes, size_t count, size_t *period)
{
    uint32_t *border = allocate(count, sizeof *border);
    if (!border)
        return false;
    for (size_t i = 1, length = 0; i < count; i++) {
        while (length && bit_at(bytes, i) != bit_at(bytes, length))
            length = border[length - 1];
        length += bit_at(bytes, i) == bit_at(bytes, length);
        border[i] = (uint32_t)length;
    }
    *period = count - border[count - 1];
    free(border);
    return true;
}

/* Gives the least shift under which all the bits repeat, or 0 if it is too large to matter. */
static bool find_repetition(const struct bits *sequence, size_t *period)
{
    size_t longest = (size_t)2 * NLFSR_MAX_GOLOMB_PERIOD;
    size_t examined = sequence->count < longest ? sequence->count : longest;
    if (!least_period(sequence->bytes, examined, period))
        return false;
    for (size_t i = examined; *period && i < sequence->count; i++)
        if (bit_at(sequence->bytes, i) != bit_at(sequence->bytes, i - *period))
            *period = 0;
    return true;
}

/* Any 2L bits fit an LFSR of about L, and each further bit fits by chance half of the time. So a
 * bare "more than twice" would take one period of every third nonlinear sequence for an LFSR's. */
static bool pins_down_lfsr(size_t bits, size_t complexity)
{
    size_t margin = complexity < SURE_MARGIN ? complexity : SURE_MARGIN;
    return complexity > 0 && bits >= 2 * complexity + margin;
}

static bool take_period_of_lfsr(const struct arguments *arguments, struct sample *sample,
                                size_t complexity, const uint8_t *connection)
{
    size_t exponents[LONGEST_RUN_LFSR + 1];
    size_t count = 0;
    for (size_t i = 0; i <= complexity; i++)
        if (bit_at(connection, i))
            exponents[count++] = complexity - i;
    nlfsr_error error;
    nlfsr_register *lfsr =
        nlfsr_register_new_lfsr(exponents, count, NLFSR_CONVENTION_CHARACTERISTIC, &error);
    nlfsr_register *started = NULL;
    if (lfsr)
        started =
            nlfsr_register_with_state(lfsr, sample->sequence.bytes, (complexity + 7) / 8, &error);
    if (!started)
        report(arguments->files[0], &error);
    uint64_t tail = 0;
    bool ok = started && take_period(arguments, started, &sample->period, &tail);
    nlfsr_register_free(lfsr);
    nlfsr_register_free(started);
    return ok;
}

static bool take_first_bits(struct sample *sample, size_t period)
{
    if (period > NLFSR_MAX_GOLOMB_PERIOD)
        return true;
    if (!make_bits(&sample->period, period))
        return false;
    memcpy(sample->period.bytes, sample->sequence.bytes, (period + 7) / 8);
    return true;
}

bool find_file_period(const struct arguments *arguments, struct sample *sample, size_t complexity,
                      const uint8_t *connection)
{
    size_t bits = sample->sequence.count;
    size_t period = 0;
    if (!find_repetition(&sample->sequence, &period))
        return false;
    if (period && 2 * period <= bits)
        return take_first_bits(sample, period);
    if (pins_down_lfsr(bits, complexity)) {
        /* If a whole state of the LFSR comes round again, there is no need to run it. */
        if (period && period + complexity <= bits)
            return take_first_bits(sample, period);
        if (complexity <= LONGEST_RUN_LFSR)
            return take_period_of_lfsr(arguments, sample, complexity, connection);
    }
    sample->period_assumed = true;
    return take_first_bits(sample, bits);
}
