/* Finding short cycles without visiting every state.
 *
 * The bits below a head are its earlier values. On a cycle of k clocks they therefore repeat every
 * k bits, and k bits for each head fix the whole state. For small k those candidates are few. */
#include "analysis/census.h"

enum {
    LONGEST = NLFSR_MAX_CYCLES_BITS,
    STATES_PER_CANDIDATE = 256 /* the lanes cover about so many in the time that one takes */
};

/* The bits from one head down to the next. */
struct run {
    unsigned bottom, length;
};

static struct run run_of(const struct word_step *step, size_t head)
{
    unsigned bottom = head ? step->heads.at[head - 1].bit + 1 : 0;
    return (struct run){bottom, step->heads.at[head].bit + 1 - bottom};
}

static uint64_t count_candidates(const struct word_step *step, unsigned clocks)
{
    unsigned free_bits = 0;
    for (size_t head = 0; head < step->heads.count; head++)
        free_bits += MIN(run_of(step, head).length, clocks);
    return (uint64_t)1 << free_bits;
}

/* Deals the index's bits out to the runs, and repeats them along each. */
static uint64_t make_candidate(const struct word_step *step, unsigned clocks, uint64_t index)
{
    uint64_t state = 0;
    for (size_t head = 0; head < step->heads.count; head++) {
        struct run run = run_of(step, head);
        unsigned free_bits = MIN(run.length, clocks);
        uint64_t bits = index & low_mask(free_bits);
        index >>= free_bits;
        for (unsigned filled = free_bits; filled < run.length; filled *= 2)
            bits |= bits << filled;
        state |= (bits & low_mask(run.length)) << run.bottom;
    }
    return state;
}

/* Whether the state is on a cycle of exactly so many clocks that the segments have missed. Only its
 * least state counts, so that each cycle is counted once. */
static bool leads_missed_cycle(const struct word_step *step, const struct segments *segments,
                               uint64_t first, unsigned clocks)
{
    uint64_t state = first;
    for (unsigned clock = 1; !is_distinguished(segments, state); clock++) {
        state = word_step(step, state);
        if (clock == clocks)
            return state == first;
        if (state <= first)
            return false;
    }
    return false;
}

static bool find_cycles_of_length(struct cycle_class *cycles, const struct word_step *step,
                                  const struct segments *segments, struct meter *meter)
{
    unsigned clocks = (unsigned)cycles->length;
    uint64_t candidates = count_candidates(step, clocks);
    for (uint64_t index = 0; index < candidates; index++) {
        uint64_t state = make_candidate(step, clocks, index);
        if (leads_missed_cycle(step, segments, state, clocks) && cycles->count++ == 0)
            cycles->state = state;
        if (!meter_advance(meter, 1))
            return false;
    }
    return true;
}

bool nlfsr_find_short_cycles(struct cycle_list *list, const struct word_step *step,
                             const struct segments *segments, uint64_t missing, struct meter *meter)
{
    uint64_t allowance = ((uint64_t)1 << segments->detector->bits.count) / STATES_PER_CANDIDATE;
    if (!nlfsr_meter_begin(meter, allowance, SHORT_STEPS_PER_REPORT))
        return false;
    struct cycle_class found[LONGEST + 1] = {{0}};
    uint64_t states = 0;
    for (unsigned clocks = 1; clocks <= LONGEST && states + clocks <= missing; clocks++) {
        if (count_candidates(step, clocks) > allowance)
            break;
        allowance -= count_candidates(step, clocks);
        found[clocks].length = clocks;
        if (!find_cycles_of_length(&found[clocks], step, segments, meter))
            return false;
        states += clocks * found[clocks].count;
    }
    if (states > missing)
        return FAIL_INTERNALLY(meter->error, "the short cycles hold more states than are left");
    /* A sweep would find these again, so they are added only if none is needed. */
    for (size_t clocks = 1; states == missing && clocks <= LONGEST; clocks++)
        if (found[clocks].count && !nlfsr_cycle_list_add(list, found[clocks], meter->error))
            return false;
    return true;
}
