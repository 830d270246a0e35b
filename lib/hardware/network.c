/* This file unrolls a register's gates over the positions of a word.
 *
 * A tap reaches back a number of clocks. If that leads out of the word, it is a cell of a line.
 * Otherwise it is the gate that an earlier position has just made, and the logic gets deeper.
 *
 * A linear register is spared that. Each of its values is kept as the list of what it is the XOR
 * of, and a tap within the word brings in its list. The terms that cancel are dropped, and the rest
 * make one balanced tree. So at any width, no sum is longer than the state and the inputs. */
#include "hardware/network.h"

#include "base/sort.h"
#include "gates/gates.h"
#include "hardware/near_taps.h"

/* A value is its `gate`. While that is ABSENT, it is the XOR of the gates in `terms`. */
struct value {
    uint32_t gate;
    ARRAY(uint32_t) terms;
};

/* With serial loading, a line has three values in a word: one if the register runs, one if it only
 * shifts, and the choice between those two. Where the whole word does the one or the other, a tap
 * within it can pass by the choice, so that loading adds only one gate to any path. */
enum view { CHOSEN, RUNNING, SHIFTED, VIEWS };

struct unroller {
    struct network *network;
    const struct script *script;
    const nlfsr_register *reg; /* as_downward() */
    size_t width;

    ARRAY(size_t) functions; /* the heads, then the outputs */
    size_t head_count;
    struct gate *leaves;  /* for each variable; a bit's has its head's index, and its distance */
    struct circuit clock; /* the gates of one clock, whose roots are the functions */
    uint32_t *uses;       /* for each of those gates */
    uint32_t *copies;     /* for each of those gates, its copy at the present position */

    bool is_linear;
    bool loads_whole_words;
    size_t terms;                /* in all lists so far */
    struct value *values[VIEWS]; /* for each line */
    nlfsr_error *error;
};

static bool list_heads(struct unroller *unroller)
{
    const nlfsr_register *reg = unroller->reg;
    if (!ALLOCATE(unroller->leaves, variable_count(reg), unroller->error))
        return false;

    size_t lowest = 0;
    for (size_t function = 0; function < function_count(reg); function++) {
        if (!is_computed(reg, function))
            continue;
        if (!PUSH(unroller->functions, function, unroller->error))
            return false;
        if (function >= reg->bits.count)
            continue;
        for (; lowest <= function; lowest++)
            unroller->leaves[lowest] = (struct gate){.kind = GATE_TAP,
                                                     .source = (uint32_t)unroller->head_count,
                                                     .distance = (uint32_t)(function - lowest + 1)};
        unroller->head_count++;
    }
    for (uint32_t i = 0; i < reg->inputs.count; i++)
        unroller->leaves[reg->bits.count + i] =
            (struct gate){.kind = GATE_INPUT, .source = i, .distance = FAR_AWAY};
    return true;
}

static bool make_clock(struct unroller *unroller)
{
    struct gate_request request = {.reg = unroller->reg,
                                   .functions = unroller->functions.at,
                                   .function_count = unroller->functions.count,
                                   .leaves = unroller->leaves,
                                   .shallow = true};
    if (!nlfsr_gates_make(&unroller->clock, &request, unroller->error))
        return false;

    const struct hardware_request *hardware = unroller->network->request;
    struct gate taps[MAX_NEAR_TAPS];
    for (size_t i = 0; i < hardware->near_tap_count; i++)
        taps[i] = unroller->leaves[hardware->near_taps[i]];
    if (hardware->near_tap_count > 0 &&
        !nlfsr_put_near_taps_last(&unroller->clock, taps, hardware->near_tap_count))
        return false;

    unroller->uses = nlfsr_circuit_count_uses(&unroller->clock);
    return unroller->uses &&
           ALLOCATE(unroller->copies, unroller->clock.gates.count, unroller->error);
}

/* Lists are worth their cost only where the word is longer than the nearest tap. */
static bool wants_lists(const struct unroller *unroller)
{
    for (size_t i = 0; i < unroller->functions.count; i++)
        if (nlfsr_anf_degree(function_at(unroller->reg, unroller->functions.at[i])) > 1)
            return false;
    return unroller->width > nearest_tap(&unroller->clock, unroller->clock.root_count);
}

