/* The caller has a string of bits for each input and each output, while the engine has a word for
 * each in each step. So a run cuts the input strings into fields of a step's bits, runs the engine,
 * and joins the fields of the outputs up again. */
#include "kernel/run/stream_steps.h"

#include "kernel/run/fields.h"

/* Computes the present step and takes it back, with so many more clocks of the inputs known. */
static void compute_ahead(nlfsr_stream *stream, const struct strings *strings, size_t clocks)
{
    struct gear *gear = stream->gear;
    for (size_t i = 0; i < gear->engine.input_count; i++) {
        stream->inputs.words[i] &= low_mask(gear->phase);
        if (strings->inputs) {
            uint64_t fresh = read_field(strings->inputs + i * strings->pitch, strings->clocks_done,
                                        clocks, strings->inputs_msb_first);
            stream->inputs.words[i] |= fresh << gear->phase;
        }
    }

    nlfsr_engine_run(&gear->engine, &gear->history, 1, stream->inputs.words, stream->outputs.words);
    gear->history.position--;
    for (size_t o = 0; o < gear->engine.output_count; o++)
        stream->outputs.words[o] >>= gear->phase;
}

/* Runs part of a step, no further than its end: see stream_gear.h. */
static void run_within_step(nlfsr_stream *stream, const struct strings *strings, size_t clocks)
{
    /* What was computed before is still right if the inputs are zero, as it took them to be. */
    struct gear *gear = stream->gear;
    if (gear->phase == 0 || (strings->inputs && gear->engine.input_count > 0))
        compute_ahead(stream, strings, clocks);

    struct fields one_field = {
        .bits = clocks, .count = 1, .stride = 1, .msb_first = stream->msb_first};
    for (size_t o = 0; o < strings->output_count; o++)
        nlfsr_pack_fields(stream->outputs.words + o, one_field,
                          strings->outputs + o * strings->pitch, strings->clocks_done);

    VERIFY(clocks < gear->step);
    for (size_t o = 0; o < gear->engine.output_count; o++)
        stream->outputs.words[o] >>= clocks;
    gear->phase += clocks;
    if (gear->phase == gear->step) {
        gear->phase = 0;
        gear->history.position++;
    }
}

/* With 64 clocks a step, the engine's words may be the very bytes that the caller wants. Returns
 * the place for them if so, and otherwise NULL. */
static uint64_t *direct_output(const nlfsr_stream *stream, const struct strings *strings)
{
    const struct gear *gear = stream->gear;
    if (gear->step != 64 || gear->engine.output_count != 1)
        return NULL;
    if (stream->msb_first || !host_is_little_endian())
        return NULL;
    if (!strings->outputs || strings->clocks_done % 8 != 0)
        return NULL;

    void *next = strings->outputs + strings->clocks_done / 8;
    return (uintptr_t)next % 8 == 0 ? next : NULL;
}

/* Runs from the start of a step, for no more steps than the buffers hold. */
static void run_whole_steps(nlfsr_stream *stream, const struct strings *strings, size_t steps)
{
    struct gear *gear = stream->gear;
    struct engine *engine = &gear->engine;
    struct fields fields = {.bits = gear->step, .count = steps};

    const uint64_t *inputs = NULL;
    if (strings->inputs) {
        inputs = stream->inputs.words;
        fields.stride = engine->input_count;
        fields.msb_first = strings->inputs_msb_first;
        for (size_t i = 0; i < engine->input_count; i++)
            nlfsr_unpack_fields(stream->inputs.words + i, fields,
                                strings->inputs + i * strings->pitch, strings->clocks_done);
    }

    /* There is nothing to pack if the outputs go straight to the caller, or to nobody. */
    uint64_t *direct = direct_output(stream, strings);
    if (direct || !strings->outputs) {
        nlfsr_engine_run(engine, &gear->history, steps, inputs, direct);
        return;
    }

    nlfsr_engine_run(engine, &gear->history, steps, inputs, stream->outputs.words);
    fields.stride = engine->output_count;
    fields.msb_first = stream->msb_first;
    for (size_t o = 0; o < strings->output_count; o++)
        nlfsr_pack_fields(stream->outputs.words + o, fields, strings->outputs + o * strings->pitch,
                          strings->clocks_done);
}

/* A step that was unfinished in the old gear ends here, and the new gear starts a fresh one. */
static void change_gear(nlfsr_stream *stream, struct gear *gear)
{
    uint8_t *state = (uint8_t *)stream->changing.words;
    nlfsr_gear_save(stream->gear, &stream->model, state);
    nlfsr_gear_load(gear, &stream->model, state);
    stream->gear = gear;
}

/* Puts a stream that has two gears into the one for its next run: see stream.h. */
static void choose_gear(nlfsr_stream *stream, bool has_inputs, size_t clocks)
{
    bool is_idle = stream->gear == &stream->idle_gear;
    if (has_inputs) {
        stream->idle_clocks = 0;
        if (is_idle)
            change_gear(stream, &stream->common_gear);
        return;
    }

    if (is_idle)
        return;
    VERIFY(stream->idle_clocks <= stream->clocks_to_change);
    if (clocks > stream->clocks_to_change - stream->idle_clocks)
        change_gear(stream, &stream->idle_gear);
    else
        stream->idle_clocks += clocks;
}

void nlfsr_stream_run_steps(nlfsr_stream *stream, struct strings *strings, size_t clocks)
{
    if (has_idle_gear(stream))
        choose_gear(stream, strings->inputs != NULL, clocks);

    const struct gear *gear = stream->gear;
    VERIFY(gear->step == 64 || gear->step <= 32);
    while (strings->clocks_done < clocks) {
        VERIFY(gear->phase < gear->step);
        size_t left = clocks - strings->clocks_done;
        if (gear->phase == 0 && left >= gear->step) {
            size_t steps = MIN(left / gear->step, stream->buffer_steps);
            run_whole_steps(stream, strings, steps);
            strings->clocks_done += steps * gear->step;
        } else {
            size_t part = MIN(left, gear->step - gear->phase);
            run_within_step(stream, strings, part);
            strings->clocks_done += part;
        }
    }
}
