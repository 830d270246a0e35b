/* Every cycle of one part.
 *
 * In an invertible register, the segments give every cycle that has a distinguished state. Those
 * that are left are looked for directly, in case they are short. If that does not account for every
 * state, the lanes mark theirs and a sweep walks the rest. A register that may have tails is swept
 * whole. */
#include "analysis/census.h"
#include "analysis/survey.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

/* Invariant: between walks, every marked state is on a cycle in the list or leads to one. */
struct census {
    struct cycle_list *list;
    struct word_step step;
    uint64_t states;
    uint32_t *marks;
    struct meter *meter;
    nlfsr_error *error;
};

bool nlfsr_cycle_list_add(struct cycle_list *list, struct cycle_class cycles, nlfsr_error *error)
{
    list->states += cycles.length * cycles.count;
    uint32_t index = nlfsr_table_get(&list->by_length, &cycles.length, sizeof cycles.length);
    if (index != ABSENT) {
        list->classes.at[index].count += cycles.count;
        return true;
    }
    return nlfsr_table_put(&list->by_length, &cycles.length, sizeof cycles.length,
                           (uint32_t)list->classes.count, error) &&
           PUSH(list->classes, cycles, error);
}

void nlfsr_cycle_list_clear(struct cycle_list *list)
{
    free(list->classes.at);
    nlfsr_table_clear(&list->by_length);
    *list = (struct cycle_list){0};
}

static void verify_list(const struct cycle_list *list)
{
    uint64_t states = 0;
    for (size_t i = 0; i < list->classes.count; i++) {
        const struct cycle_class *cycles = &list->classes.at[i];
        VERIFY(nlfsr_table_get(&list->by_length, &cycles->length, sizeof cycles->length) == i);
        states += cycles->length * cycles->count;
    }
    VERIFY(states == list->states && states > 0);
}

static bool record(struct census *census, uint64_t length, uint64_t state)
{
    if (length > census->states - census->list->states)
        return FAIL_INTERNALLY(census->error, "the cycles hold more states than there are");
    return nlfsr_cycle_list_add(census->list, (struct cycle_class){length, 1, state},
                                census->error);
}

/* The states that are on no cycle found so far. */
static uint64_t missing_states(const struct census *census)
{
    return census->states - census->list->states;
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
        if (!meter_advance(census->meter, 1))
            return false;
    }
    for (uint64_t state = start; state != end; state = word_step(&census->step, state)) {
        if (--length == 0)
            return true;
        if (!meter_advance(census->meter, 1))
            return false;
    }
    return record(census, length, end);
}

static bool sweep(struct census *census)
{
    if (!nlfsr_meter_begin(census->meter, missing_states(census), SHORT_STEPS_PER_REPORT))
        return false;
    uint32_t wanted = (uint32_t)low_mask((size_t)MIN(census->states, 32));
    for (uint64_t word = 0; 32 * word < census->states && missing_states(census); word++)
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
        for (uint32_t at = first; segments->at[at].next != NO_SEGMENT;) {
            struct segment *segment = &segments->at[at];
            length += segment->length;
            at = segment->next;
            segment->next = NO_SEGMENT;
        }
        if (length && !record(census, length, segment_start(segments, first)))
            return false;
    }
    return true;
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

/* Finds the cycles that need no sweep, and marks their states if any others are left. */
static bool count_by_segments(struct census *census, const struct part *part)
{
    struct segments segments = {0};
    bool ok = nlfsr_segments_init(&segments, part, census->error) &&
              nlfsr_survey(&segments, NULL, census->meter) && record_segments(census, &segments) &&
              nlfsr_find_short_cycles(census->list, &census->step, &segments,
                                      missing_states(census), census->meter);
    if (ok && missing_states(census))
        ok = allocate_marks(census) && nlfsr_survey(&segments, census->marks, census->meter);
    nlfsr_segments_free(&segments);
    return ok;
}

static bool count_cycles(struct census *census, const struct part *part)
{
    bool segmented = part->invertible && part->reg->bits.count >= MIN_SEGMENTED_BITS;
    if (!(segmented ? count_by_segments(census, part) : allocate_marks(census)))
        return false;
    if (missing_states(census) && !sweep(census))
        return false;
    VERIFY_WITH(verify_list(census->list));
    if (part->invertible && missing_states(census))
        return FAIL_INTERNALLY(census->error, "a state of an invertible register is on no cycle");
    return true;
}

bool nlfsr_take_census(struct cycle_list *list, const struct part *part, struct meter *meter)
{
    struct census census = {.list = list,
                            .states = (uint64_t)1 << part->reg->bits.count,
                            .meter = meter,
                            .error = meter->error};
    bool ok = word_step_init(&census.step, part->reg, meter->error) && count_cycles(&census, part);
    word_step_free(&census.step);
    free(census.marks);
    return ok;
}
