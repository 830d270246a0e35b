/* A short cycle is found by walking, on a stream. A long one is found by a survey, in which lanes
 * run every segment of the register. */
#include "analysis/orbit.h"

#include "analysis/survey.h"
#include "analysis/threads.h"
#include "transform/cost.h"

enum {
    MAX_BABY_STEPS = 4096,
    /* The states that one thread surveys in the time that a walk takes for a step of its stream. */
    STATES_PER_STEP = 256,
    /* A walk is tried first, for this share of the time that a survey would take. */
    WALK_SHARE = 8
};

uint64_t nlfsr_clocks_per_report(const nlfsr_register *reg)
{
    enum { FACTORS_PER_STEP = 256, LEAST_CLOCKS = 64 };
    size_t factors = 0;
    for (size_t i = 0; i < function_count(reg); i++)
        if (i >= reg->bits.count || is_head(reg, i))
            factors += anf_factors(function_at(reg, i));
    return MAX(SHORT_STEPS_PER_REPORT / (1 + factors / FACTORS_PER_STEP), LEAST_CLOCKS);
}

bool nlfsr_orbit_init(struct orbit *orbit, const struct part *part, struct meter *meter)
{
    *orbit = (struct orbit){.part = part,
                            .size = bytes_for(part->reg->bits.count),
                            .clocks_per_report = nlfsr_clocks_per_report(part->reg),
                            .meter = meter};
    orbit->stream = nlfsr_stream_new(part->reg, job_backends(meter->job), meter->error);
    return orbit->stream != NULL;
}

void nlfsr_orbit_free(struct orbit *orbit)
{
    nlfsr_stream_free(orbit->stream);
    nlfsr_stream_free(orbit->marker_stream);
    nlfsr_segments_free(&orbit->segments);
}

/* `total` is 0 if it is unknown. */
static bool begin_phase(struct orbit *orbit, uint64_t total)
{
    return nlfsr_meter_begin(orbit->meter, total, orbit->clocks_per_report);
}

/* Runs the stream on, and reads its state. */
static bool walk_on(struct orbit *orbit, uint8_t *state, uint64_t clocks)
{
    bool ok = true;
    for (size_t piece = 0; ok && clocks; clocks -= piece) {
        piece = (size_t)MIN(clocks, orbit->clocks_per_report);
        nlfsr_stream_run(orbit->stream, piece, NULL, 0, NULL, 0);
        ok = meter_advance(orbit->meter, piece);
    }
    nlfsr_stream_get_state(orbit->stream, state, orbit->size);
    return ok;
}

static bool walk(struct orbit *orbit, uint8_t *state, uint64_t clocks)
{
    nlfsr_stream_set_state(orbit->stream, state, orbit->size);
    return walk_on(orbit, state, clocks);
}

/* How far off the first distinguished state is; `most` if it is no nearer than that. */
static bool find_distinguished(struct orbit *orbit, const uint8_t *state, uint64_t most,
                               uint64_t *distance)
{
    uint8_t marks[512];
    nlfsr_stream_set_state(orbit->marker_stream, state, orbit->size);
    for (*distance = 0; *distance < most; *distance += 8 * sizeof marks) {
        nlfsr_stream_read(orbit->marker_stream, marks, sizeof marks);
        for (size_t i = 0; i < sizeof marks; i++)
            if (marks[i]) {
                *distance = MIN(*distance + 8 * i + (size_t)__builtin_ctz(marks[i]), most);
                return true;
            }
        if (!meter_advance(orbit->meter, 8 * sizeof marks))
            return false;
    }
    *distance = most;
    return true;
}

/* Moves the state to its first segment, and gives its index; NO_SEGMENT if none is near. */
static bool enter_segment(struct orbit *orbit, uint8_t *state, uint64_t *clocks, uint32_t *index)
{
    uint64_t most = MIN(*clocks, (uint64_t)64 << orbit->segments.pattern_bits);
    uint64_t distance = 0;
    if (!find_distinguished(orbit, state, most, &distance) || !walk(orbit, state, distance))
        return false;
    *clocks -= distance;
    *index = distance < most
                 ? (uint32_t)(load_word(state, orbit->size) >> orbit->segments.pattern_bits)
                 : NO_SEGMENT;
    return true;
}

