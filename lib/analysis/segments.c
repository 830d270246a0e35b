#include "analysis/segments.h"

#include "analysis/crew.h"

#include <nlfsr/batch.h>

enum {
    SEGMENT_INDEX_BITS = 16, /* enough segments that the lanes finish nearly together */
    OVERRUN = 32,            /* times the mean length; chance gives that once in e^32 */
    LANES = 512,
    WORDS = LANES / 64,
    MAX_BLOCK = 256, /* clocks between looks at the lanes */
    TRACE_BITS = 512 /* of each lane's states, transposed at once */
};

static nlfsr_register *without_outputs(const nlfsr_register *reg, nlfsr_error *error)
{
    nlfsr_register *draft = nlfsr_draft_copy(reg, error);
    if (draft)
        nlfsr_draft_drop_outputs(draft);
    return draft;
}

bool nlfsr_segments_init(struct segments *segments, const nlfsr_register *reg, bool invertible,
                         nlfsr_error *error)
{
    unsigned bits = (unsigned)reg->bits.count;
    unsigned pattern_bits = bits - MIN(bits / 2, SEGMENT_INDEX_BITS);
    *segments =
        (struct segments){.pattern_bits = pattern_bits,
                          .longest = invertible ? UINT64_MAX : (uint64_t)OVERRUN << pattern_bits,
                          .count = (size_t)1 << (bits - pattern_bits)};
    uint32_t vars[NLFSR_MAX_PERIOD_BITS];
    for (uint32_t i = 0; i < pattern_bits; i++)
        vars[i] = i;
    const struct term pattern[] = {{vars, pattern_bits - 1}, {vars, pattern_bits}};
    nlfsr_register *draft = without_outputs(reg, error);
    segments->marker =
        nlfsr_draft_seal(draft,
                         draft && nlfsr_draft_add_output(draft, &(struct name){"distinguished"},
                                                         nlfsr_anf_pack(pattern, 2, error), error),
                         error);
    return segments->marker && ALLOCATE(segments->at, segments->count, error);
}

void nlfsr_segments_free(struct segments *segments)
{
    nlfsr_register_free(segments->marker);
    free(segments->at);
    *segments = (struct segments){0};
}

struct survey {
    struct segments *segments;
    uint32_t *marks;
    size_t block;
    atomic_size_t taken;
};

/* Invariant: an active lane has run from the start of its `segment` since the clock `started`. */
struct worker {
    struct survey *survey;
    nlfsr_batch *batch;
    nlfsr_stream *stream; /* replays part of a block, to learn which state a lane met */
    nlfsr_batch *tracer;  /* replays a block with the states as outputs, to mark them */
    uint64_t clock;
    uint64_t active[WORDS], fresh[WORDS];
    uint32_t segment[LANES];
    uint64_t started[LANES];
    uint64_t before[NLFSR_MAX_PERIOD_BITS * WORDS]; /* the states at the start of the block */
    uint64_t hits[MAX_BLOCK * WORDS];
    uint64_t trace[TRACE_BITS * WORDS];
    uint8_t strings[LANES * TRACE_BITS / 8];
};

static size_t bit_count(const struct worker *worker)
{
    return worker->survey->segments->marker->bits.count;
}

/* A lane with no segment left runs on from the first, so that whatever it marks is right. */
static void start_lane(struct worker *worker, size_t lane)
{
    struct survey *survey = worker->survey;
    size_t index = atomic_fetch_add_explicit(&survey->taken, 1, memory_order_relaxed);
    bool active = index < survey->segments->count;
    uint8_t state[8];
    store_word(state, 8, segment_start(survey->segments, active ? index : 0));
    nlfsr_batch_set_state(worker->batch, lane, state, bytes_for(bit_count(worker)));
    worker->segment[lane] = (uint32_t)index;
    worker->started[lane] = worker->clock;
    uint64_t mask = (uint64_t)1 << lane % 64;
    worker->active[lane / 64] = (worker->active[lane / 64] & ~mask) | (active ? mask : 0);
    worker->fresh[lane / 64] |= mask;
}

