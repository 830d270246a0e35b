/* This file finds the cycle and the tail of a state. docs/periods.md follows an example through it.
 *
 * A short cycle is found by walking. A stream runs fastest when it is left alone, so we compare
 * states only now and then, by baby steps and giant steps. One such "probe" remembers the states at
 * clocks 0 to s - 1, and then looks up those at clocks s, 2s, 3s and so on. If it starts on a cycle
 * of length L, the first multiple of s that is at least L is less than s past L. The state there is
 * one that was remembered, and the time between the two is L. Since neither the tail nor the cycle
 * is known, we follow Brent: each probe reaches further, and starts where the last one ended.
 *
 * A long cycle is found by a survey, which runs every segment of the part in parallel. The cycle's
 * length is then the sum of the lengths of its segments. A survey takes the same time whatever the
 * cycle, and nothing tells beforehand whether walking would be quicker. So we first walk for a
 * fixed share of that time, which keeps the whole within a small factor of the better of the two.
 *
 * A survey can miss a cycle, above all one that has no distinguished state. That is walked whole.
 *
 * Throughout, a search moves its state on along the orbit, which leaves the cycle the same, and a
 * length of 0 means that the cycle has not been found. */
#include "analysis/cycle_search.h"

#include "analysis/threads.h"
#include "transform/cost.h"

enum {
    /* This bounds a probe's table. Giant steps of this length keep a stream busy enough. */
    MAX_BABY_STEPS = 4096,

    /* The first probe is short, so that a tiny cycle is found at once. Each later one reaches
     * REACH_GROWTH times as far. */
    FIRST_REACH = 64,
    REACH_GROWTH = 4,

    /* The growing probes stop at this fraction of the limit. Together they then add less than a
     * quarter to the last probe, which must reach the whole limit. */
    LIMIT_PER_GROWING_REACH = 8,

    /* One thread surveys about this many states in the time that a stream takes for one step. */
    STATES_PER_STEP = 256,

    /* The walk that comes first is given the time of a survey, divided by this. */
    SURVEY_TIME_PER_WALK = 8
};

/* One search by baby steps and giant steps. */
struct probe {
    struct walker *walker;
    uint8_t *state;    /* the stream is kept in this state too */
    uint64_t reach;    /* the longest cycle that it is sure to find */
    uint32_t stride;   /* the number of baby steps, and the length of a giant one */
    struct table seen; /* the clock of each baby step, by its state */
};

/* Returns the clocks since the probe's state was remembered, or 0 if it never was. */
static uint64_t clocks_since_seen(const struct probe *probe, uint64_t now)
{
    uint32_t then = nlfsr_table_get(&probe->seen, probe->state, probe->walker->state_size);
    return then == ABSENT ? 0 : now - then;
}

static bool take_steps(struct probe *probe, uint64_t *length)
{
    struct walker *walker = probe->walker;
    uint32_t stride = probe->stride;
    for (uint32_t now = 0; now < stride; now++) {
        *length = clocks_since_seen(probe, now);
        if (*length)
            return true;
        if (!nlfsr_table_put(&probe->seen, probe->state, walker->state_size, now,
                             walker->meter->error) ||
            !nlfsr_walk_further(walker, probe->state, 1))
            return false;
    }

    for (uint64_t now = stride; now - stride < probe->reach; now += stride) {
        *length = clocks_since_seen(probe, now);
        if (*length)
            return true;
        if (!nlfsr_walk_further(walker, probe->state, stride))
            return false;
    }
    return true;
}

/* From a state on a cycle of at most `reach` clocks, this gives the cycle's length. From a state on
 * a tail it gives 0, or else a multiple of the length, with the state left on the cycle. */
static bool run_probe(struct walker *walker, uint8_t *state, uint64_t reach, uint64_t *length)
{
    /* A stride near the square root of the reach takes the fewest steps of both kinds together. */
    uint64_t square_root = (uint64_t)1 << log_up(MIN(reach, UINT32_MAX), 4);
    struct probe probe = {.walker = walker,
                          .state = state,
                          .reach = reach,
                          .stride = (uint32_t)MIN(square_root, MAX_BABY_STEPS)};
    nlfsr_stream_set_state(walker->stream, state, walker->state_size);
    bool ok = take_steps(&probe, length);

    /* The table's keys are states, which may be secret. */
    if (probe.seen.keys.at)
        nlfsr_wipe(probe.seen.keys.at, probe.seen.keys.count);
    nlfsr_table_clear(&probe.seen);
    return ok;
}

