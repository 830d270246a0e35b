/* Recording an overdrive's anchor, and jumping from it. Which states are added depends on the count
 * of clocks alone, so no branch or address depends on a state. */
#include "kernel/run/overdrive_anchor.h"

#include "kernel/compile/shifts.h"
#include "kernel/run/fields.h"

/* One load has so many bits from any place in its first byte. */
enum { PIECE_BITS = 56 };

/* The characteristic polynomial is the connection polynomial backwards. One more factor, x + 1,
 * cancels any constants. */
static void find_modulus(struct modulus *modulus, const struct connection *connection, size_t bits)
{
    modulus->degree = bits + 1;
    for (size_t distance = 0; distance <= bits; distance++) {
        if (!has_power(connection->words, distance))
            continue;
        add_power(modulus->words, bits - distance);
        add_power(modulus->words, bits - distance + 1);
    }
}

bool nlfsr_anchor_init(struct anchor *anchor, const struct model *model,
                       const struct connection *connection, nlfsr_error *error)
{
    /* There is room for the last step to run over, and for a load at the very end. */
    size_t bits = model->reg->bits.count;
    *anchor = (struct anchor){.pitch = round_up(bytes_for(2 * bits + WINDOW_BITS) + 8, 8)};
    if (!ALLOCATE(anchor->modulus, 1, error))
        return false;
    find_modulus(anchor->modulus, connection, bits);
    return nlfsr_buffer_init(&anchor->strings, model->signals.count * anchor->pitch / 8, error);
}

void nlfsr_anchor_free(struct anchor *anchor)
{
    free(anchor->modulus);
    nlfsr_buffer_free(&anchor->strings);
}

static uint8_t *string_of(const struct anchor *anchor, size_t signal)
{
    return (uint8_t *)anchor->strings.words + signal * anchor->pitch;
}

static void start_string(uint8_t *string, struct signal signal, const uint8_t *state)
{
    for (size_t done = 0; done < signal.length; done += PIECE_BITS) {
        size_t count = MIN(signal.length - done, PIECE_BITS);
        add_field(string, done, count, read_field(state, signal.lowest_bit + done, count, false));
    }
}

void nlfsr_anchor_record(struct anchor *anchor, const struct model *model, struct gear *gear,
                         const uint8_t *state)
{
    nlfsr_buffer_wipe(&anchor->strings);
    for (size_t s = 0; s < model->signals.count; s++)
        start_string(string_of(anchor, s), model->signals.at[s], state);

    nlfsr_gear_load(gear, model, state);
    for (size_t clocks = 0; clocks < model->reg->bits.count; clocks += gear->step) {
        nlfsr_engine_run(&gear->engine, &gear->history, 1, NULL, NULL);
        for (size_t s = 0; s < model->signals.count; s++)
            add_field(string_of(anchor, s), model->signals.at[s].length + clocks, gear->step,
                      nlfsr_gear_newest_values(gear, s));
    }
}

/* Adds up the pieces of a string that start at `first` plus each exponent of the remainder. */
static uint64_t add_pieces(const uint8_t *string, size_t first, const uint64_t *remainder,
                           size_t words)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < words; i++) {
        for (uint64_t terms = remainder[i]; terms != 0; terms &= terms - 1) {
            size_t at = first + 64 * i + (size_t)__builtin_ctzll(terms);
            sum ^= load_word(string + at / 8, 8) >> at % 8;
        }
    }
    return sum;
}

void nlfsr_anchor_jump(const struct anchor *anchor, const struct model *model, uint64_t bytes,
                       uint8_t *state)
{
    uint64_t remainder[MAX_POLYNOMIAL_WORDS];
    size_t words = words_for_degree(anchor->modulus->degree);
    nlfsr_power_of_x(remainder, anchor->modulus, bytes, log_up(8, 2));

    memset(state, 0, bytes_for(model->reg->bits.count));
    for (size_t s = 0; s < model->signals.count; s++) {
        struct signal signal = model->signals.at[s];
        for (size_t done = 0; done < signal.length; done += PIECE_BITS)
            add_field(state, signal.lowest_bit + done, MIN(signal.length - done, PIECE_BITS),
                      add_pieces(string_of(anchor, s), done, remainder, words));
    }
}
