/* This file finds out whether one cycle holds every state but 0, for a register that is invertible.
 *
 * A state is a "station" if its newest bits are a 1 and then so many zeros, and its older bits are
 * a small enough number. That is the station's number. There are a few stations for each lane. Each
 * lane starts at a station of its own, and extends a "path" from there. When it comes to a station,
 * there are three cases:
 *
 * - No path has been there. The lane notes the visit, and goes on.
 * - Another path has been there. No state has two predecessors, so that path must start there. The
 *   two become one, which the other lane goes on extending. This lane starts anew at a station that
 *   no path has been to, or stops if there is none.
 * - Its own path starts there. That closes a cycle, and ends the trace.
 *
 * No state is passed twice, and no path is left without a lane, so some cycle must close. If any
 * other path is left by then, it is not on that cycle, and the period is not full. If none is, the
 * clocks that all lanes have run are the cycle's length.
 *
 * nlfsr_survey() does similar work, but it finishes every segment before it looks for cycles. A
 * trace stops half way on average, and starts a lane anew only where two paths meet. */
#include "search/trace.h"

#include "base/bits.h"

enum {
    MAX_LANES = 64 * MAX_ROW_WORDS,
    UNVISITED = UINT16_MAX,

    /* Compiling takes about 0.2 ms, and then saves 1 or 2 ns a clock. So it pays once each lane's
     * share of the states is this many. */
    MIN_COMPILED_CLOCKS = 1 << 18
};

/* How far the present trace has come.
 *
 * Invariants: an active lane extends the path that starts at the station `starts[lane]`, and is
 * that station's visitor. Any other station's visitor only shows whether it has been visited. */
struct paths {
    uint64_t active[MAX_ROW_WORDS]; /* a row */
    size_t active_count;
    size_t unvisited_count;
    size_t first_unvisited; /* no station below this is unvisited */

    uint64_t clock; /* at which the present round began */
    /* The clocks at which lanes stopped, less those at which they started. Once all have stopped,
     * this is the length of all the paths. Until then it wraps round below zero. */
    uint64_t length;

    size_t stopped_count; /* the lanes that have stopped in this round */
    size_t closed_count;  /* the cycles; a round can close several */
};

struct tracer {
    struct tape tape;
    bool compiles;
    size_t bits, zeros, station_count;
    size_t number_bits; /* those that are older than a station's 1 */
    size_t round;       /* in clocks */
    size_t first_lanes; /* lane i starts at station i, for each i below this */
    uint64_t first_state[MAX_FEEDBACK_BITS * MAX_ROW_WORDS];

    struct paths paths;
    uint16_t starts[MAX_LANES];
    uint16_t stopped[MAX_LANES];
    uint16_t *visitors; /* for each station, a lane or UNVISITED */

    struct buffer others; /* for find_runs() */
};

static size_t row_words(const struct tracer *tracer)
{
    return tracer->tape.loops->words;
}

/* With more stations, fewer lanes stand idle near the end. With r for each lane, a trace
 * takes about (1 + 1/r^2) / 2 of the time in which all lanes could pass every state. But each
 * station takes time to visit, which shows in a short register. The bounds are measured ones. */
static size_t choose_station_bits(size_t bits, size_t lanes)
{
    size_t lane_bits = log_up(lanes, 2);
    size_t extra_bits = 0;
    if (bits >= lane_bits + 21)
        extra_bits = 3;
    else if (bits >= lane_bits + 17)
        extra_bits = 2;
    else if (bits >= lane_bits + 12)
        extra_bits = 1;
    return MIN(lane_bits + extra_bits, bits - MIN_TRACED_BITS);
}

/* Puts a lane into the state of a station. */
static void write_station(const struct tracer *tracer, uint64_t *state, size_t lane, size_t station)
{
    size_t words = row_words(tracer);
    size_t bits = tracer->bits;
    uint64_t mask = (uint64_t)1 << lane % 64;
    uint64_t bits_left = (uint64_t)1 << tracer->number_bits | station;
    for (size_t row = 0; row < bits; row++) {
        uint64_t *word = &state[row * words + lane / 64];
        *word = (*word & ~mask) | (-(bits_left & 1) & mask);
        bits_left >>= 1;
    }
}