static bool make_lines(struct unroller *unroller)
{
    struct network *network = unroller->network;
    size_t width = unroller->width;
    size_t lowest = 0;
    for (size_t i = 0; i < unroller->head_count; i++) {
        size_t head = unroller->functions.at[i];
        size_t history = head + 1 - lowest;
        lowest = head + 1;
        for (uint32_t position = 0; position < width; position++) {
            struct line line = {.head = (uint32_t)head,
                                .position = position,
                                .length = (uint32_t)((history + position) / width),
                                .value = ABSENT};
            if (!PUSH(network->lines, line, unroller->error))
                return false;
        }
    }
    for (enum view view = CHOSEN; view < VIEWS; view++)
        if (!ALLOCATE(unroller->values[view], network->lines.count, unroller->error))
            return false;
    return true;
}

/* A list gets gates only when something reads it as a whole. */
static uint32_t gate_of(struct unroller *unroller, struct value *value)
{
    if (value->gate == ABSENT)
        value->gate = balanced_tree(&unroller->network->circuit, GATE_XOR, value->terms.at,
                                    value->terms.count);
    return value->gate;
}

/* Returns the value that a tap reads if it lies within the word, and otherwise NULL. */
static struct value *value_within(const struct unroller *unroller, struct gate tap, size_t position,
                                  enum view view)
{
    if (tap.distance > position)
        return NULL;
    bool is_serial = unroller->network->request->is_serial;
    if (!is_serial)
        view = RUNNING;
    else if (!unroller->loads_whole_words)
        view = CHOSEN;
    return &unroller->values[view][tap.source * unroller->width + position - tap.distance];
}

static uint32_t tap_gate(struct unroller *unroller, struct gate tap, size_t position,
                         enum view view)
{
    struct value *value = value_within(unroller, tap, position, view);
    if (value)
        return gate_of(unroller, value);

    size_t width = unroller->width;
    VERIFY(position < width);
    size_t words = divide_up(tap.distance - position, width);
    size_t line = tap.source * width + words * width + position - tap.distance;
    return nlfsr_circuit_add(
        &unroller->network->circuit,
        (struct gate){.kind = GATE_TAP, .source = (uint32_t)line, .distance = (uint32_t)words});
}

static uint32_t source_gate(struct unroller *unroller, enum source_kind kind, uint32_t index,
                            uint32_t age)
{
    struct gate source = {
        .kind = GATE_INPUT, .immediate = (uint16_t)kind, .source = index, .distance = age};
    return nlfsr_circuit_add(&unroller->network->circuit, source);
}

static uint32_t atom_gate(struct unroller *unroller, struct atom atom, size_t position)
{
    switch (atom.kind) {
    case ATOM_ONE:
        return ONE_GATE;
    case ATOM_HELD:
        return source_gate(unroller, SOURCE_HELD, atom.index, 0);
    case ATOM_PORT:
        return source_gate(unroller, SOURCE_PORT, atom.index, atom.age);
    case ATOM_SELECTOR:
        return source_gate(unroller, SOURCE_SELECTOR, atom.index, 0);
    default: {
        struct gate tap = unroller->leaves[atom.index];
        tap.distance += atom.age;
        return tap_gate(unroller, tap, position, CHOSEN);
    }
    }
}

static uint32_t feed_gate(struct unroller *unroller, size_t feed, size_t position)
{
    const struct feeds *feeds = &unroller->script->feeds;
    struct circuit *circuit = &unroller->network->circuit;
    uint32_t sum = ZERO_GATE;
    for (uint32_t i = feeds->first_part[feed]; i != ABSENT; i = feeds->parts.at[i].next) {
        const struct part *part = &feeds->parts.at[i];
        uint32_t is_open = ZERO_GATE;
        if (part->window.edges.count > 0)
            is_open = source_gate(unroller, SOURCE_WINDOW, part->window_index, 0);
        if (part->window.begins_open)
            is_open = nlfsr_circuit_not(circuit, is_open);
        uint32_t gate =
            nlfsr_circuit_and(circuit, is_open, atom_gate(unroller, part->atom, position));
        sum = nlfsr_circuit_xor(circuit, sum, gate);
    }
    return sum;
}

