/* Making a gear, and converting between a state and the windows of its history. */
#include "kernel/run/stream_gear.h"

#include "kernel/compile/braid.h"
#include "kernel/compile/window.h"
#include "kernel/run/fields.h"

static bool build_engine(struct gear *gear, const struct logic *wide, size_t cell_words,
                         const struct backend *backend, const struct target *target,
                         nlfsr_error *error)
{
    struct row_layout layout = {.cell_words = cell_words, .stride = 1};
    if (!nlfsr_engine_init(&gear->engine, wide, layout, backend, target, error) ||
        !nlfsr_buffer_init(&gear->history_cells, gear->engine.history_words, error))
        return false;
    gear->history.cells = gear->history_cells.words;
    return true;
}

bool nlfsr_gear_init(struct gear *gear, const struct logic *wide, size_t step,
                     const struct backend *backend, const struct target *target, nlfsr_error *error)
{
    *gear = (struct gear){.step = step};
    return build_engine(gear, wide, 1, backend, target, error);
}

bool nlfsr_gear_init_braid(struct gear *gear, const struct logic *braid,
                           const struct backend *backend, nlfsr_error *error)
{
    struct target target = *backend->stream_target;
    target.costs.loop_instructions *= FULL_STEP_LENGTHENING;

    *gear = (struct gear){.step = WINDOW_BITS};
    return build_engine(gear, braid, BRAID_WORDS, backend, &target, error);
}

void nlfsr_gear_free(struct gear *gear)
{
    nlfsr_engine_free(&gear->engine);
    nlfsr_buffer_free(&gear->history_cells);
    *gear = (struct gear){0};
}

/* The window that was made `age` steps ago. In a braid, `s` is the number of a word. */
static uint64_t *window_at(const struct gear *gear, size_t s, size_t age)
{
    if (is_braided(gear))
        return engine_cell(&gear->engine, &gear->history, 0, age) + s;
    return engine_cell(&gear->engine, &gear->history, s, age);
}

/* The 64 bits of a state from any bit on. */
static uint64_t word_from(const uint8_t *state, size_t bit)
{
    uint64_t ninth_byte = state[bit / 8 + 8];
    return load_word(state + bit / 8, 8) >> bit % 8 | ninth_byte << 1 << (63 - bit % 8);
}

/* Makes the windows that a signal would have, had its bits been shifted in a step at a time. The
 * oldest step may be only part of one. */
static void load_signal(struct gear *gear, size_t s, struct signal signal, const uint8_t *state)
{
    size_t step = gear->step;
    size_t steps = divide_up(signal.length, step);
    uint64_t *windows = window_at(gear, s, steps);

    /* A step of one clock has a window for every bit, so it is worth a loop of its own. */
    if (step == 1) {
        for (size_t i = 0; i < signal.length; i++)
            windows[i] = get_bit(state, signal.lowest_bit + i);
        return;
    }

    uint64_t window = 0;
    size_t loaded = 0;
    for (size_t i = 0; i < steps; i++) {
        size_t count = signal.length - loaded - (steps - 1 - i) * step;
        uint64_t values = word_from(state, signal.lowest_bit + loaded);
        if (count == WINDOW_BITS)
            window = values;
        else
            window = window >> count | values << (WINDOW_BITS - count);
        windows[i * gear->engine.cell_words] = window;
        loaded += count;
    }
}

/* Gives each of a braid's further words the windows of its signal. */
static void repeat_signals(struct gear *gear, size_t signal_count)
{
    size_t words = braid_words_used(signal_count);
    for (size_t age = 1; age <= gear->engine.lengths[0]; age++) {
        uint64_t *windows = window_at(gear, 0, age);
        for (size_t word = signal_count; word < words; word++)
            windows[word] = windows[word - signal_count];
    }
}

void nlfsr_gear_load(struct gear *gear, const struct model *model, const uint8_t *state)
{
    gear->history.position = 0;
    gear->phase = 0;
    for (size_t s = 0; s < model->signals.count; s++)
        load_signal(gear, s, model->signals.at[s], state);
    if (is_braided(gear))
        repeat_signals(gear, model->signals.count);
}

/* Adds a signal's bits to a state in which they are zero, from the newest down. */
static void save_signal(const struct gear *gear, size_t s, struct signal signal, uint8_t *state)
{
    size_t left = signal.length;

    /* Of the unfinished step's values, only the first `phase` have been reached. */
    if (gear->phase > 0) {
        uint64_t window = *window_at(gear, s, 0);
        size_t end = WINDOW_BITS - gear->step + gear->phase;
        size_t count = MIN(left, gear->phase);
        left -= count;
        add_field(state, signal.lowest_bit + left, count, window >> (end - count));
    }

    /* Windows overlap, so one of them gives the values of several steps. */
    size_t bits = window_bits(gear->step);
    size_t steps_in_window = bits / gear->step;
    for (size_t age = 1; left > 0; age += steps_in_window) {
        uint64_t window = *window_at(gear, s, age);
        size_t count = MIN(left, steps_in_window * gear->step);
        left -= count;
        add_field(state, signal.lowest_bit + left, count, window >> (bits - count));
    }
}

void nlfsr_gear_save(const struct gear *gear, const struct model *model, uint8_t *state)
{
    memset(state, 0, bytes_for(model->reg->bits.count));
    for (size_t s = 0; s < model->signals.count; s++)
        save_signal(gear, s, model->signals.at[s], state);
}

uint64_t nlfsr_gear_newest_values(const struct gear *gear, size_t signal)
{
    return *window_at(gear, signal, 1) >> (window_bits(gear->step) - gear->step);
}