/* Gives a multiple of the cycle's length, or 0 only if tail + cycle is more than `limit`. It must
 * be the first thing in its phase, since it reads the clocks walked so far from the meter. */
static bool probe_up_to(struct walker *walker, uint8_t *state, uint64_t limit, uint64_t *length)
{
    uint64_t last_reach = limit / LIMIT_PER_GROWING_REACH;
    for (uint64_t reach = FIRST_REACH; reach <= last_reach; reach *= REACH_GROWTH) {
        if (!run_probe(walker, state, reach, length))
            return false;
        if (*length)
            return true;
    }

    /* The last probe is sure only if it starts on the cycle, so first pass any tail that the limit
     * allows. */
    if (!walker->part->invertible) {
        uint64_t walked = MIN(walker->meter->done, limit);
        if (!nlfsr_walk(walker, state, limit - walked))
            return false;
    }
    return run_probe(walker, state, limit, length);
}

/* Returns about how many clocks probe_up_to() walks if it finds nothing, or 0 if that is too many
 * to count. */
static uint64_t estimate_walk(const struct part *part, uint64_t limit)
{
    if (limit > UINT64_MAX / 4)
        return 0;
    uint64_t probes = limit + limit / 4;
    return part->invertible ? probes : probes + limit;
}

/* Gives the cycle's length, or 0 only if tail + cycle is more than `limit`. */
static bool find_by_walking(struct walker *walker, uint8_t *state, uint64_t limit, uint64_t *length)
{
    if (!nlfsr_walker_begin_phase(walker, estimate_walk(walker->part, limit)) ||
        !probe_up_to(walker, state, limit, length))
        return false;
    if (*length == 0 || walker->part->invertible)
        return true;

    /* The probe may have started on the tail. The state is on the cycle by now, so one more probe
     * gives the length itself. */
    return run_probe(walker, state, *length, length);
}

/* Returns a segment on the cycle that the one at `index` leads to, or NO_SEGMENT if an open segment
 * lies on the way. A path of as many hops as there are segments must have reached its cycle. */
static uint32_t hop_to_cycle(const struct segments *segments, uint32_t index)
{
    for (size_t hops = 0; hops < segments->count && index != NO_SEGMENT; hops++)
        index = segments->at[index].next;
    return index;
}

/* Adds up the lengths of the segments of a cycle, given one of them. */
static uint64_t cycle_length(const struct segments *segments, uint32_t first)
{
    uint64_t length = 0;
    uint32_t index = first;
    do {
        length += segments->at[index].length;
        index = segments->at[index].next;
    } while (index != first);
    return length;
}

/* Gives the cycle's length. It gives 0 if no distinguished state is near, or if an open segment
 * lies on the way. */
static bool find_by_survey(struct walker *walker, uint8_t *state, uint64_t *length)
{
    if (!nlfsr_walker_survey(walker))
        return false;

    struct arrival arrival;
    if (!nlfsr_walker_begin_phase(walker, 0) ||
        !nlfsr_walk_to_segment(walker, state, UINT64_MAX, &arrival))
        return false;

    /* In an invertible part, every segment is on a cycle already. */
    uint32_t on_cycle = arrival.segment;
    if (!walker->part->invertible)
        on_cycle = hop_to_cycle(&walker->segments, on_cycle);
    *length = on_cycle == NO_SEGMENT ? 0 : cycle_length(&walker->segments, on_cycle);
    return true;
}

/* Returns the clocks that could be walked in the time of a survey, or UINT64_MAX if the part is too
 * small or too large for one. */
static uint64_t survey_time(const struct walker *walker)
{
    const nlfsr_register *reg = walker->part->reg;
    size_t bits = reg->bits.count;
    if (bits < MIN_SEGMENTED_BITS || bits > NLFSR_MAX_PERIOD_BITS)
        return UINT64_MAX;

    uint64_t states = (uint64_t)1 << bits;
    uint64_t steps = states / STATES_PER_STEP / nlfsr_thread_limit(walker->meter->job);
    return steps * nlfsr_clocks_per_step(reg, bits);
}