static uint32_t leaf_gate(struct unroller *unroller, struct gate leaf, size_t position)
{
    if (leaf.kind == GATE_TAP)
        return tap_gate(unroller, leaf, position, RUNNING);
    if (leaf.kind == GATE_INPUT)
        return feed_gate(unroller, input_feed(unroller->script, leaf.source, position), position);
    return leaf.kind == GATE_ONE ? ONE_GATE : ZERO_GATE;
}

static void copy_clock(struct unroller *unroller, size_t position)
{
    uint32_t *copies = unroller->copies;
    for (uint32_t index = 0; index < unroller->clock.gates.count; index++) {
        const struct gate *gate = gate_at(&unroller->clock, index);
        if (unroller->uses[index] == 0)
            continue;
        if (is_leaf(gate))
            copies[index] = leaf_gate(unroller, *gate, position);
        else
            copies[index] = apply_gate(&unroller->network->circuit, gate->kind, copies[gate->in[0]],
                                       copies[gate->in[1]]);
    }
}

static bool add_to_list(struct unroller *unroller, struct value *sum, struct term term,
                        size_t position)
{
    if (term.degree == 0)
        return PUSH(sum->terms, ONE_GATE, unroller->error);

    struct gate leaf = unroller->leaves[term.vars[0]];
    const struct value *earlier =
        leaf.kind == GATE_TAP ? value_within(unroller, leaf, position, RUNNING) : NULL;
    if (!earlier || earlier->terms.count == 0)
        return PUSH(sum->terms, leaf_gate(unroller, leaf, position), unroller->error);
    for (size_t i = 0; i < earlier->terms.count; i++)
        if (!PUSH(sum->terms, earlier->terms.at[i], unroller->error))
            return false;
    return true;
}

/* Sets `value`, which is all zero, to that of a function at this position. */
static bool evaluate(struct unroller *unroller, struct value *value, size_t index, size_t position)
{
    if (!unroller->is_linear) {
        value->gate = unroller->copies[unroller->clock.roots[index]];
        return true;
    }

    if (!RESERVE(value->terms, 1, unroller->error))
        return false;
    value->gate = ABSENT;
    FOR_EACH_TERM (term, anf_terms(function_at(unroller->reg, unroller->functions.at[index])))
        if (!add_to_list(unroller, value, term, position))
            return false;
    unroller->terms += value->terms.count;
    value->terms.count = nlfsr_sort_cancel(value->terms.at, value->terms.count);
    if (value->terms.count == 0)
        value->gate = ZERO_GATE;
    return true;
}

static void shift_head(struct unroller *unroller, size_t index, size_t position)
{
    const nlfsr_register *reg = unroller->reg;
    size_t head = unroller->functions.at[index];
    struct value *shifted = &unroller->values[SHIFTED][index * unroller->width + position];
    if (is_top(reg, head))
        shifted->gate = feed_gate(
            unroller, serial_feed(unroller->script, reg->bits.at[head].chain, position), position);
    else
        shifted->gate = tap_gate(unroller, unroller->leaves[head + 1], position, SHIFTED);
}

static uint32_t chosen_gate(struct unroller *unroller, size_t line)
{
    uint32_t running = gate_of(unroller, &unroller->values[RUNNING][line]);
    if (!unroller->network->request->is_serial)
        return running;
    size_t position = unroller->network->lines.at[line].position;
    uint32_t shifting = feed_gate(unroller, shifting_feed(unroller->script, position), position);
    return choose(&unroller->network->circuit, shifting, unroller->values[SHIFTED][line].gate,
                  running);
}

static bool unroll_position(struct unroller *unroller, size_t position)
{
    struct network *network = unroller->network;
    if (!unroller->is_linear)
        copy_clock(unroller, position);

    for (size_t i = 0; i < unroller->head_count; i++) {
        size_t line = i * unroller->width + position;
        if (!evaluate(unroller, &unroller->values[RUNNING][line], i, position))
            return false;
        if (!network->request->is_serial)
            continue;
        shift_head(unroller, i, position);
        if (!unroller->loads_whole_words)
            unroller->values[CHOSEN][line].gate = chosen_gate(unroller, line);
    }

    for (size_t i = unroller->head_count; i < unroller->functions.count; i++) {
        struct value output = {0};
        bool ok = evaluate(unroller, &output, i, position);
        size_t index = (i - unroller->head_count) * unroller->width + position;
        if (ok)
            network->outputs.at[index] = gate_of(unroller, &output);
        free(output.terms.at);
        if (!ok)
            return false;
    }
    return true;
}

