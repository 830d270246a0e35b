/* The calls that run a stream. include/nlfsr/stream.h documents the public ones. */
#include "base/bits.h"
#include "kernel/run/stream_steps.h"

void nlfsr_stream_clock(nlfsr_stream *stream, size_t clocks, const uint8_t *inputs, size_t pitch)
{
    struct strings strings = {.inputs = inputs, .pitch = pitch};
    nlfsr_stream_run_steps(stream, &strings, clocks);
}

nlfsr_status nlfsr_stream_read(nlfsr_stream *stream, uint8_t *out, size_t size)
{
    /* The bytes are read in parts, so that a count of their bits cannot overflow. */
    enum { PART_BYTES = 1 << 24 };

    if (!stream || (!out && size > 0))
        return NLFSR_ERROR_ARGUMENT;
    for (size_t done = 0; done < size; done += PART_BYTES) {
        struct strings strings = {.output_count = 1};
        strings.outputs = out + done;
        nlfsr_stream_run_steps(stream, &strings, 8 * MIN(size - done, PART_BYTES));
    }
    return NLFSR_OK;
}

static void xor_bytes(uint8_t *to, const uint8_t *from, size_t size)
{
    size_t i = 0;
#pragma GCC unroll 4
    for (; i + 8 <= size; i += 8)
        store_word(to + i, 8, load_word(to + i, 8) ^ load_word(from + i, 8));
    for (; i < size; i++)
        to[i] ^= from[i];
}

nlfsr_status nlfsr_stream_xor(nlfsr_stream *stream, uint8_t *buffer, size_t size)
{
    /* Many ciphers give only zeros from the zero state, which would leave a message readable. */
    if (!stream || stream->awaits_key || (!buffer && size > 0))
        return NLFSR_ERROR_ARGUMENT;

    /* The output passes through the stream's own memory, which is wiped when it is freed. */
    uint8_t *keystream = (uint8_t *)stream->keystream.words;
    while (size > 0) {
        size_t part = MIN(size, KEYSTREAM_BYTES);
        nlfsr_stream_read(stream, keystream, part);
        xor_bytes(buffer, keystream, part);
        buffer += part;
        size -= part;
    }
    return NLFSR_OK;
}

nlfsr_status nlfsr_stream_run(nlfsr_stream *stream, size_t clocks, const uint8_t *inputs,
                              size_t input_size, uint8_t *outputs, size_t output_size)
{
    size_t pitch = bytes_for(clocks);
    if (!stream ||
        !is_optional_buffer(inputs, input_size,
                            size_product(stream->model.reg->inputs.count, pitch)) ||
        !is_optional_buffer(outputs, output_size,
                            size_product(stream->model.reg->outputs.count, pitch)))
        return NLFSR_ERROR_ARGUMENT;

    struct strings strings = {
        .inputs = inputs, .pitch = pitch, .inputs_msb_first = stream->msb_first};
    if (outputs) {
        strings.outputs = outputs;
        strings.output_count = stream->model.reg->outputs.count;
    }
    nlfsr_stream_run_steps(stream, &strings, clocks);
    return NLFSR_OK;
}
