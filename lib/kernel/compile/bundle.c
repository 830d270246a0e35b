/* Finding the signals that can be bundled, and rewriting a circuit for their bundles.
 *
 * A "run" is a stretch of signals, each of which takes the value of the one before if a condition
 * is 1, and otherwise keeps its own. All have the same condition. A run is dealt out to its bundles
 * in turn, so that ten signals lie like this:
 *
 *     word       3  2  1  0
 *     bundle 0   0  3  6  9
 *     bundle 1   1  4  7  -
 *     bundle 2   2  5  8  -
 *
 * Each bundle then takes the whole of the bundle before. Only the first needs words to be moved: it
 * takes the last bundle moved down by a word, with the signal before the run coming in at the top.
 *
 * Any other signal is word 0 of a bundle of its own, and every other gate works on word 0. */
#include "kernel/compile/bundle.h"

#include "circuit/ternary.h"
#include "kernel/compile/multiplexer.h"

enum {
    /* These are immediates of GATE_PERMUTE. */
    SPREAD_WORD_0 = 0x00,
    ROTATE_DOWN = 0x39,
    /* Fewer signals would not repay the words that are moved. */
    MIN_RUN = 4
};

/* Moving words is slower than logic, so bundling must save this factor in gates. */
static const double least_gain = 1.4;

/* The gate is ABSENT for a signal that is in no run. */
struct condition {
    uint32_t gate;
    bool negated;
};

/* Signals that share some bundles: a run, or else a single signal. */
struct stretch {
    size_t first, length, first_bundle, bundle_count;
    struct condition condition;
};

struct bundler {
    struct bundling *bundling;
    const struct circuit *circuit;
    size_t signal_count;
    const struct operations *operations;
    ARRAY(struct stretch) stretches;
    uint32_t *rewritten; /* For each old gate, a new one that has its value in word 0. */
};

static bool is_tap_of(const struct circuit *circuit, uint32_t index, size_t signal)
{
    const struct gate *gate = gate_at(circuit, index);
    return gate->kind == GATE_TAP && gate->source == signal;
}

/* A ternary gate may have its inputs in any order. */
static struct condition ternary_condition(const struct circuit *circuit, size_t signal)
{
    const struct gate *gate = root_gate(circuit, signal);
    unsigned own = 0;
    unsigned before = 0;
    unsigned other = 0;
    uint32_t condition = ABSENT;
    for (size_t i = 0; i < MAX_ARITY; i++) {
        unsigned rows = argument_table(MAX_ARITY - 1 - i) & 0xff;
        if (is_tap_of(circuit, gate->in[i], signal)) {
            own = rows;
        } else if (is_tap_of(circuit, gate->in[i], signal - 1)) {
            before = rows;
        } else {
            other = rows;
            condition = gate->in[i];
        }
    }

    bool negated = gate->immediate == ((other & own) | (~other & before));
    bool selects = negated || gate->immediate == ((other & before) | (~other & own));
    return (struct condition){.gate = own && before && selects ? condition : ABSENT,
                              .negated = negated};
}

static struct condition binary_condition(const struct circuit *circuit, size_t signal)
{
    struct multiplexer multiplexer;
    if (!nlfsr_match_multiplexer(&multiplexer, circuit, signal) || multiplexer.taken != signal - 1)
        return (struct condition){.gate = ABSENT};
    return (struct condition){.gate = multiplexer.enable, .negated = multiplexer.negated};
}

static struct condition condition_of(const struct circuit *circuit, size_t signal)
{
    if (signal == 0)
        return (struct condition){.gate = ABSENT};
    if (root_gate(circuit, signal)->kind == GATE_TERNARY)
        return ternary_condition(circuit, signal);
    return binary_condition(circuit, signal);
}

static struct stretch stretch_from(const struct bundler *bundler, size_t first)
{
    struct condition condition = condition_of(bundler->circuit, first);
    size_t length = 1;
    while (condition.gate != ABSENT && first + length < bundler->signal_count) {
        struct condition next = condition_of(bundler->circuit, first + length);
        if (next.gate != condition.gate || next.negated != condition.negated)
            break;
        length++;
    }
    if (length < MIN_RUN) {
        length = 1;
        condition.gate = ABSENT;
    }
    return (struct stretch){.first = first,
                            .length = length,
                            .first_bundle = bundler->bundling->bundle_count,
                            .bundle_count = divide_up(length, BUNDLE_WORDS),
                            .condition = condition};
}

static bool deal_out_signals(struct bundler *bundler)
{
    struct bundling *bundling = bundler->bundling;
    for (size_t first = 0; first < bundler->signal_count;) {
        struct stretch stretch = stretch_from(bundler, first);
        if (!PUSH(bundler->stretches, stretch, bundler->circuit->error))
            return false;
        for (size_t i = 0; i < stretch.length; i++) {
            size_t bundle = stretch.first_bundle + i % stretch.bundle_count;
            size_t word = stretch.length == 1 ? 0 : BUNDLE_WORDS - 1 - i / stretch.bundle_count;
            bundling->words[first + i] = (uint32_t)(BUNDLE_WORDS * bundle + word);
        }
        bundling->bundle_count += stretch.bundle_count;
        first += stretch.length;
    }
    return true;
}

