#include "analysis/orbit.h"

enum {
    CLOCKS_PER_REPORT = 1 << 18,
    MAX_BABY_STEPS = 4096,
    LANE_ADVANTAGE =
        64, /* the lanes cover all states in the time that one walks this share of them */
    WALKED_SHARE_BITS = 16 /* a walk of 2^-16 of the states costs little beside covering them all */
};

bool nlfsr_orbit_init(struct orbit *orbit, const nlfsr_register *reg, const nlfsr_job *job,
                      nlfsr_error *error)
{
    *orbit = (struct orbit){
        .size = bytes_for(reg->bits.count), .meter = meter_for(job, error), .error = error};
    orbit->reg = nlfsr_autonomous(reg, error);
    bool ok = orbit->reg && nlfsr_register_is_solvable(orbit->reg, &orbit->invertible, error);
    for (size_t i = 0; ok && i < COUNT_OF(orbit->streams); i++) {
        orbit->streams[i] = nlfsr_stream_new(orbit->reg, job_backends(job), error);
        ok = orbit->streams[i] != NULL;
    }
    return ok;
}

void nlfsr_orbit_free(struct orbit *orbit)
{
    nlfsr_register_free(orbit->reg);
    nlfsr_stream_free(orbit->streams[0]);
    nlfsr_stream_free(orbit->streams[1]);
    nlfsr_stream_free(orbit->marker_stream);
    nlfsr_segments_free(&orbit->segments);
}

bool nlfsr_orbit_begin_phase(struct orbit *orbit, uint64_t total)
{
    return nlfsr_meter_begin(&orbit->meter, total, CLOCKS_PER_REPORT);
}

/* Runs the first stream on, and reads its state. */
static bool walk_on(struct orbit *orbit, uint8_t *state, uint64_t clocks)
{
    bool ok = true;
    for (size_t piece = 0; ok && clocks; clocks -= piece) {
        piece = (size_t)MIN(clocks, CLOCKS_PER_REPORT);
        nlfsr_stream_run(orbit->streams[0], piece, NULL, 0, NULL, 0);
        ok = meter_advance(&orbit->meter, piece);
    }
    nlfsr_stream_get_state(orbit->streams[0], state, orbit->size);
    return ok;
}

static bool walk(struct orbit *orbit, uint8_t *state, uint64_t clocks)
{
    nlfsr_stream_set_state(orbit->streams[0], state, orbit->size);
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
        if (!meter_advance(&orbit->meter, 8 * sizeof marks))
            return false;
    }
    *distance = most;
    return true;
}

/* Moves the state to its first segment, and gives its index; OPEN_SEGMENT if none is near. */
static bool enter_segment(struct orbit *orbit, uint8_t *state, uint64_t *clocks, uint32_t *index)
{
    uint64_t most = MIN(*clocks, (uint64_t)64 << orbit->segments.pattern_bits);
    uint64_t distance = 0;
    if (!find_distinguished(orbit, state, most, &distance) || !walk(orbit, state, distance))
        return false;
    *clocks -= distance;
    *index = distance < most
                 ? (uint32_t)(load_word(state, orbit->size) >> orbit->segments.pattern_bits)
                 : OPEN_SEGMENT;
    return true;
}

bool nlfsr_orbit_jump(struct orbit *orbit, uint8_t *state, uint64_t clocks)
{
    const struct segments *segments = &orbit->segments;
    uint32_t index = OPEN_SEGMENT;
    if (orbit->marker_stream && clocks >> segments->pattern_bits > 2 &&
        !enter_segment(orbit, state, &clocks, &index))
        return false;
    while (index != OPEN_SEGMENT && segments->at[index].next != OPEN_SEGMENT &&
           segments->at[index].length <= clocks) {
        clocks -= segments->at[index].length;
        index = segments->at[index].next;
    }
    if (index != OPEN_SEGMENT)
        store_word(state, orbit->size, segment_start(segments, index));
    return walk(orbit, state, clocks);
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
    nlfsr_stream_set_state(orbit->streams[0], state, orbit->size);
    *length = 0;
    for (uint64_t time = 0; ok && *length == 0 && (time <= stride || time - stride < reach);
         time += time < stride ? 1 : stride) {
        uint32_t earlier = nlfsr_table_get(&seen, state, orbit->size);
        if (earlier != ABSENT)
            *length = time - earlier;
        else if (time < stride)
            ok = nlfsr_table_put(&seen, state, orbit->size, (uint32_t)time, orbit->error) &&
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
    bool ok = nlfsr_orbit_begin_phase(
        orbit, limit > UINT64_MAX / 4 ? 0 : limit + limit / 4 + (orbit->invertible ? 0 : limit));
    *length = 0;
    for (uint64_t reach = 64; ok && *length == 0 && reach <= limit / 8; reach *= 4)
        ok = search_ahead(orbit, state, reach, length);
    if (ok && *length == 0)
        ok = (orbit->invertible || walk(orbit, state, limit - MIN(limit, orbit->meter.done))) &&
             search_ahead(orbit, state, limit, length);
    return ok && (*length == 0 || orbit->invertible || search_ahead(orbit, state, *length, length));
}

/* Gives 0 if the state's cycle has no distinguished state, or an open segment lies on the way. */
static bool follow_segments(struct orbit *orbit, uint8_t *state, uint64_t *length)
{
    const struct segments *segments = &orbit->segments;
    uint64_t unbounded = UINT64_MAX;
    uint32_t index = 0;
    if (!nlfsr_orbit_begin_phase(orbit, 0) || !enter_segment(orbit, state, &unbounded, &index))
        return false;
    for (size_t hops = 0; index != OPEN_SEGMENT && hops < segments->count; hops++)
        index = segments->at[index].next;
    if (index == OPEN_SEGMENT)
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
    if (!nlfsr_segments_init(&orbit->segments, orbit->reg, orbit->invertible, orbit->error) ||
        !nlfsr_segments_run(&orbit->segments, NULL, &orbit->meter))
        return false;
    orbit->marker_stream =
        nlfsr_stream_new(orbit->segments.marker, job_backends(orbit->meter.job), orbit->error);
    return orbit->marker_stream != NULL;
}

bool nlfsr_orbit_find_cycle(struct orbit *orbit, uint8_t *state, uint64_t limit, uint64_t *length)
{
    size_t bits = orbit->reg->bits.count;
    uint64_t states = bits < 64 ? (uint64_t)1 << bits : UINT64_MAX;
    *length = 0;
    if (bits >= MIN_SEGMENTED_BITS && bits <= NLFSR_MAX_PERIOD_BITS &&
        states / LANE_ADVANTAGE <= limit &&
        !(walk_to_cycle(orbit, state, (states >> WALKED_SHARE_BITS) + 1, length) &&
          (*length || (survey(orbit) && follow_segments(orbit, state, length)))))
        return false;
    return *length || walk_to_cycle(orbit, state, MIN(limit, states), length);
}
