/* This file finds short cycles by trying the few states that could lie on one.
 *
 * Call a head, with the bits below it that only shift, a "stretch". Those bits are the head's
 * earlier values. On a cycle of k clocks they therefore repeat every k bits, so k bits of each
 * stretch fix the whole state. A state that repeats in this way is a "candidate" for length k. With
 * one stretch there are 2^k of them, however long the register is. We run every candidate for
 * k = 1, 2, 3 and so on, until every missing state is found or the candidates become too many. */
#include "analysis/short_cycles.h"

enum {
    /* For a longer cycle than the register has bits, every state would be a candidate. */
    MAX_LENGTH = NLFSR_MAX_CYCLES_BITS,

    /* A survey covers about this many states in the time that one candidate takes. */
    STATES_PER_CANDIDATE = 256
};

struct stretch {
    unsigned bottom; /* its lowest bit */
    unsigned bits;
};

static struct stretch stretch_of(const struct word_step *step, size_t head)
{
    unsigned bottom = head ? step->heads.at[head - 1].bit + 1 : 0;
    return (struct stretch){.bottom = bottom, .bits = step->heads.at[head].bit + 1 - bottom};
}

static uint64_t count_candidates(const struct word_step *step, unsigned length)
{
    unsigned free_bits = 0;
    for (size_t head = 0; head < step->heads.count; head++)
        free_bits += MIN(stretch_of(step, head).bits, length);
    return (uint64_t)1 << free_bits;
}

/* Returns the candidate that has this index. Each stretch takes its free bits from the index, and
 * repeats them up to its head. */
static uint64_t make_candidate(const struct word_step *step, unsigned length, uint64_t index)
{
    uint64_t state = 0;
    for (size_t head = 0; head < step->heads.count; head++) {
        struct stretch stretch = stretch_of(step, head);
        unsigned free_bits = MIN(stretch.bits, length);
        uint64_t values = index & low_mask(free_bits);
        index >>= free_bits;

        values = repeat_pattern(values, free_bits, stretch.bits);
        state |= (values & low_mask(stretch.bits)) << stretch.bottom;
    }
    return state;
}

/* Tells whether `first` is on a cycle of exactly this length that has no distinguished state. Only
 * the least state of such a cycle passes, so that each cycle is counted once. */
static bool is_least_of_missed_cycle(const struct word_step *step, const struct segments *segments,
                                     uint64_t first, unsigned length)
{
    uint64_t state = first;
    for (unsigned clock = 1; !is_distinguished(segments, state); clock++) {
        state = word_step(step, state);
        if (clock == length)
            return state == first;

        /* Either the cycle is shorter, or `first` is not the least state of its orbit. */
        if (state <= first)
            return false;
    }
    return false;
}

/* Gives the missed cycles of one length, of which there may be none. */
static bool find_cycles_of_length(struct cycle_group *cycles, unsigned length,
                                  const struct word_step *step, const struct segments *segments,
                                  struct meter *meter)
{
    *cycles = (struct cycle_group){.length = length};
    uint64_t candidates = count_candidates(step, length);
    for (uint64_t index = 0; index < candidates; index++) {
        uint64_t state = make_candidate(step, length, index);
        if (is_least_of_missed_cycle(step, segments, state, length)) {
            if (cycles->count == 0)
                cycles->state = state;
            cycles->count++;
        }
        if (!meter_advance(meter, 1))
            return false;
    }
    return true;
}

bool nlfsr_find_short_cycles(struct cycle_list *list, const struct word_step *step,
                             const struct segments *segments, uint64_t missing, struct meter *meter)
{
    uint64_t all_states = (uint64_t)1 << segments->detector->bits.count;
    uint64_t candidates_left = all_states / STATES_PER_CANDIDATE;
    if (!nlfsr_meter_begin(meter, candidates_left, SHORT_STEPS_PER_REPORT))
        return false;

    struct cycle_group of_length[MAX_LENGTH + 1] = {{0}};
    uint64_t states_found = 0;
    for (unsigned length = 1; length <= MAX_LENGTH && states_found + length <= missing; length++) {
        uint64_t candidates = count_candidates(step, length);
        if (candidates > candidates_left)
            break;
        candidates_left -= candidates;
        if (!find_cycles_of_length(&of_length[length], length, step, segments, meter))
            return false;
        states_found += length * of_length[length].count;
    }
    if (states_found > missing)
        return FAIL_INTERNALLY(meter->error, "the short cycles hold more states than are left");

    /* If any state is still missing, the caller's sweep will find all of these cycles again. */
    if (states_found < missing)
        return true;

    for (size_t length = 1; length <= MAX_LENGTH; length++)
        if (of_length[length].count && !nlfsr_cycle_list_add(list, of_length[length], meter->error))
            return false;
    return true;
}