/* The lane met a distinguished state `offset` clocks into the block just run. */
static void end_segment(struct worker *worker, size_t lane, size_t offset)
{
    const struct segments *segments = worker->survey->segments;
    VERIFY(worker->segment[lane] < segments->count && worker->started[lane] < worker->clock);
    size_t bits = bit_count(worker);
    uint64_t number = 0;
    for (size_t bit = 0; bit < bits; bit++)
        number |= (worker->before[bit * WORDS + lane / 64] >> lane % 64 & 1) << bit;
    uint8_t state[8];
    store_word(state, 8, number);
    nlfsr_stream_set_state(worker->stream, state, bytes_for(bits));
    nlfsr_stream_run(worker->stream, offset, NULL, 0, NULL, 0);
    nlfsr_stream_get_state(worker->stream, state, bytes_for(bits));
    uint64_t length = worker->clock - worker->survey->block + offset - worker->started[lane];
    VERIFY(is_distinguished(segments, load_word(state, 8)));
    segments->at[worker->segment[lane]] =
        (struct segment){length, (uint32_t)(load_word(state, 8) >> segments->pattern_bits)};
    start_lane(worker, lane);
}

static void collect_hits(struct worker *worker)
{
    uint64_t any[WORDS] = {0};
    for (size_t w = 0; w < WORDS; w++) {
        worker->hits[w] &= ~worker->fresh[w];
        worker->fresh[w] = 0;
    }
    for (size_t t = 0; t < worker->survey->block; t++)
#pragma GCC unroll 8
        for (size_t w = 0; w < WORDS; w++)
            any[w] |= worker->hits[t * WORDS + w];
    for (size_t w = 0; w < WORDS; w++) {
        uint64_t waiting = any[w] & worker->active[w];
        for (size_t t = 0; waiting; t++) {
            for (uint64_t met = waiting & worker->hits[t * WORDS + w]; met; met &= met - 1)
                end_segment(worker, 64 * w + (size_t)__builtin_ctzll(met), t);
            waiting &= ~worker->hits[t * WORDS + w];
        }
    }
}

/* In a register that is not invertible, a lane can fall into a cycle with no distinguished state.
 */
static void drop_strays(struct worker *worker)
{
    struct segments *segments = worker->survey->segments;
    if (worker->clock & low_mask(segments->pattern_bits))
        return;
    for (size_t lane = 0; lane < LANES; lane++)
        if (worker->active[lane / 64] >> lane % 64 & 1 &&
            worker->clock - worker->started[lane] > segments->longest) {
            segments->at[worker->segment[lane]] = (struct segment){0, OPEN_SEGMENT};
            start_lane(worker, lane);
        }
}

static size_t traced_bytes(size_t bits)
{
    return bits <= 32 ? 4 : 8;
}

static uint64_t traced_state(const struct worker *worker, size_t index, size_t size)
{
    return size == 4 ? load_word(worker->strings + 4 * index, 4)
                     : load_word(worker->strings + 8 * index, 8);
}

static void mark_block(struct worker *worker)
{
    enum { AHEAD = 24 }; /* nearly every mark misses the cache */
    uint32_t *marks = worker->survey->marks;
    size_t size = traced_bytes(bit_count(worker));
    size_t clocks = TRACE_BITS / 8 / size;
    nlfsr_batch_set_sliced(worker->tracer, worker->before, bit_count(worker) * WORDS);
    for (size_t done = 0; done < worker->survey->block; done += clocks) {
        nlfsr_batch_run(worker->tracer, clocks, NULL, worker->trace);
        nlfsr_lanes_unslice(LANES, TRACE_BITS, worker->trace, COUNT_OF(worker->trace),
                            worker->strings, sizeof worker->strings, 0);
        for (size_t i = 0; i < LANES * clocks; i++) {
            uint64_t state = traced_state(worker, i, size);
            __builtin_prefetch(
                &marks[traced_state(worker, (i + AHEAD) & (LANES * clocks - 1), size) / 32], 1);
            __atomic_fetch_or(&marks[state / 32], (uint32_t)1 << state % 32, __ATOMIC_RELAXED);
        }
    }
}

