/* One stream: an engine one word wide, whose clock is a step of several clocks (see window.c).
 *
 * A run may stop within a step. That step is then computed with the inputs given so far and zeros
 * after them, and taken back, to be computed again when more clocks are asked for. */
#include "kernel/backend/table.h"
#include "kernel/compile/window.h"
#include "kernel/run/engine.h"
#include "kernel/run/fields.h"

#include <nlfsr/stream.h>

enum { BUFFER_WORDS = 512 };

/* Invariants: `step` is 64, or from 1 to 32, and `phase` is less than it. */
struct nlfsr_stream {
    struct model model;
    struct engine engine;
    unsigned backend;
    bool msb_first;
    size_t step;  /* clocks in a step */
    size_t phase; /* clocks of the present step that have been run */
    size_t buffer_steps;
    struct history history;
    struct buffer cells, inputs, outputs; /* a word a step for each input and output */
    struct buffer spare;                  /* a state, in the form that is run */
};

static bool build_engine(void *object, const struct backend *backend, nlfsr_error *error)
{
    nlfsr_stream *stream = object;
    const struct model *model = &stream->model;
    struct logic logic;
    bool ok = nlfsr_logic_init(&logic, model, false, error) &&
              nlfsr_logic_widen(&logic, stream->step, error);

    struct engine_job workload = {.logic = &logic, .width = 1, .stride = 1};
    ok =
        ok && nlfsr_engine_init(&stream->engine, &workload, backend, backend->stream_target, error);
    nlfsr_logic_free(&logic);
    if (!ok)
        nlfsr_engine_free(&stream->engine);
    return ok;
}

/* Fills the windows from the spare state, by shifting each signal's bits in, the oldest first. */
static void load_spare(nlfsr_stream *stream)
{
    const struct model *model = &stream->model;
    uint8_t *state = (uint8_t *)stream->spare.words;
    if (model->map)
        nlfsr_map_apply(model->map, state, bytes_for(model->reg->bits.count), 0);
    stream->history.position = 0;
    stream->phase = 0;
    for (size_t s = 0; s < model->signals.count; s++) {
        uint64_t window = 0;
        size_t distance = model->signals.at[s].length;
        for (size_t age = divide_up(distance, stream->step); age > 0; age--) {
            size_t count = distance - (age - 1) * stream->step;
            window =
                (count < 64 ? window >> count : 0) |
                read_field(state, signal_head(&model->signals.at[s]) + 1 - distance, count, false)
                    << (64 - count);
            *engine_cell(&stream->engine, &stream->history, s, age) = window;
            distance -= count;
        }
    }
}

static bool build_buffers(nlfsr_stream *stream, nlfsr_error *error)
{
    const struct engine *engine = &stream->engine;
    stream->buffer_steps =
        round_up(divide_up(BUFFER_WORDS, MAX(engine->input_count, engine->output_count)), 64);
    if (!nlfsr_buffer_init(&stream->cells, engine->history_words, error) ||
        !nlfsr_buffer_init(&stream->inputs, stream->buffer_steps * engine->input_count, error) ||
        !nlfsr_buffer_init(&stream->outputs, stream->buffer_steps * engine->output_count, error) ||
        !nlfsr_buffer_init(&stream->spare, divide_up(stream->model.reg->bits.count, 64), error))
        return false;
    stream->history.cells = stream->cells.words;
    load_spare(stream);
    return true;
}

nlfsr_stream *nlfsr_stream_new(const nlfsr_register *reg, unsigned flags, nlfsr_error *error)
{
    nlfsr_stream *stream = NULL;
    if (!check_pointers(reg, error) ||
        !check_flags(flags, BACKEND_FLAGS | NLFSR_MSB_FIRST, error) || !ALLOCATE(stream, 1, error))
        return NULL;
    stream->msb_first = flags & NLFSR_MSB_FIRST;
    bool ok = nlfsr_model_init(&stream->model, reg, error);
    stream->step = ok ? nlfsr_choose_step(&stream->model) : 0;
    if (ok && (stream->backend = nlfsr_backend_try_each(flags, build_engine, stream, error)) &&
        build_buffers(stream, error))
        return stream;
    nlfsr_stream_free(stream);
    return NULL;
}

void nlfsr_stream_free(nlfsr_stream *stream)
{
    if (!stream)
        return;
    nlfsr_engine_free(&stream->engine);
    nlfsr_model_free(&stream->model);
    nlfsr_buffer_free(&stream->cells);
    nlfsr_buffer_free(&stream->inputs);
    nlfsr_buffer_free(&stream->outputs);
    nlfsr_buffer_free(&stream->spare);
    free(stream);
}

unsigned nlfsr_stream_backend(const nlfsr_stream *stream)
{
    return stream ? stream->backend : 0;
}

nlfsr_status nlfsr_stream_set_state(nlfsr_stream *stream, const uint8_t *state, size_t size)
{
    if (!stream || !check_state(stream->model.reg, state, size, NULL))
        return NLFSR_ERROR_ARGUMENT;
    memcpy(stream->spare.words, state, size);
    load_spare(stream);
    return NLFSR_OK;
}