/* A later load, which may read the state, begins at whatever position the set-up has reached. */
static bool loads_whole_words(const struct hardware_request *request)
{
    const struct setup *setup = &request->reg->setup;
    for (size_t i = 1; request->is_core && i < setup->steps.count; i++)
        if (setup->steps.at[i].kind == STEP_LOAD && setup->steps.at[i - 1].kind == STEP_CLOCK)
            return false;
    return true;
}

static bool add_state_and_loads(struct unroller *unroller)
{
    struct network *network = unroller->network;
    const nlfsr_register *reg = network->request->reg;
    bool has_state = has_port(unroller->script->ports, PORT_STATE);
    for (size_t bit = 0; has_state && bit < reg->bits.count; bit++) {
        uint32_t gate = tap_gate(unroller, unroller->leaves[to_downward(reg, bit)], 0, CHOSEN);
        if (!PUSH(network->outputs, gate, unroller->error))
            return false;
    }
    for (size_t bit = 0; !network->request->is_serial && bit < reg->bits.count; bit++) {
        uint32_t gate = feed_gate(unroller, parallel_feed(unroller->script, bit), 0);
        if (!PUSH(network->loads, gate, unroller->error))
            return false;
    }
    return true;
}

static bool check_network_size(const struct unroller *unroller)
{
    if (unroller->network->circuit.gates.count + unroller->terms / 8 > MAX_NETWORK_SIZE)
        return FAIL(unroller->error, NLFSR_ERROR_LIMIT, "the design would have over %d gates",
                    MAX_NETWORK_SIZE);
    return !unroller->network->circuit.failed;
}

/* A line is wanted if it holds bits of the state, or if a load reads it further back than that. */
static bool finish_lines(struct unroller *unroller)
{
    struct network *network = unroller->network;
    for (size_t line = 0; line < network->lines.count; line++) {
        if (network->lines.at[line].length > 0 || !unroller->loads_whole_words)
            network->lines.at[line].value = chosen_gate(unroller, line);
        if (!check_network_size(unroller))
            return false;
    }
    return true;
}

static bool unroll(struct unroller *unroller)
{
    struct network *network = unroller->network;
    size_t outputs = unroller->reg->outputs.count * unroller->width;
    if (!nlfsr_circuit_init(&network->circuit, 0, unroller->error) || !list_heads(unroller) ||
        !make_clock(unroller) || !make_lines(unroller) ||
        !RESERVE(network->outputs, outputs, unroller->error))
        return false;
    network->outputs.count = outputs;
    unroller->is_linear = wants_lists(unroller);
    unroller->loads_whole_words = loads_whole_words(network->request);

    for (size_t position = 0; position < unroller->width; position++)
        if (!unroll_position(unroller, position) || !check_network_size(unroller))
            return false;
    return add_state_and_loads(unroller) && finish_lines(unroller);
}

bool nlfsr_network_init(struct network *network, const struct script *script, nlfsr_error *error)
{
    *network = (struct network){.request = script->request};
    struct unroller unroller = {.network = network,
                                .script = script,
                                .reg = as_downward(script->request->reg),
                                .width = script->request->width,
                                .error = error};
    bool ok = unroll(&unroller);

    for (enum view view = CHOSEN; view < VIEWS; view++) {
        for (size_t line = 0; unroller.values[view] && line < network->lines.count; line++)
            free(unroller.values[view][line].terms.at);
        free(unroller.values[view]);
    }
    free(unroller.functions.at);
    free(unroller.leaves);
    nlfsr_circuit_free(&unroller.clock);
    free(unroller.uses);
    free(unroller.copies);
    return ok;
}

void nlfsr_network_free(struct network *network)
{
    nlfsr_circuit_free(&network->circuit);
    free(network->lines.at);
    free(network->outputs.at);
    free(network->loads.at);
}