static bool run_block(void *context)
{
    struct worker *worker = context;
    for (size_t lane = 0; worker->clock == 0 && lane < LANES; lane++)
        start_lane(worker, lane);
    nlfsr_batch_get_sliced(worker->batch, worker->before, bit_count(worker) * WORDS);
    nlfsr_batch_run(worker->batch, worker->survey->block, NULL, worker->hits);
    worker->clock += worker->survey->block;
    if (worker->tracer)
        mark_block(worker);
    collect_hits(worker);
    drop_strays(worker);
    uint64_t active = 0;
    for (size_t w = 0; w < WORDS; w++)
        active |= worker->active[w];
    return active != 0;
}

/* Its outputs are its state bits, and then zeros to fill a whole number. */
static nlfsr_register *make_tracer(const nlfsr_register *reg, nlfsr_error *error)
{
    nlfsr_register *draft = without_outputs(reg, error);
    bool ok = draft != NULL;
    for (size_t i = 0; ok && i < 8 * traced_bytes(reg->bits.count); i++)
        ok = nlfsr_draft_add_output(draft, &(struct name){"bit"},
                                    i < reg->bits.count ? nlfsr_anf_variable(i, error)
                                                        : nlfsr_anf_pack(NULL, 0, error),
                                    error);
    return nlfsr_draft_seal(draft, ok, error);
}

static bool equip(struct worker *worker, struct survey *survey, const nlfsr_register *tracer,
                  unsigned flags, nlfsr_error *error)
{
    worker->survey = survey;
    worker->batch = nlfsr_batch_new(survey->segments->marker, LANES, flags, error);
    worker->stream =
        worker->batch ? nlfsr_stream_new(survey->segments->marker, flags, error) : NULL;
    worker->tracer = worker->stream && tracer ? nlfsr_batch_new(tracer, LANES, flags, error) : NULL;
    return worker->stream && (worker->tracer || !tracer);
}

static void verify_segments(const struct segments *segments)
{
    for (size_t i = 0; i < segments->count; i++) {
        const struct segment *segment = &segments->at[i];
        if (segment->next == OPEN_SEGMENT)
            VERIFY(segments->longest != UINT64_MAX);
        else
            VERIFY(segment->next < segments->count && segment->length > 0);
    }
}

bool nlfsr_segments_run(struct segments *segments, uint32_t *marks, struct meter *meter)
{
    nlfsr_error *error = meter->error;
    struct survey survey = {
        .segments = segments,
        .block = (size_t)MIN((uint64_t)1 << (segments->pattern_bits - 2), MAX_BLOCK)};
    survey.marks = marks;
    size_t count = MIN(crew_size(meter->job), segments->count / 128);
    nlfsr_register *tracer = marks ? make_tracer(segments->marker, error) : NULL;
    struct worker *workers = NULL;
    bool ok = (tracer || !marks) && ALLOCATE(workers, count, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = equip(&workers[i], &survey, tracer, job_backends(meter->job), error);
    /* Every lane takes one index too many, when it finds that none is left. */
    ok = ok && nlfsr_crew_run(&(struct crew_task){run_block, workers, sizeof *workers, count,
                                                  &survey.taken, count * LANES, segments->count},
                              meter);
    if (ok)
        VERIFY_WITH(verify_segments(segments));
    for (size_t i = 0; workers && i < count; i++) {
        nlfsr_batch_free(workers[i].batch);
        nlfsr_stream_free(workers[i].stream);
        nlfsr_batch_free(workers[i].tracer);
    }
    free(workers);
    nlfsr_register_free(tracer);
    return ok;
}