static uint32_t add_bundle(struct circuit *bundled, size_t bundle)
{
    struct gate tap = {.kind = GATE_TAP, .source = (uint32_t)bundle, .distance = 1};
    return nlfsr_circuit_add(bundled, tap);
}

static uint32_t add_permutation(struct circuit *bundled, uint32_t value, unsigned immediate)
{
    struct gate gate = {.kind = GATE_PERMUTE, .immediate = (uint16_t)immediate, .in = {value}};
    return nlfsr_circuit_add(bundled, gate);
}

static uint32_t add_tap(struct bundling *bundling, size_t signal)
{
    uint32_t bundle = add_bundle(&bundling->circuit, bundling->words[signal] / BUNDLE_WORDS);
    unsigned word = bundling->words[signal] % BUNDLE_WORDS;
    return word == 0 ? bundle : add_permutation(&bundling->circuit, bundle, word);
}

static uint32_t rewrite_gate(const struct bundler *bundler, struct gate gate)
{
    if (gate.kind == GATE_TAP)
        return add_tap(bundler->bundling, gate.source);
    for (size_t i = 0; i < gate_arity(&gate); i++)
        gate.in[i] = bundler->rewritten[gate.in[i]];
    return nlfsr_circuit_add(&bundler->bundling->circuit, gate);
}

/* What the first bundle of a run takes. */
static uint32_t add_moved_words(const struct bundler *bundler, const struct stretch *run)
{
    struct circuit *bundled = &bundler->bundling->circuit;
    uint32_t last = add_bundle(bundled, run->first_bundle + run->bundle_count - 1);
    uint32_t incoming = add_tap(bundler->bundling, run->first - 1);
    if (bundler->operations->align)
        return nlfsr_circuit_add(
            bundled, (struct gate){.kind = GATE_ALIGN, .immediate = 1, .in = {incoming, last}});

    struct gate insertion = {.kind = GATE_INSERT, .immediate = 1, .in = {last, incoming}};
    return add_permutation(bundled, nlfsr_circuit_add(bundled, insertion), ROTATE_DOWN);
}

static void add_run(const struct bundler *bundler, const struct stretch *run)
{
    struct circuit *bundled = &bundler->bundling->circuit;
    uint32_t condition =
        add_permutation(bundled, bundler->rewritten[run->condition.gate], SPREAD_WORD_0);
    if (run->condition.negated)
        condition = nlfsr_circuit_not(bundled, condition);

    uint32_t before = add_moved_words(bundler, run);
    for (size_t bundle = run->first_bundle; bundle < run->first_bundle + run->bundle_count;
         bundle++) {
        uint32_t own = add_bundle(bundled, bundle);
        if (bundler->operations->ternary == TERNARY_ANY)
            bundled->roots[bundle] =
                nlfsr_circuit_ternary(bundled, TABLE_SELECT, (uint32_t[]){condition, before, own});
        else
            bundled->roots[bundle] = nlfsr_circuit_select(bundled, condition, before, own);
        before = own;
    }
}

/* The old multiplexers of the runs are rewritten too, and are left unused. */
static bool rewrite_circuit(struct bundler *bundler)
{
    const struct circuit *circuit = bundler->circuit;
    struct circuit *bundled = &bundler->bundling->circuit;
    size_t bundle_count = bundler->bundling->bundle_count;
    size_t output_count = circuit->root_count - bundler->signal_count;
    if (!nlfsr_circuit_init(bundled, bundle_count + output_count, circuit->error))
        return false;

    for (uint32_t index = 0; index < circuit->gates.count; index++)
        bundler->rewritten[index] = rewrite_gate(bundler, *gate_at(circuit, index));
    for (size_t i = 0; i < bundler->stretches.count; i++) {
        const struct stretch *stretch = &bundler->stretches.at[i];
        if (stretch->condition.gate != ABSENT)
            add_run(bundler, stretch);
        else
            bundled->roots[stretch->first_bundle] =
                bundler->rewritten[circuit->roots[stretch->first]];
    }
    for (size_t o = 0; o < output_count; o++)
        bundled->roots[bundle_count + o] =
            bundler->rewritten[circuit->roots[bundler->signal_count + o]];
    return !bundled->failed;
}

bool nlfsr_bundle(struct bundling *bundling, const struct circuit *circuit, size_t signal_count,
                  const struct operations *operations)
{
    *bundling = (struct bundling){0};
    struct bundler bundler = {.bundling = bundling,
                              .circuit = circuit,
                              .signal_count = signal_count,
                              .operations = operations};
    struct circuit_size before;
    struct circuit_size after;
    bool ok = ALLOCATE(bundling->words, signal_count, circuit->error) &&
              ALLOCATE(bundler.rewritten, circuit->gates.count, circuit->error) &&
              deal_out_signals(&bundler) && rewrite_circuit(&bundler) &&
              nlfsr_circuit_measure(&before, circuit) &&
              nlfsr_circuit_measure(&after, &bundling->circuit);
    free(bundler.stretches.at);
    free(bundler.rewritten);

    if (ok && least_gain * (double)after.gates > (double)before.gates)
        nlfsr_bundling_free(bundling);
    return ok;
}

void nlfsr_bundling_free(struct bundling *bundling)
{
    nlfsr_circuit_free(&bundling->circuit);
    free(bundling->words);
    *bundling = (struct bundling){0};
}
