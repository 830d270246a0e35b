/* The whole cycle structure.
 *
 * In an invertible register, the segments give every cycle that has a distinguished state. If those
 * leave any state unaccounted for, the lanes mark theirs and a sweep walks the rest. A register
 * that may have tails is swept whole. */
#include "analysis/segments.h"
#include "analysis/word_step.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

struct cycle_class {
    uint64_t length, count, state;
};

struct nlfsr_cycles {
    ARRAY(struct cycle_class) classes;
    size_t state_size;
    uint64_t tail_states; /* those not yet found on a cycle */
};

struct census {
    nlfsr_cycles *cycles;
    struct table by_length;
    struct word_step step;
    uint64_t states;
    uint32_t *marks;
    struct meter meter;
    nlfsr_error *error;
};

static bool record(struct census *census, uint64_t length, uint64_t state)
{
    nlfsr_cycles *cycles = census->cycles;
    cycles->tail_states -= length;
    uint32_t index = nlfsr_table_get(&census->by_length, &length, sizeof length);
    if (index != ABSENT) {
        cycles->classes.at[index].count++;
        return true;
    }
    struct cycle_class fresh = {length, 1, state};
    return nlfsr_table_put(&census->by_length, &length, sizeof length,
                           (uint32_t)cycles->classes.count, census->error) &&
           PUSH(cycles->classes, fresh, census->error);
}

/* Marks states until it meets a marked one. That closes a new cycle only if it lies on this very
 * path, which walking the path again tells without a second bit for each state. */
static bool walk_from(struct census *census, uint64_t start)
{
    uint64_t end = start;
    uint64_t length = 0;
    for (; !(census->marks[end / 32] >> end % 32 & 1); length++) {
        census->marks[end / 32] |= (uint32_t)1 << end % 32;
        end = word_step(&census->step, end);
        if (!meter_advance(&census->meter, 1))
            return false;
    }
    for (uint64_t state = start; state != end; state = word_step(&census->step, state)) {
        if (--length == 0)
            return true;
        if (!meter_advance(&census->meter, 1))
            return false;
    }
    return record(census, length, end);
}

static bool sweep(struct census *census)
{
    if (!nlfsr_meter_begin(&census->meter, census->cycles->tail_states, SHORT_STEPS_PER_REPORT))
        return false;
    uint32_t wanted = (uint32_t)low_mask((size_t)MIN(census->states, 32));
    for (uint64_t word = 0; 32 * word < census->states && census->cycles->tail_states; word++)
        while (~census->marks[word] & wanted)
            if (!walk_from(census, 32 * word + (uint64_t)__builtin_ctz(~census->marks[word])))
                return false;
    return true;
}

/* The segments of an invertible register form cycles. Each is opened once it has been counted. */
static bool record_segments(struct census *census, struct segments *segments)
{
    for (uint32_t first = 0; first < segments->count; first++) {
        uint64_t length = 0;
        for (uint32_t at = first; segments->at[at].next != OPEN_SEGMENT;) {
            struct segment *segment = &segments->at[at];
            length += segment->length;
            at = segment->next;
            segment->next = OPEN_SEGMENT;
        }
        if (length && !record(census, length, segment_start(segments, first)))
            return false;
    }
    return true;
}

/* A register of full period leaves out only a constant state, and needs no sweep to find it. */
static bool record_constant_states(struct census *census)
{
    const uint64_t constant[] = {0, census->states - 1};
    bool fixed[2];
    for (size_t i = 0; i < 2; i++)
        fixed[i] = word_step(&census->step, constant[i]) == constant[i];
    bool enough = census->cycles->tail_states == (uint64_t)fixed[0] + fixed[1];
    return !enough || ((!fixed[0] || record(census, 1, constant[0])) &&
                       (!fixed[1] || record(census, 1, constant[1])));
}