/* Walks as far as the limit allows. No orbit has more states than the part, so a limit of that many
 * or more cannot be the reason for finding nothing. */
static bool walk_whole_orbit(struct walker *walker, uint8_t *state, uint64_t limit,
                             uint64_t *length)
{
    size_t bits = walker->part->reg->bits.count;
    if (bits >= 64 || limit < (uint64_t)1 << bits)
        return find_by_walking(walker, state, limit, length);

    if (!find_by_walking(walker, state, (uint64_t)1 << bits, length))
        return false;
    if (*length == 0)
        return FAIL_INTERNALLY(walker->meter->error, "no cycle was found in 2^%zu states", bits);
    return true;
}

static bool search(struct walker *walker, uint8_t *state, uint64_t limit, uint64_t *length)
{
    uint64_t survey_clocks = survey_time(walker);
    if (limit <= survey_clocks)
        return walk_whole_orbit(walker, state, limit, length);

    if (!find_by_walking(walker, state, survey_clocks / SURVEY_TIME_PER_WALK + 1, length))
        return false;
    if (*length)
        return true;

    if (!find_by_survey(walker, state, length))
        return false;
    if (*length)
        return true;

    return walk_whole_orbit(walker, state, limit, length);
}

bool nlfsr_find_cycle(struct walker *walker, const uint8_t *start, uint64_t limit, uint64_t *length)
{
    uint8_t state[MAX_STATE_SIZE];
    memcpy(state, start, walker->state_size);
    *length = 0;
    bool ok = search(walker, state, limit, length);
    nlfsr_wipe(state, walker->state_size);
    return ok;
}

/* Two states of an orbit, a cycle's length apart. They are equal exactly when the one behind has
 * reached the cycle. */
struct pair {
    uint8_t *behind;
    uint8_t *ahead;
};

static bool have_met(const struct walker *walker, struct pair pair)
{
    return memcmp(pair.behind, pair.ahead, walker->state_size) == 0;
}

static void copy_pair(const struct walker *walker, struct pair to, struct pair from)
{
    memcpy(to.behind, from.behind, walker->state_size);
    memcpy(to.ahead, from.ahead, walker->state_size);
}

/* Gives the clocks until the pair meet. Once they have met they stay together, so this is a binary
 * search: the step doubles until it goes too far, and then halves. `trial` is working memory. */
static bool find_meeting(struct walker *walker, struct pair pair, struct pair trial,
                         uint64_t *clocks)
{
    *clocks = 0;
    if (have_met(walker, pair))
        return true;

    /* Invariant: the pair have moved on by `apart` clocks, and have not met. */
    uint64_t apart = 0;
    uint64_t step = 1;
    bool doubling = true;
    while (step) {
        copy_pair(walker, trial, pair);
        if (!nlfsr_jump(walker, trial.behind, step) || !nlfsr_jump(walker, trial.ahead, step))
            return false;
        if (have_met(walker, trial)) {
            doubling = false;
        } else {
            copy_pair(walker, pair, trial);
            apart += step;
        }
        step = doubling ? step * 2 : step / 2;
    }
    *clocks = apart + 1;
    return true;
}

bool nlfsr_find_tail(struct walker *walker, const uint8_t *start, uint64_t cycle, uint64_t *tail)
{
    *tail = 0;
    if (walker->part->invertible)
        return true;

    size_t size = walker->state_size;
    uint8_t *memory = NULL;
    if (!ALLOCATE(memory, 4 * size, walker->meter->error))
        return false;
    struct pair pair = {.behind = memory, .ahead = memory + size};
    struct pair trial = {.behind = memory + 2 * size, .ahead = memory + 3 * size};
    memcpy(pair.behind, start, size);
    memcpy(pair.ahead, start, size);

    bool ok = nlfsr_walker_begin_phase(walker, 0) && nlfsr_jump(walker, pair.ahead, cycle) &&
              find_meeting(walker, pair, trial, tail);
    nlfsr_free_secret(memory, 4 * size);
    return ok;
}
