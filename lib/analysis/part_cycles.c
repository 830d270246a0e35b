/* This file lists every cycle of one part.
 *
 * The general method is a "sweep". It keeps a mark for each state (see marks.h), and walks from
 * every unmarked state in turn until it meets a marked one. That takes a bit of memory for each
 * state and runs on one thread, so we sweep as little as we can.
 *
 * In an invertible part every state is on a cycle, so the count of states shows when all the cycles
 * have been found. We take these steps, and stop as soon as no state is missing:
 *
 * 1. A survey gives every cycle that has a distinguished state.
 * 2. The other cycles are likely to be short, so short_cycles.c looks for them directly.
 * 3. A second survey marks the states of the cycles of step 1, and the rest are swept.
 *
 * A part that may have tails, or that is too small for a survey, is swept whole. */
#include "analysis/part_cycles.h"

#include "analysis/marks.h"
#include "analysis/short_cycles.h"
#include "analysis/survey.h"

/* Invariant: between the walks of a sweep, every marked state is on a cycle in the list, or leads
 * to one. */
struct listing {
    struct cycle_list *list;
    struct word_step step;
    uint64_t states; /* that the part has */
    uint32_t *marks; /* NULL until a sweep is known to be needed */
    struct meter *meter;
};

/* Counts the states that are on no cycle found so far. */
static uint64_t missing_states(const struct listing *listing)
{
    return listing->states - listing->list->states;
}

static bool add_cycle(struct listing *listing, uint64_t length, uint64_t state)
{
    nlfsr_error *error = listing->meter->error;
    if (length > missing_states(listing))
        return FAIL_INTERNALLY(error, "the cycles hold more states than there are");
    struct cycle_group cycle = {.length = length, .count = 1, .state = state};
    return nlfsr_cycle_list_add(listing->list, cycle, error);
}

static bool allocate_marks(struct listing *listing)
{
    listing->marks = nlfsr_marks_new(listing->states, listing->meter->error);
    return listing->marks != NULL;
}

/* Marks the path from an unmarked state up to the first marked one, and adds the cycle that the
 * path closes, if it closes one. */
static bool walk_from(struct listing *listing, uint64_t start)
{
    /* No call to the meter can change a local copy, so it need not be loaded again each clock. */
    const struct word_step step = listing->step;

    uint64_t end = start;
    uint64_t length = 0;
    while (!is_marked(listing->marks, end)) {
        mark_state(listing->marks, end);
        end = word_step(&step, end);
        length++;
        if (!meter_advance(listing->meter, 1))
            return false;
    }

    /* The cycle is new only if `end` lies on this very path. Walking the path again tells that
     * without a second bit for each state. What is left of the path from `end` on is the cycle. */
    for (uint64_t state = start; state != end; state = word_step(&step, state)) {
        length--;
        if (length == 0)
            return true;
        if (!meter_advance(listing->meter, 1))
            return false;
    }
    return add_cycle(listing, length, end);
}

/* Walks from each unmarked state, in rising order, until no state is missing or none is left. */
static bool sweep(struct listing *listing)
{
    if (!nlfsr_meter_begin(listing->meter, missing_states(listing), SHORT_STEPS_PER_REPORT))
        return false;

    /* A tiny part has fewer states than a word has marks. */
    uint32_t in_use = (uint32_t)low_mask((size_t)MIN(listing->states, MARKS_PER_WORD));
    for (uint64_t word = 0; word * MARKS_PER_WORD < listing->states; word++) {
        if (missing_states(listing) == 0)
            break;
        while (~listing->marks[word] & in_use) {
            uint64_t first_clear = (uint64_t)__builtin_ctz(~listing->marks[word]);
            if (!walk_from(listing, word * MARKS_PER_WORD + first_clear))
                return false;
        }
    }
    return true;
}

/* Returns the length of the cycle of segments through `first`. It unlinks them as it goes, so any
 * later call for a segment of the same cycle returns 0. */
static uint64_t take_cycle(struct segments *segments, uint32_t first)
{
    uint64_t length = 0;
    struct segment *segment = &segments->at[first];
    while (segment->next != NO_SEGMENT) {
        struct segment *next = &segments->at[segment->next];
        length += segment->length;
        segment->next = NO_SEGMENT;
        segment = next;
    }
    return length;
}

/* Every segment of an invertible part is on a cycle of segments. This adds those cycles, and leaves
 * the segments unlinked. */
static bool add_cycles_of_segments(struct listing *listing, struct segments *segments)
{
    for (uint32_t first = 0; first < segments->count; first++) {
        uint64_t length = take_cycle(segments, first);
        if (length && !add_cycle(listing, length, segment_start(segments, first)))
            return false;
    }
    return true;
}

/* Adds the cycles that need no sweep. If any others are left, it marks the states of these. */
static bool survey_cycles(struct listing *listing, struct segments *segments)
{
    struct meter *meter = listing->meter;
    if (!nlfsr_survey(segments, NULL, meter) || !add_cycles_of_segments(listing, segments))
        return false;

    if (!nlfsr_find_short_cycles(listing->list, &listing->step, segments, missing_states(listing),
                                 meter))
        return false;
    if (missing_states(listing) == 0)
        return true;

    return allocate_marks(listing) && nlfsr_survey(segments, listing->marks, meter);
}

/* Does all that comes before a sweep. On success there are marks, unless no state is missing. */
static bool prepare_sweep(struct listing *listing, const struct part *part)
{
    if (!part->invertible || part->reg->bits.count < MIN_SEGMENTED_BITS)
        return allocate_marks(listing);

    struct segments segments;
    bool ok = nlfsr_segments_init(&segments, part, listing->meter->error) &&
              survey_cycles(listing, &segments);
    nlfsr_segments_free(&segments);
    return ok;
}

static bool find_cycles(struct listing *listing, const struct part *part)
{
    if (!prepare_sweep(listing, part))
        return false;
    if (missing_states(listing) && !sweep(listing))
        return false;

    VERIFY_WITH(nlfsr_cycle_list_verify(listing->list));
    if (part->invertible && missing_states(listing))
        return FAIL_INTERNALLY(listing->meter->error,
                               "a state of an invertible register is on no cycle");
    return true;
}

bool nlfsr_list_part_cycles(struct cycle_list *list, const struct part *part, struct meter *meter)
{
    struct listing listing = {
        .list = list, .states = (uint64_t)1 << part->reg->bits.count, .meter = meter};
    bool ok =
        nlfsr_word_step_init(&listing.step, part->reg, meter->error) && find_cycles(&listing, part);
    nlfsr_word_step_free(&listing.step);
    free(listing.marks);
    return ok;
}