static bool init_tracer(struct tracer *tracer, size_t bits, const struct row_loops *loops,
                        unsigned backends, nlfsr_error *error)
{
    size_t lanes = 64 * loops->words;
    size_t station_bits = choose_station_bits(bits, lanes);
    tracer->compiles = ((uint64_t)1 << bits) / lanes >= MIN_COMPILED_CLOCKS;
    tracer->bits = bits;
    tracer->zeros = MIN(bits - 1 - station_bits, MAX_SOUGHT_ZEROS);
    tracer->number_bits = bits - 1 - tracer->zeros;
    tracer->station_count = (size_t)1 << station_bits;
    tracer->first_lanes = MIN(lanes, tracer->station_count);
    if (!nlfsr_tape_init(&tracer->tape, bits, loops, backends, error) ||
        !nlfsr_buffer_init(&tracer->others, MAX_GROUPS * loops->words, error) ||
        !ALLOCATE(tracer->visitors, tracer->station_count, error))
        return false;

    /* A lane that stops waits for the end of the round, so that is well short of the mean distance
     * between stations. */
    uint64_t distance = (uint64_t)1 << (bits - station_bits);
    tracer->round = (size_t)MIN(distance / 8, tracer->tape.longest_round);

    for (size_t lane = 0; lane < tracer->first_lanes; lane++)
        write_station(tracer, tracer->first_state, lane, lane);
    return true;
}

struct tracer *nlfsr_tracer_new(size_t bits, const struct row_loops *loops, unsigned backends,
                                nlfsr_error *error)
{
    VERIFY(bits >= MIN_TRACED_BITS && bits <= MAX_FEEDBACK_BITS);
    struct tracer *tracer = NULL;
    if (ALLOCATE(tracer, 1, error) && init_tracer(tracer, bits, loops, backends, error))
        return tracer;
    nlfsr_tracer_free(tracer);
    return NULL;
}

void nlfsr_tracer_free(struct tracer *tracer)
{
    if (!tracer)
        return;
    nlfsr_tape_free(&tracer->tape);
    nlfsr_buffer_free(&tracer->others);
    free(tracer->visitors);
    free(tracer);
}

static void start_all_lanes(struct tracer *tracer, uint64_t *state)
{
    size_t lanes = tracer->first_lanes;
    memcpy(state, tracer->first_state, 8 * tracer->bits * row_words(tracer));
    tracer->paths = (struct paths){.active_count = lanes,
                                   .unvisited_count = tracer->station_count - lanes,
                                   .first_unvisited = lanes};
    for (size_t w = 0; 64 * w < lanes; w++)
        tracer->paths.active[w] = low_mask(lanes - 64 * w);

    memset(tracer->visitors, 0xff, tracer->station_count * sizeof *tracer->visitors);
    for (size_t lane = 0; lane < lanes; lane++) {
        tracer->starts[lane] = (uint16_t)lane;
        tracer->visitors[lane] = (uint16_t)lane;
    }
}

static void restart_stopped_lanes(struct tracer *tracer, uint64_t *state)
{
    struct paths *paths = &tracer->paths;
    for (size_t i = 0; i < paths->stopped_count && paths->unvisited_count > 0; i++) {
        while (tracer->visitors[paths->first_unvisited] != UNVISITED)
            paths->first_unvisited++;
        size_t station = paths->first_unvisited;
        size_t lane = tracer->stopped[i];

        write_station(tracer, state, lane, station);
        tracer->starts[lane] = (uint16_t)station;
        tracer->visitors[station] = (uint16_t)lane;
        paths->unvisited_count--;
        paths->active[lane / 64] |= (uint64_t)1 << lane % 64;
        paths->active_count++;
        paths->length -= paths->clock;
    }
    paths->stopped_count = 0;
}

/* Handles a lane that is at a station after so many clocks of the round. */
static void arrive(struct tracer *tracer, size_t lane, size_t station, size_t clocks)
{
    struct paths *paths = &tracer->paths;
    uint16_t visitor = tracer->visitors[station];
    if (visitor == UNVISITED) {
        tracer->visitors[station] = (uint16_t)lane;
        paths->unvisited_count--;
        return;
    }

    VERIFY(tracer->starts[visitor] == station);
    paths->closed_count += visitor == lane ? 1 : 0;
    tracer->starts[visitor] = tracer->starts[lane];
    tracer->visitors[tracer->starts[lane]] = visitor;

    paths->active[lane / 64] &= ~((uint64_t)1 << lane % 64);
    paths->active_count--;
    paths->length += paths->clock + clocks;
    tracer->stopped[paths->stopped_count++] = (uint16_t)lane;
}