static bool jump(struct orbit *orbit, uint8_t *state, uint64_t clocks)
{
    const struct segments *segments = &orbit->segments;
    uint32_t index = NO_SEGMENT;
    if (orbit->marker_stream && clocks >> segments->pattern_bits > 2 &&
        !enter_segment(orbit, state, &clocks, &index))
        return false;
    while (index != NO_SEGMENT && segments->at[index].next != NO_SEGMENT &&
           segments->at[index].length <= clocks) {
        clocks -= segments->at[index].length;
        index = segments->at[index].next;
    }
    if (index != NO_SEGMENT)
        store_word(state, orbit->size, segment_start(segments, index));
    return walk(orbit, state, clocks);
}

bool nlfsr_orbit_jump(struct orbit *orbit, uint8_t *state, uint64_t clocks)
{
    return clocks == 0 ||
           (begin_phase(orbit, orbit->marker_stream ? 0 : clocks) && jump(orbit, state, clocks));
}

/* Baby steps and giant steps, so that states are compared only now and then. From a state on a
 * cycle of at most `reach` clocks, gives its length. From a tail it gives 0, or a multiple of the
 * length with the state left on the cycle. */
static bool search_ahead(struct orbit *orbit, uint8_t *state, uint64_t reach, uint64_t *length)
{
    uint32_t stride =
        (uint32_t)MIN((uint64_t)1 << log_up(MIN(reach, UINT32_MAX), 4), MAX_BABY_STEPS);
    struct table seen = {0};
    bool ok = true;
    nlfsr_stream_set_state(orbit->stream, state, orbit->size);
    *length = 0;
    for (uint64_t time = 0; ok && *length == 0 && (time <= stride || time - stride < reach);
         time += time < stride ? 1 : stride) {
        uint32_t earlier = nlfsr_table_get(&seen, state, orbit->size);
        if (earlier != ABSENT)
            *length = time - earlier;
        else if (time < stride)
            ok = nlfsr_table_put(&seen, state, orbit->size, (uint32_t)time, orbit->meter->error) &&
                 walk_on(orbit, state, 1);
        else
            ok = walk_on(orbit, state, stride);
    }
    if (seen.keys.at)
        nlfsr_wipe(seen.keys.at, seen.keys.count);
    nlfsr_table_clear(&seen);
    return ok;
}

/* Brent's idea: search further and further, each time from where the last search ended. */
static bool walk_to_cycle(struct orbit *orbit, uint8_t *state, uint64_t limit, uint64_t *length)
{
    bool ok = begin_phase(orbit, limit > UINT64_MAX / 4
                                     ? 0
                                     : limit + limit / 4 + (orbit->part->invertible ? 0 : limit));
    *length = 0;
    for (uint64_t reach = 64; ok && *length == 0 && reach <= limit / 8; reach *= 4)
        ok = search_ahead(orbit, state, reach, length);
    if (ok && *length == 0)
        ok = (orbit->part->invertible ||
              walk(orbit, state, limit - MIN(limit, orbit->meter->done))) &&
             search_ahead(orbit, state, limit, length);
    return ok &&
           (*length == 0 || orbit->part->invertible || search_ahead(orbit, state, *length, length));
}

/* Gives 0 if the state's cycle has no distinguished state, or an open segment lies on the way. */
static bool follow_segments(struct orbit *orbit, uint8_t *state, uint64_t *length)
{
    const struct segments *segments = &orbit->segments;
    uint64_t unbounded = UINT64_MAX;
    uint32_t index = 0;
    if (!begin_phase(orbit, 0) || !enter_segment(orbit, state, &unbounded, &index))
        return false;
    for (size_t hops = 0; index != NO_SEGMENT && hops < segments->count; hops++)
        index = segments->at[index].next;
    if (index == NO_SEGMENT)
        return true;
    store_word(state, orbit->size, segment_start(segments, index));
    for (uint32_t at = index; *length == 0 || at != index; at = segments->at[at].next)
        *length += segments->at[at].length;
    return true;
}

