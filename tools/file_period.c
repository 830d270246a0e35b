/* This file finds the period of a sequence of which only a file of bits is known.
 *
 * No finite sample can prove a period, so the first of these rules that applies is taken:
 *
 * 1. Bits that repeat at least twice show their own period.
 * 2. Bits that "pin down" their shortest LFSR, by being too many to fit it by chance, have that
 *    LFSR's period. If its first state comes round again within the bits, the period can be read
 *    off them. Otherwise the LFSR is run, provided that it is short enough.
 * 3. Any other bits are assumed to be exactly one period. */
#include "file_period.h"

#include "report.h"

#include <string.h>

enum {
    /* So many bits beyond twice an LFSR's length fit it by chance about once in 2^16 times. */
    SURE_MARGIN = 16,
    /* Running a longer LFSR for NLFSR_MAX_GOLOMB_PERIOD clocks could take minutes. */
    LONGEST_LFSR_TO_RUN = 256
};

/* Finds the least shift under which the first `count` bits repeat, which is `count` at most.
 *
 * A "border" of a string is a shorter string that both starts and ends it. A string repeats under a
 * shift exactly when it has a border that much shorter than itself, so the longest border gives the
 * least shift. The borders are found in linear time, as in the Knuth-Morris-Pratt algorithm. */
static bool find_least_shift(const uint8_t *bytes, size_t count, size_t *shift)
{
    /* border[i] is the length of the longest border of bits 0 to i. */
    uint32_t *border = allocate(count, sizeof *border);
    if (!border)
        return false;

    size_t length = 0;
    for (size_t i = 1; i < count; i++) {
        /* Try the borders of the bits before i, longest first, until bit i extends one. */
        while (length > 0 && bit_at(bytes, i) != bit_at(bytes, length))
            length = border[length - 1];
        if (bit_at(bytes, i) == bit_at(bytes, length))
            length++;
        border[i] = (uint32_t)length;
    }

    *shift = count - border[count - 1];
    free(border);
    return true;
}

/* Finds the least shift under which all the bits repeat. It may give 0 instead if that shift is
 * more than NLFSR_MAX_GOLOMB_PERIOD. Any shorter period shows twice near the start, so only the
 * start needs the table of borders, and the other bits are just checked against the shift. */
static bool find_repetition(const struct bits *sequence, size_t *shift)
{
    size_t longest = (size_t)2 * NLFSR_MAX_GOLOMB_PERIOD;
    size_t examined = sequence->count < longest ? sequence->count : longest;
    if (!find_least_shift(sequence->bytes, examined, shift))
        return false;

    for (size_t i = examined; i < sequence->count; i++) {
        if (bit_at(sequence->bytes, i) != bit_at(sequence->bytes, i - *shift)) {
            *shift = 0;
            break;
        }
    }
    return true;
}

/* Any 2L bits fit an LFSR of about L bits, and each further bit fits by chance half of the time. So
 * a bare "more than 2L" would mistake one period of about every third nonlinear sequence for the
 * start of an LFSR's output. This asks for L bits more, or SURE_MARGIN more if that is less. */
static bool pins_down_lfsr(size_t bit_count, const struct shortest_lfsr *lfsr)
{
    size_t margin = lfsr->length < SURE_MARGIN ? lfsr->length : SURE_MARGIN;
    return lfsr->length > 0 && bit_count >= 2 * lfsr->length + margin;
}

/* Makes the LFSR as a register, in the state from which it gives the sequence. It must be no longer
 * than LONGEST_LFSR_TO_RUN. The caller frees the result, which is NULL if the error is filled. */
static nlfsr_register *make_register(const struct shortest_lfsr *lfsr, const struct bits *sequence,
                                     nlfsr_error *error)
{
    /* The connection polynomial's degree can be less than the length, so it would give too short a
     * register. Its reverse, the characteristic polynomial, always has the full degree. */
    size_t exponents[LONGEST_LFSR_TO_RUN + 1];
    size_t count = 0;
    for (size_t i = 0; i <= lfsr->length; i++)
        if (bit_at(lfsr->connection, i))
            exponents[count++] = lfsr->length - i;
    nlfsr_register *stateless =
        nlfsr_register_new_lfsr(exponents, count, NLFSR_CONVENTION_CHARACTERISTIC, error);
    if (!stateless)
        return NULL;

    /* The output of a Fibonacci register begins with its state. */
    nlfsr_register *reg =
        nlfsr_register_with_state(stateless, sequence->bytes, bytes_for(lfsr->length), error);
    nlfsr_register_free(stateless);
    return reg;
}

static bool take_period_of_lfsr(const struct arguments *arguments, const struct shortest_lfsr *lfsr,
                                struct sample *sample)
{
    nlfsr_error error;
    nlfsr_register *reg = make_register(lfsr, &sample->sequence, &error);
    if (!reg) {
        report(arguments->files[0], &error);
        return false;
    }

    bool taken = sample_period(arguments, reg, sample);
    nlfsr_register_free(reg);
    return taken;
}

/* Takes the first `count` bits as the period, unless they are too many to examine. */
static bool take_first_bits(struct sample *sample, size_t count)
{
    if (count > NLFSR_MAX_GOLOMB_PERIOD)
        return true;
    if (!make_bits(&sample->period, count))
        return false;
    memcpy(sample->period.bytes, sample->sequence.bytes, bytes_for(count));
    return true;
}

bool find_file_period(const struct arguments *arguments, const struct shortest_lfsr *lfsr,
                      struct sample *sample)
{
    size_t bit_count = sample->sequence.count;
    size_t shift = 0;
    if (!find_repetition(&sample->sequence, &shift))
        return false;

    bool repeats_twice = shift > 0 && 2 * shift <= bit_count;
    if (repeats_twice)
        return take_first_bits(sample, shift);

    if (pins_down_lfsr(bit_count, lfsr)) {
        bool state_comes_round = shift > 0 && shift + lfsr->length <= bit_count;
        if (state_comes_round)
            return take_first_bits(sample, shift);
        if (lfsr->length <= LONGEST_LFSR_TO_RUN)
            return take_period_of_lfsr(arguments, lfsr, sample);
    }

    sample->period_assumed = true;
    return take_first_bits(sample, bit_count);
}