/* Returns a lane's bits in so many rows, with the first as bit 0. */
static uint64_t read_lane(const uint64_t *rows, size_t count, size_t words, size_t lane)
{
    const uint64_t *word = rows + lane / 64;
    uint64_t value = 0;
    for (size_t row = count; row-- > 0;)
        value = 2 * value + (word[row * words] >> lane % 64 & 1);
    return value;
}

/* Looks at a lane whose run ends in the group from `first_row` on. `state` is that before the
 * round. The zeros need not be read, since the last 1 shows where in the group they end. */
static void examine_lane(struct tracer *tracer, const uint64_t *state, size_t first_row,
                         size_t lane)
{
    VERIFY(tracer->number_bits < MAX_FEEDBACK_BITS);
    size_t words = row_words(tracer);
    uint64_t older =
        read_lane(state + (first_row + 1) * words, tracer->number_bits + GROUP_ROWS, words, lane);
    VERIFY(older >> tracer->number_bits != 0);
    size_t row_in_group = (size_t)(63 - __builtin_clzll(older)) - tracer->number_bits;
    uint64_t number = older >> row_in_group ^ (uint64_t)1 << tracer->number_bits;
    if (number < tracer->station_count)
        arrive(tracer, lane, (size_t)number, first_row + row_in_group + 1);
}

/* Examines each active lane that has a 0 in the row `others`. */
static void examine_group(struct tracer *tracer, const uint64_t *state, size_t first_row,
                          const uint64_t *others)
{
    /* Nearly always there is one such lane. A branch for each word could not be predicted. */
    const uint64_t *active = tracer->paths.active;
    unsigned words_left = 0;
    for (size_t w = 0; w < row_words(tracer); w++)
        words_left |= (unsigned)((active[w] & ~others[w]) != 0) << w;

    for (; words_left; words_left &= words_left - 1) {
        size_t w = (size_t)__builtin_ctz(words_left);
        for (uint64_t lanes = active[w] & ~others[w]; lanes; lanes &= lanes - 1)
            examine_lane(tracer, state, first_row, 64 * w + (size_t)__builtin_ctzll(lanes));
    }
}

static void visit_stations(struct tracer *tracer, const uint64_t *state)
{
    enum { MAX_ROWS = MAX_GROUPS * GROUP_ROWS };
    size_t words = row_words(tracer);
    uint64_t *others = tracer->others.words;
    for (size_t row = 0; row < tracer->round; row += MAX_ROWS) {
        uint64_t groups = tracer->tape.loops->find_runs(state + (tracer->bits + row) * words,
                                                        MIN(tracer->round - row, MAX_ROWS),
                                                        tracer->zeros, others);
        for (; groups; groups &= groups - 1) {
            size_t group = (size_t)__builtin_ctzll(groups);
            examine_group(tracer, state, row + GROUP_ROWS * group, others + group * words);
        }
    }
}

bool nlfsr_trace(struct tracer *tracer, const struct feedback *feedback, struct meter *meter,
                 bool *is_full)
{
    if (!nlfsr_tape_load(&tracer->tape, feedback, tracer->compiles, meter->error))
        return false;
    start_all_lanes(tracer, nlfsr_tape_rewind(&tracer->tape));

    struct paths *paths = &tracer->paths;
    while (paths->closed_count == 0) {
        uint64_t *state = nlfsr_tape_rewind(&tracer->tape);
        restart_stopped_lanes(tracer, state);
        nlfsr_tape_run(&tracer->tape, tracer->round);
        visit_stations(tracer, state);
        paths->clock += tracer->round;
        if (!meter_advance(meter, tracer->round))
            return false;
    }

    bool is_only_cycle = paths->closed_count == 1 && paths->active_count == 0;
    *is_full = is_only_cycle && paths->length == low_mask(tracer->bits);
    return true;
}
