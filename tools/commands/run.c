#include "commands/commands.h"
#include "inputs.h"

enum { CHUNK_BYTES = 4096, CHUNK_BITS = 8 * CHUNK_BYTES };
enum { FORMAT_BITS, FORMAT_HEX, FORMAT_RAW };
static const struct choice formats[] = {
    {"bits", FORMAT_BITS}, {"hex", FORMAT_HEX}, {"raw", FORMAT_RAW}, {0}};

struct runner {
    nlfsr_stream *stream;
    size_t input_count;
    const char **given; /* for each input, the bits still to come, or NULL */
    uint8_t *inputs;
    int format;
    bool msb_first;
};

/* Packs the next clocks of every input; false if they are all zero from here on. */
static bool pack_inputs(struct runner *runner, size_t clocks, size_t size)
{
    bool any = false;
    for (size_t i = 0; i < runner->input_count; i++)
        any = any || (runner->given[i] && *runner->given[i]);
    if (any)
        memset(runner->inputs, 0, runner->input_count * size);
    for (size_t i = 0; i < runner->input_count; i++)
        for (size_t t = 0; t < clocks && runner->given[i] && *runner->given[i]; t++)
            runner->inputs[i * size + t / 8] |=
                (uint8_t)((*runner->given[i]++ - '0') << (runner->msb_first ? 7 - t % 8 : t % 8));
    return any;
}

static void print_chunk(const struct runner *runner, const uint8_t *bytes, size_t clocks)
{
    char text[CHUNK_BITS];
    size_t size = (clocks + 7) / 8;
    if (runner->format == FORMAT_RAW) {
        fwrite(bytes, 1, size, stdout);
    } else if (runner->format == FORMAT_HEX) {
        for (size_t i = 0; i < 2 * size; i++)
            text[i] = "0123456789abcdef"[bytes[i / 2] >> (i % 2 ? 0 : 4) & 15];
        fwrite(text, 2, size, stdout);
    } else {
        for (size_t t = 0; t < clocks; t++)
            text[t] = (char)('0' + (bytes[t / 8] >> t % 8 & 1));
        fwrite(text, 1, clocks, stdout);
    }
}

static bool run_clocks(struct runner *runner, uint64_t clocks, bool printing)
{
    uint8_t output[CHUNK_BYTES];
    for (size_t count = 0; clocks && output_is_intact(); clocks -= count) {
        count = clocks < CHUNK_BITS ? (size_t)clocks : CHUNK_BITS;
        size_t size = (count + 7) / 8;
        bool driven = pack_inputs(runner, count, size);
        nlfsr_stream_run(runner->stream, count, driven ? runner->inputs : NULL,
                         driven ? runner->input_count * size : 0, printing ? output : NULL,
                         printing ? size : 0);
        if (printing)
            print_chunk(runner, output, count);
    }
    return output_is_intact();
}

static bool choose_backend(const struct arguments *arguments, unsigned *flags)
{
    const char *name = option_value(arguments, "backend");
    for (unsigned flag = 1; name && flag; flag <<= 1)
        if (nlfsr_backend_name(flag) && strcmp(name, nlfsr_backend_name(flag)) == 0) {
            *flags |= flag;
            return true;
        }
    return !name ||
           REFUSE("there is no back end '%s'; 'nlfsr --version' lists those of this machine", name);
}

static bool start(const struct arguments *arguments, const nlfsr_register *reg,
                  struct runner *runner)
{
    if (!choice_option(arguments, "format", formats, &runner->format))
        return false;
    runner->msb_first = runner->format != FORMAT_BITS && option_value(arguments, "msb-first");
    runner->input_count = nlfsr_register_input_count(reg);
    runner->given = read_inputs(arguments, "input", reg);
    runner->inputs = runner->given ? allocate(runner->input_count, CHUNK_BYTES) : NULL;
    unsigned flags = runner->msb_first ? NLFSR_MSB_FIRST : 0;
    if (!runner->inputs || !choose_backend(arguments, &flags) || !require_state(arguments, reg))
        return false;

    nlfsr_error error;
    uint8_t state[NLFSR_MAX_BITS / 8];
    size_t size = nlfsr_register_state_size(reg);
    memcpy(state, nlfsr_register_state(reg), size);
    if (!step_back(arguments, reg, state))
        return false;
    nlfsr_register *single = nlfsr_register_select_output(reg, 0, &error);
    runner->stream = single ? nlfsr_stream_new(single, flags, &error) : NULL;
    nlfsr_register_free(single);
    if (!runner->stream)
        report(arguments->files[0], &error);
    return runner->stream && nlfsr_stream_set_state(runner->stream, state, size) == NLFSR_OK;
}

static int print_final_state(const struct arguments *arguments, const nlfsr_register *reg,
                             const struct runner *runner)
{
    nlfsr_error error;
    uint8_t state[NLFSR_MAX_BITS / 8];
    size_t size = nlfsr_register_state_size(reg);
    nlfsr_stream_get_state(runner->stream, state, size);
    return print_text(nlfsr_register_print_state(reg, state, size, &error), arguments->files[0],
                      &error);
}

static int run_register(const struct arguments *arguments, const nlfsr_register *reg)
{
    struct runner runner = {0};
    uint64_t bits = 0;
    uint64_t skip = 0;
    bool final_state = option_value(arguments, "final-state");
    bool ok = (option_value(arguments, "bits") || final_state ||
               REFUSE("say how many clocks to run, with --bits N")) &&
              number_option(arguments, "bits", UINT64_MAX, &bits) &&
              number_option(arguments, "skip", UINT64_MAX, &skip) &&
              start(arguments, reg, &runner) && run_clocks(&runner, skip, false) &&
              run_clocks(&runner, bits, !final_state);
    int status = ok ? EXIT_SUCCESS : EXIT_TROUBLE;
    if (ok && final_state)
        status = print_final_state(arguments, reg, &runner);
    else if (ok && runner.format != FORMAT_RAW)
        putchar('\n');
    nlfsr_stream_free(runner.stream);
    free(runner.given);
    free(runner.inputs);
    return status;
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, run_register);
}

static const struct option_spec options[] = {
    {"bits", "N", "print the output of N clocks"},
    {"skip", "N", "run N clocks first, printing nothing"},
    {"back", "N", "before all else, step back N clocks"},
    {"back-input", "NAME=BITS", "what an input was in those clocks (default: zeros)"},
    {"format", "bits|hex|raw", "how to print the output (default: bits)"},
    {"msb-first", NULL, "start each byte at its most significant bit"},
    {"input", "NAME=BITS", "feed an input these 0s and 1s, then zeros"},
    OUTPUT_OPTION,
    {"final-state", NULL, "print the last state instead of the output"},
    {"backend", "NAME", "use this back end"},
    {0}};

const struct command run_command = {"run", "FILE --bits N", "print a register's output",
                                    1,     options,         run};