static bool survey(struct orbit *orbit)
{
    if (orbit->marker_stream)
        return true;
    if (!nlfsr_segments_init(&orbit->segments, orbit->part, orbit->meter->error) ||
        !nlfsr_survey(&orbit->segments, NULL, orbit->meter))
        return false;
    orbit->marker_stream = nlfsr_stream_new(orbit->segments.detector,
                                            job_backends(orbit->meter->job), orbit->meter->error);
    return orbit->marker_stream != NULL;
}

/* The clocks that could be walked in the time of a survey; UINT64_MAX if there can be none. */
static uint64_t survey_time(const struct orbit *orbit)
{
    const nlfsr_register *reg = orbit->part->reg;
    size_t bits = reg->bits.count;
    if (bits < MIN_SEGMENTED_BITS || bits > NLFSR_MAX_PERIOD_BITS)
        return UINT64_MAX;
    uint64_t steps =
        ((uint64_t)1 << bits) / STATES_PER_STEP / nlfsr_thread_limit(orbit->meter->job);
    return steps * nlfsr_clocks_per_step(reg, bits);
}

/* Nothing tells beforehand whether walking or a survey is the quicker. Walking for a fixed share of
 * the survey's time first keeps the whole within a small factor of the better of the two. */
static bool walk_then_survey(struct orbit *orbit, uint8_t *state, uint64_t *length)
{
    if (!walk_to_cycle(orbit, state, survey_time(orbit) / WALK_SHARE + 1, length))
        return false;
    return *length || (survey(orbit) && follow_segments(orbit, state, length));
}

static bool find_cycle(struct orbit *orbit, uint8_t *state, uint64_t limit, uint64_t *length)
{
    size_t bits = orbit->part->reg->bits.count;
    *length = 0;
    if (limit > survey_time(orbit) && !walk_then_survey(orbit, state, length))
        return false;
    if (*length)
        return true;
    if (bits >= 64 || limit >> bits == 0)
        return walk_to_cycle(orbit, state, limit, length);
    if (!walk_to_cycle(orbit, state, (uint64_t)1 << bits, length))
        return false;
    return *length ||
           FAIL_INTERNALLY(orbit->meter->error, "no cycle was found in 2^%zu states", bits);
}

bool nlfsr_orbit_find_cycle(struct orbit *orbit, const uint8_t *start, uint64_t limit,
                            uint64_t *length)
{
    uint8_t state[MAX_STATE_SIZE];
    memcpy(state, start, orbit->size);
    bool ok = find_cycle(orbit, state, limit, length);
    nlfsr_wipe(state, orbit->size);
    return ok;
}

/* Two states a cycle's length apart meet just when the first reaches the cycle, and then stay
 * together, so the moment can be found by doubling and halving. `pair` holds the two, and `trial`
 * has room for two more. */
static bool find_meeting(struct orbit *orbit, uint8_t *pair, uint8_t *trial, uint64_t *tail)
{
    size_t size = orbit->size;
    *tail = memcmp(pair, pair + size, size) != 0;
    bool doubling = true;
    for (uint64_t step = *tail; step; step = doubling ? step * 2 : step / 2) {
        memcpy(trial, pair, 2 * size);
        if (!jump(orbit, trial, step) || !jump(orbit, trial + size, step))
            return false;
        if (memcmp(trial, trial + size, size) == 0) {
            doubling = false;
        } else {
            memcpy(pair, trial, 2 * size);
            *tail += step;
        }
    }
    return true;
}

bool nlfsr_orbit_find_tail(struct orbit *orbit, const uint8_t *start, uint64_t cycle,
                           uint64_t *tail)
{
    *tail = 0;
    if (orbit->part->invertible)
        return true;
    size_t size = orbit->size;
    uint8_t *states = NULL;
    if (!ALLOCATE(states, 4 * size, orbit->meter->error))
        return false;
    memcpy(states, start, size);
    memcpy(states + size, start, size);
    bool ok = begin_phase(orbit, 0) && jump(orbit, states + size, cycle) &&
              find_meeting(orbit, states, states + 2 * size, tail);
    nlfsr_free_secret(states, 4 * size);
    return ok;
}
