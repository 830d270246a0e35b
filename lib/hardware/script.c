/* This file turns a set-up, or the ports of a design that has none, into feeds. As it goes,
 * `script->clocks` is the clock that it has reached. */
#include "hardware/script.h"

#include "hardware/loads.h"

/* Returns the first word whose clock at `position` is not before `clock`. */
static uint32_t first_word(const struct script *script, size_t clock, size_t position)
{
    return clock <= position ? 0 : (uint32_t)divide_up(clock - position, script->request->width);
}

/* A "row" is the W feeds of an input or a chain, and is known by the first of them. This XORs an
 * atom into a row for `count` clocks. */
static void add_for_clocks(struct script *script, size_t row, struct atom atom, size_t clock,
                           size_t count)
{
    size_t width = script->request->width;
    for (size_t i = 0; i < MIN(count, width); i++) {
        size_t position = (clock + i) % width;
        nlfsr_feed_add(&script->feeds, row + position, atom, first_word(script, clock, position),
                       first_word(script, clock + count, position));
    }
}

static void select_for_clock(struct script *script, size_t row, uint32_t bit, size_t clock)
{
    size_t width = script->request->width;
    nlfsr_feed_select(&script->feeds, row + clock % width, bit, script->phases.count - 1,
                      (uint32_t)(clock / width));
}

struct driving {
    struct script *script;
    size_t row;
};

static void drive_with_run(void *context, const struct run *run)
{
    const struct driving *driving = context;
    struct script *script = driving->script;
    size_t clock = script->clocks + run->span.to;
    if (run->source == STRING_ONE) {
        add_for_clocks(script, driving->row, (struct atom){.kind = ATOM_ONE}, clock,
                       run->span.count);
        return;
    }

    uint32_t first = port_bit(script->ports, PORT_PARAMETER, run->parameter, 0);
    if (run->span.step == 0) {
        struct atom held = {.kind = ATOM_HELD, .index = first + (uint32_t)run->span.from};
        add_for_clocks(script, driving->row, held, clock, run->span.count);
        return;
    }
    for (size_t i = 0; i < run->span.count && !script->feeds.failed; i++)
        select_for_clock(script, driving->row, first + (uint32_t)span_source(run->span, i),
                         clock + i);
}

static void add_clock_step(struct script *script, const struct setup_step *step)
{
    const struct setup *setup = &script->request->reg->setup;
    for (size_t i = 0; i < step->drive_count && !script->feeds.failed; i++) {
        const struct drive *drive = &setup->drives.at[step->first_drive + i];
        struct driving driving = {.script = script, .row = input_feed(script, drive->input, 0)};
        nlfsr_string_visit(&setup->strings, drive->string,
                           drive_span(setup, drive, 0, step->clocks),
                           &(struct run_visitor){.xor_run = drive_with_run, .context = &driving});
    }
    script->clocks += step->clocks;
}

/* An atom that every phase loads into a bit ends with a window that is always open. */
static bool add_parallel_load(struct script *script, const struct loads *loads)
{
    const nlfsr_register *reg = script->request->reg;
    const struct setup *setup = &reg->setup;
    size_t width = script->request->width;
    size_t overrun = round_up(script->clocks, width) - script->clocks;
    script->clocks += overrun;

    size_t step = loads->end;
    size_t end_clock = script->clocks;
    for (; step < setup->steps.count && setup->steps.at[step].kind == STEP_CLOCK; step++)
        end_clock += setup->steps.at[step].clocks;
    uint32_t word = first_word(script, script->clocks, 0);
    uint32_t end = step == setup->steps.count ? FOR_EVER : first_word(script, end_clock, 0);

    for (size_t bit = 0; bit < reg->bits.count; bit++) {
        for (size_t i = 0; i < loads->bits[bit].atoms.count; i++) {
            struct atom atom = nlfsr_loaded_atom(loads, bit, i);
            if (atom.kind == ATOM_STATE)
                atom.age = (uint32_t)overrun;
            nlfsr_feed_add(&script->feeds, parallel_feed(script, to_downward(reg, bit)), atom, word,
                           end);
        }
    }
    return word == 0 || PUSH(script->phases, word, script->feeds.error);
}

/* Finds a bit of the old state after its chain has shifted for some clocks. Once it has left the
 * chain, it is an earlier value of the chain's bit 0. */
static struct atom after_shifting(const nlfsr_register *downward, struct atom atom, size_t clocks)
{
    size_t steps = MIN(clocks, index_in_chain(downward, atom.index));
    atom.index -= (uint32_t)steps;
    atom.age = (uint32_t)(clocks - steps);
    return atom;
}

/* A chain that is shorter than the load takes its bits in the last of the clocks. */
static void add_serial_load(struct script *script, const struct loads *loads, size_t clocks)
{
    const nlfsr_register *reg = script->request->reg;
    const nlfsr_register *downward = as_downward(reg);
    add_for_clocks(script, shifting_feed(script, 0), (struct atom){.kind = ATOM_ONE},
                   script->clocks, clocks);

    for (size_t bit = 0; bit < reg->bits.count; bit++) {
        size_t row = serial_feed(script, reg->bits.at[bit].chain, 0);
        size_t elapsed = clocks - 1 - distance_to_top(downward, bit);
        size_t own_bit = from_downward(reg, bit);
        for (size_t i = 0; i < loads->bits[own_bit].atoms.count; i++) {
            struct atom atom = nlfsr_loaded_atom(loads, own_bit, i);
            if (atom.kind == ATOM_STATE)
                atom = after_shifting(downward, atom, elapsed);
            if (atom.kind == ATOM_HELD)
                select_for_clock(script, row, atom.index, script->clocks + elapsed);
            else
                add_for_clocks(script, row, atom, script->clocks + elapsed, 1);
        }
    }
    script->clocks += clocks;
}