nlfsr_status nlfsr_stream_get_state(const nlfsr_stream *stream, uint8_t *state, size_t size)
{
    if (!stream || !check_state(stream->model.reg, state, size, NULL))
        return NLFSR_ERROR_ARGUMENT;
    const struct model *model = &stream->model;
    memset(state, 0, size);
    for (size_t s = 0; s < model->signals.count; s++) {
        /* Each window's newest `step` bits, but of the unfinished step's only the first `phase`. */
        size_t left = model->signals.at[s].length;
        for (size_t age = stream->phase == 0; left; age++) {
            size_t count = MIN(left, age ? stream->step : stream->phase);
            size_t end = age ? 64 : 64 - stream->step + stream->phase;
            left -= count;
            add_field(
                state, signal_head(&model->signals.at[s]) + 1 - model->signals.at[s].length + left,
                count, *engine_cell(&stream->engine, &stream->history, s, age) >> (end - count));
        }
    }
    return model->map ? nlfsr_map_apply(model->map, state, size, NLFSR_BACKWARD) : NLFSR_OK;
}

/* The caller's strings, and how far along them a run has come. */
struct strings {
    const uint8_t *inputs;
    uint8_t *outputs;
    size_t output_count;
    size_t pitch; /* bytes in each */
    size_t done;  /* clocks */
};

/* Up to the end of the present step. Its inputs so far are in the first row of the buffer. */
static void run_within_step(nlfsr_stream *stream, const struct strings *strings, size_t clocks)
{
    for (size_t i = 0; i < stream->engine.input_count; i++) {
        uint64_t fresh = strings->inputs ? read_field(strings->inputs + i * strings->pitch,
                                                      strings->done, clocks, stream->msb_first)
                                         : 0;
        stream->inputs.words[i] =
            (stream->inputs.words[i] & low_mask(stream->phase)) | fresh << stream->phase;
    }
    nlfsr_engine_run(&stream->engine, &stream->history, 1, stream->inputs.words,
                     stream->outputs.words);
    for (size_t o = 0; o < strings->output_count; o++) {
        stream->outputs.words[o] >>= stream->phase;
        nlfsr_pack_fields(stream->outputs.words + o,
                          (struct fields){clocks, 1, 1, stream->msb_first},
                          strings->outputs + o * strings->pitch, strings->done);
    }
    stream->phase = (stream->phase + clocks) % stream->step;
    stream->history.position -= stream->phase != 0;
}

/* Steps of 64 clocks are the words of the caller's string already, if it is aligned for them. */
static uint64_t *direct_output(const nlfsr_stream *stream, const struct strings *strings)
{
    bool same_layout = stream->step == 64 && stream->engine.output_count == 1 &&
                       !stream->msb_first && little_endian(1) == 1;
    void *next = strings->outputs ? strings->outputs + strings->done / 8 : NULL;
    return same_layout && strings->done % 8 == 0 && (uintptr_t)next % 8 == 0 ? next : NULL;
}

static void run_steps(nlfsr_stream *stream, const struct strings *strings, size_t steps)
{
    size_t input_count = strings->inputs ? stream->engine.input_count : 0;
    struct fields fields = {stream->step, steps, input_count, stream->msb_first};
    for (size_t i = 0; i < input_count; i++)
        nlfsr_unpack_fields(stream->inputs.words + i, fields, strings->inputs + i * strings->pitch,
                            strings->done);
    uint64_t *direct = direct_output(stream, strings);
    uint64_t *outputs = direct || !strings->outputs ? direct : stream->outputs.words;
    nlfsr_engine_run(&stream->engine, &stream->history, steps,
                     input_count ? stream->inputs.words : NULL, outputs);
    fields.stride = stream->engine.output_count;
    for (size_t o = 0; !direct && o < strings->output_count; o++)
        nlfsr_pack_fields(stream->outputs.words + o, fields, strings->outputs + o * strings->pitch,
                          strings->done);
}

static void run(nlfsr_stream *stream, struct strings strings, size_t clocks)
{
    VERIFY(stream->step == 64 || stream->step <= 32);
    while (strings.done < clocks) {
        VERIFY(stream->phase < stream->step);
        size_t left = clocks - strings.done;
        size_t steps = stream->phase ? 0 : MIN(left / stream->step, stream->buffer_steps);
        size_t piece = steps ? steps * stream->step : MIN(left, stream->step - stream->phase);
        if (steps)
            run_steps(stream, &strings, steps);
        else
            run_within_step(stream, &strings, piece);
        strings.done += piece;
    }
}

nlfsr_status nlfsr_stream_read(nlfsr_stream *stream, uint8_t *out, size_t size)
{
    enum { MOST_BYTES = 1 << 24 }; /* so that a count of clocks cannot overflow */
    if (!stream || (!out && size))
        return NLFSR_ERROR_ARGUMENT;
    for (size_t done = 0; done < size; done += MOST_BYTES)
        run(stream, (struct strings){NULL, out + done, 1, 0, 0}, 8 * MIN(size - done, MOST_BYTES));
    return NLFSR_OK;
}

nlfsr_status nlfsr_stream_run(nlfsr_stream *stream, size_t clocks, const uint8_t *inputs,
                              size_t input_size, uint8_t *outputs, size_t output_size)
{
    size_t pitch = bytes_for(clocks);
    if (!stream || MAX(input_size, output_size) == SIZE_MAX ||
        input_size != (inputs ? size_product(pitch, stream->engine.input_count) : 0) ||
        output_size != (outputs ? size_product(pitch, stream->engine.output_count) : 0))
        return NLFSR_ERROR_ARGUMENT;
    run(stream,
        (struct strings){inputs, outputs, outputs ? stream->engine.output_count : 0, pitch, 0},
        clocks);
    return NLFSR_OK;
}