/* Marks fall at random, so with small pages nearly every one would also miss the TLB. */
static bool allocate_marks(struct census *census)
{
    size_t words = (size_t)((census->states + 31) / 32);
    if (!ALLOCATE(census->marks, words, census->error))
        return false;
#ifdef MADV_HUGEPAGE
    enum { HUGE_PAGE = 1 << 21 };
    size_t skipped = -(uintptr_t)census->marks % HUGE_PAGE;
    if (4 * words >= skipped + HUGE_PAGE)
        madvise((char *)census->marks + skipped, (4 * words - skipped) / HUGE_PAGE * HUGE_PAGE,
                MADV_HUGEPAGE);
#endif
    return true;
}

static bool take_census(struct census *census, const nlfsr_register *reg)
{
    nlfsr_error *error = census->error;
    struct segments segments = {0};
    bool invertible = false;
    bool ok = word_step_init(&census->step, reg, error) &&
              nlfsr_register_is_solvable(reg, &invertible, error);
    bool segmented = invertible && reg->bits.count >= MIN_SEGMENTED_BITS;
    if (ok && segmented)
        ok = nlfsr_segments_init(&segments, reg, true, error) &&
             nlfsr_segments_run(&segments, NULL, &census->meter) &&
             record_segments(census, &segments) && record_constant_states(census);
    if (ok && census->cycles->tail_states)
        ok = allocate_marks(census) &&
             (!segmented || nlfsr_segments_run(&segments, census->marks, &census->meter)) &&
             sweep(census);
    nlfsr_segments_free(&segments);
    return ok;
}

static int compare_classes(const void *a, const void *b)
{
    uint64_t left = ((const struct cycle_class *)a)->length;
    uint64_t right = ((const struct cycle_class *)b)->length;
    return (left > right) - (left < right);
}

nlfsr_cycles *nlfsr_register_cycles(const nlfsr_register *reg, const nlfsr_job *job,
                                    nlfsr_error *error)
{
    struct census census = {.meter = meter_for(job, error), .error = error};
    if (!check_pointers(reg, error) || !job_check(job, error) ||
        !(reg->bits.count <= NLFSR_MAX_CYCLES_BITS ||
          FAIL(error, NLFSR_ERROR_LIMIT,
               "cycles can be listed up to the limit of %d bits, and this register has %zu",
               NLFSR_MAX_CYCLES_BITS, reg->bits.count)) ||
        !ALLOCATE(census.cycles, 1, error))
        return NULL;
    census.cycles->state_size = bytes_for(reg->bits.count);
    census.states = census.cycles->tail_states = (uint64_t)1 << reg->bits.count;
    nlfsr_register *autonomous = nlfsr_autonomous(reg, error);
    bool ok = autonomous && take_census(&census, autonomous);
    nlfsr_register_free(autonomous);
    nlfsr_table_clear(&census.by_length);
    word_step_free(&census.step);
    free(census.marks);
    if (!ok) {
        nlfsr_cycles_free(census.cycles);
        return NULL;
    }
    qsort(census.cycles->classes.at, census.cycles->classes.count, sizeof(struct cycle_class),
          compare_classes);
    return census.cycles;
}

void nlfsr_cycles_free(nlfsr_cycles *cycles)
{
    if (cycles)
        free(cycles->classes.at);
    free(cycles);
}

size_t nlfsr_cycles_length_count(const nlfsr_cycles *cycles)
{
    return cycles ? cycles->classes.count : 0;
}

nlfsr_status nlfsr_cycles_get(const nlfsr_cycles *cycles, size_t index, uint64_t *length,
                              uint64_t *count, uint8_t *state, size_t size)
{
    if (!cycles || index >= cycles->classes.count || !length || !count || !state ||
        size != cycles->state_size)
        return NLFSR_ERROR_ARGUMENT;
    *length = cycles->classes.at[index].length;
    *count = cycles->classes.at[index].count;
    store_word(state, size, cycles->classes.at[index].state);
    return NLFSR_OK;
}

uint64_t nlfsr_cycles_tail_states(const nlfsr_cycles *cycles)
{
    return cycles ? cycles->tail_states : 0;
}