/* Adds the loads from `*step` on, and moves that past them. */
static bool add_loads(struct script *script, size_t *step)
{
    const struct hardware_request *request = script->request;
    struct loads loads;
    bool ok = nlfsr_loads_init(&loads, request->reg, script->ports, *step, script->feeds.error);
    if (ok && request->is_serial) {
        /* The first load fills whole words, so that the positions of a word load together. */
        size_t clocks = longest_chain(request->reg);
        add_serial_load(script, &loads, *step == 0 ? round_up(clocks, request->width) : clocks);
    } else if (ok) {
        ok = add_parallel_load(script, &loads);
    }
    *step = loads.end;
    nlfsr_loads_free(&loads);
    return ok;
}

/* Even a set-up that begins with a clock needs a load first, to make the state zero. */
static bool add_setup(struct script *script)
{
    const struct setup *setup = &script->request->reg->setup;
    size_t step = 0;
    do {
        if (!add_loads(script, &step))
            return false;
        for (; step < setup->steps.count && setup->steps.at[step].kind == STEP_CLOCK; step++)
            add_clock_step(script, &setup->steps.at[step]);
    } while (step < setup->steps.count && !script->feeds.failed);
    return true;
}

/* Bit 0 of a port belongs to the first clock after the set-up, which need not be at position 0. The
 * port's higher bits then belong to the next word. */
static void add_port(struct script *script, size_t row, enum port_role role, size_t index)
{
    size_t width = script->request->width;
    for (size_t bit = 0; bit < width; bit++) {
        size_t clock = script->clocks + bit;
        struct atom atom = {.kind = ATOM_PORT,
                            .index = port_bit(script->ports, role, index, bit),
                            .age = (uint32_t)(clock / width - script->clocks / width)};
        nlfsr_feed_add(&script->feeds, row + clock % width, atom, (uint32_t)(clock / width),
                       FOR_EVER);
    }
}

static void add_loading_ports(struct script *script)
{
    const nlfsr_register *reg = script->request->reg;
    if (!script->request->is_serial) {
        for (size_t bit = 0; bit < reg->bits.count; bit++) {
            struct atom held = {.kind = ATOM_HELD,
                                .index = port_bit(script->ports, PORT_LOAD_STATE, 0, bit)};
            nlfsr_feed_add(&script->feeds, parallel_feed(script, to_downward(reg, bit)), held, 0,
                           FOR_EVER);
        }
        return;
    }

    for (size_t c = 0; c < reg->chains.count; c++)
        add_port(script, serial_feed(script, c, 0), PORT_LOAD_CHAIN, c);
    struct atom load = {.kind = ATOM_PORT, .index = port_bit(script->ports, PORT_LOAD, 0, 0)};
    for (size_t position = 0; position < script->request->width; position++)
        nlfsr_feed_add(&script->feeds, shifting_feed(script, position), load, 0, FOR_EVER);
}

/* One turn of a selector has room for the longest parameter. */
static size_t selector_period(const struct hardware_request *request)
{
    const struct setup *setup = &request->reg->setup;
    size_t longest = 1;
    for (size_t i = 0; i < setup->parameters.count; i++)
        longest = MAX(longest, setup->parameters.at[i].length);
    return (size_t)1 << log_up(divide_up(longest, request->width), 2);
}

/* Many tables have an entry for each signal and position, and are bounded before they are made. */
static bool check_signals(const struct hardware_request *request, nlfsr_error *error)
{
    const nlfsr_register *reg = as_downward(request->reg);
    size_t signals = reg->inputs.count;
    for (size_t function = 0; function < function_count(reg); function++)
        if (is_computed(reg, function))
            signals++;
    if (request->width * signals > MAX_NETWORK_SIZE)
        return FAIL(error, NLFSR_ERROR_LIMIT,
                    "a word would have over %d computed bits, inputs and outputs",
                    MAX_NETWORK_SIZE);
    return true;
}

bool nlfsr_script_init(struct script *script, const struct hardware_request *request,
                       const struct ports *ports, nlfsr_error *error)
{
    const nlfsr_register *reg = request->reg;
    *script = (struct script){.request = request, .ports = ports};
    size_t count = parallel_feed(script, reg->bits.count);
    if (!check_signals(request, error) ||
        !nlfsr_feeds_init(&script->feeds, count, selector_period(request), error) ||
        !PUSH(script->phases, 0, error))
        return false;

    if (!request->is_core)
        add_loading_ports(script);
    else if (!add_setup(script))
        return false;
    for (size_t i = 0; request->has_inputs && i < reg->inputs.count; i++)
        add_port(script, input_feed(script, i, 0), PORT_INPUT, i);
    return nlfsr_feeds_finish(&script->feeds);
}

void nlfsr_script_free(struct script *script)
{
    nlfsr_feeds_free(&script->feeds);
    free(script->phases.at);
}
