/* Linear registers, whose long reads are bound by memory, beside memset(). */
#include "bench.h"

enum { BUFFER_BYTES = 65536, CHECKED_AFTER = 20000 };

static const struct {
    const char *name, *text;
} subjects[] = {
    {"PRBS7", "f6 = x0 + x6"},
    {"PRBS31", "f30 = x0 + x28"},
    {"PRBS31, XNOR", "f30 = x0 + x3 + 1"},
    {"16 bits, Galois", "f15 = x0\nf13 = x14 + x0\nf12 = x13 + x0\nf10 = x11 + x0\noutput z = x15"},
    {"64 bits, 4 taps", "f63 = x0 + x60 + x61 + x63"},
    {"128 bits, 5 taps", "f127 = x0 + x29 + x70 + x101 + x126"},
    {"256 bits, 4 taps", "f255 = x0 + x246 + x251 + x254"},
    {"1,279 bits, 2 taps", "f1278 = x0 + x418"},
    {"1,024 bits, 4 near taps", "f1023 = x0 + x1001 + x1002 + x1015"},
    {"two coupled chains", "register a 20\nregister b 23\na19' = b0 + a17\nb22' = a0 + b22"},
    {"64 bits, 10 taps", "f63 = x0 + x3 + x9 + x14 + x22 + x31 + x37 + x48 + x55 + x62"},
    {"64 bits, 20 taps", "f63 = x0 + x2 + x3 + x7 + x9 + x12 + x14 + x19 + x22 + x26 + x31 + x33"
                         " + x37 + x41 + x48 + x50 + x55 + x57 + x60 + x62"},
};

struct reader {
    nlfsr_stream *stream;
    uint8_t *buffer;
    uint8_t state[NLFSR_MAX_BITS / 8];
    size_t state_size;
};

static void fill_buffer(void *context)
{
    /* The compiler must not see which function this is, or it would drop the call. */
    static void *(*const volatile fill)(void *, int, size_t) = memset;
    const struct reader *reader = context;
    fill(reader->buffer, 1, BUFFER_BYTES);
}

static void read_on(void *context)
{
    const struct reader *reader = context;
    nlfsr_stream_read(reader->stream, reader->buffer, BUFFER_BYTES);
}

static void read_from_fresh_state(void *context)
{
    const struct reader *reader = context;
    nlfsr_stream_set_state(reader->stream, reader->state, reader->state_size);
    read_on(context);
}

static void get_state(void *context)
{
    const struct reader *reader = context;
    uint8_t state[sizeof reader->state];
    nlfsr_stream_get_state(reader->stream, state, reader->state_size);
}

/* The second read starts from the state that the first has left, and the plain step checks both. */
static void check_bits(const nlfsr_register *reg, struct reader *reader)
{
    uint8_t state[sizeof reader->state];
    memcpy(state, reader->state, sizeof state);
    REQUIRE(nlfsr_stream_set_state(reader->stream, state, reader->state_size) == NLFSR_OK);
    for (size_t bit = 0; bit < 8 * (size_t)BUFFER_BYTES + CHECKED_AFTER; bit++) {
        size_t place = bit % (8 * (size_t)BUFFER_BYTES);
        if (place == 0)
            read_on(reader);
        uint8_t output = 0;
        nlfsr_register_step(reg, state, reader->state_size, NULL, 0, &output, 1);
        REQUIRE(output == (reader->buffer[place / 8] >> place % 8 & 1));
    }
}

static void print_row(const char *name, const char *text)
{
    nlfsr_register *reg = parse(text);
    struct reader reader = {.stream = nlfsr_stream_new(reg, 0, &last_error),
                            .buffer = allocate(BUFFER_BYTES),
                            .state_size = nlfsr_register_state_size(reg)};
    REQUIRE(reader.stream);
    random_bytes(reader.state, sizeof reader.state);
    check_bits(reg, &reader);

    struct contestant contestants[] = {{.run = fill_buffer, .context = &reader},
                                       {.run = read_on, .context = &reader},
                                       {.run = read_from_fresh_state, .context = &reader},
                                       {.run = get_state, .context = &reader}};
    race(contestants, COUNT_OF(contestants));
    double gigabits_read = 8e-9 * BUFFER_BYTES;
    printf("%-24s %8.0f %8.0f %8.2f %8.2f %10.1f\n", name, gigabits_read / contestants[0].seconds,
           gigabits_read / contestants[1].seconds, contestants[0].seconds / contestants[1].seconds,
           contestants[0].seconds / contestants[2].seconds, 1e6 * contestants[3].seconds);

    free(reader.buffer);
    nlfsr_stream_free(reader.stream);
    nlfsr_register_free(reg);
}

void bench_linear(const char *filter)
{
    puts("Linear registers, into 64 KiB: Gbit/s, then the ratio to memset()");
    printf("%-24s %8s %8s %8s %8s %10s\n", "register", "memset", "library", "ratio", "if fresh",
           "state, us");
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        if (wanted(filter, subjects[i].name))
            print_row(subjects[i].name, subjects[i].text);
}
