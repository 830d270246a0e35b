/* This file compares two registers by partition refinement, as in Moore's algorithm for automata.
 *
 * Two states "match" if they give the same outputs for every sequence of inputs. We put the states
 * of both registers into one class, and then split classes without ever parting two states that
 * match. The first splits are by the outputs, under each value of the inputs. After that, each
 * round splits by the class of the successor, under each value of the inputs.
 *
 * If a class ever holds states of one register only, those states have no match in the other, and
 * the registers are not equivalent. If a round splits nothing, no later one would, so the states of
 * each class all match. Every class then has states of both registers, which are equivalent.
 *
 * A round normally looks one clock further ahead than the last. Without inputs a state has only one
 * successor, so the table of successors can be composed with itself after each round. Each round
 * then looks twice as far ahead as the last, and there are few of them. */
#include "analysis/partition.h"

#include "base/hash.h"

#include <nlfsr/batch.h>

enum {
    LANES = 512, /* as many as the widest vector holds */
    WORDS = LANES / 64,
    OUTPUTS_AT_ONCE = 32 /* as many as an entry of the table holds */
};

/* The states of both registers are numbered together, with those of register 0 first.
 *
 * Invariant: the classes are numbered from 0 up to `class_count`, and two states that match are in
 * the same one. */
struct partition {
    const nlfsr_register *const *regs;
    size_t first_state[2]; /* the number that each register's state 0 has */
    size_t state_count;
    size_t input_values; /* 2 to the number of inputs */

    uint32_t *classes; /* the class of each state */
    size_t class_count;

    /* For each value of the inputs, a row with an entry for each state: see struct contents. */
    uint32_t *table;
    uint32_t *scratch; /* a number for each state */

    /* A hash table, which a split uses to give each signature a new class. */
    uint64_t *slot_signatures;
    uint32_t *slot_classes;
    size_t slot_count; /* a power of two */

    uint64_t visits; /* each split visits every state once */
    uint64_t most_visits;
    struct meter *meter;
};

/* What the entries of the table are to be. */
struct contents {
    enum {
        OUTPUTS,   /* up to OUTPUTS_AT_ONCE of the state's outputs, a bit for each */
        SUCCESSORS /* the number of the state that comes next */
    } kind;
    size_t first_output;
};

static uint32_t *table_row(const struct partition *partition, size_t input_value)
{
    return partition->table + input_value * partition->state_count;
}

/* A "point" is a state with a value of the inputs. It is written as a number whose bit v is
 * variable v, so the inputs lie above the state.
 *
 * This fills a bitsliced row for each variable, so that the lanes hold the points from `base`
 * upwards. `base` is a multiple of LANES. */
static void slice_points(uint64_t *rows, size_t variables, size_t base)
{
    for (size_t v = 0; v < variables; v++)
        for (size_t w = 0; w < WORDS; w++)
            rows[v * WORDS + w] = counting_word(v, base / 64 + w);
}

/* One register, while its entries of the table are being filled in. */
struct tabulation {
    const nlfsr_register *reg;
    size_t first_state;
    struct contents contents;
    nlfsr_batch *batch;
    uint64_t *outputs; /* a bitsliced row for each output */
};

/* Clocks the points from `base` upwards once, a lane for each, and fills in their entries. */
static void tabulate_lanes(const struct partition *partition, const struct tabulation *tabulation,
                           size_t base)
{
    const nlfsr_register *reg = tabulation->reg;
    size_t bits = reg->bits.count;
    uint64_t rows[NLFSR_MAX_EXHAUSTIVE_BITS * WORDS];
    slice_points(rows, variable_count(reg), base);
    nlfsr_batch_set_sliced(tabulation->batch, rows, bits * WORDS);
    nlfsr_batch_run(tabulation->batch, 1, rows + bits * WORDS, tabulation->outputs);
    nlfsr_batch_get_sliced(tabulation->batch, rows, bits * WORDS);

    /* Each lane's entry is `offset` plus the number that it has in `width` rows. */
    const uint64_t *wanted = rows;
    size_t width = bits;
    size_t offset = tabulation->first_state;
    if (tabulation->contents.kind == OUTPUTS) {
        wanted = tabulation->outputs + tabulation->contents.first_output * WORDS;
        width = MIN(OUTPUTS_AT_ONCE, reg->outputs.count - tabulation->contents.first_output);
        offset = 0;
    }
    uint8_t numbers[LANES * sizeof(uint32_t)];
    size_t size = bytes_for(width);
    nlfsr_lanes_unslice(LANES, width, wanted, width * WORDS, numbers, LANES * size, 0);

    size_t end = MIN((size_t)1 << variable_count(reg), base + LANES);
    for (size_t point = base; point < end; point++) {
        size_t state = tabulation->first_state + (point & (size_t)low_mask(bits));
        uint64_t number = load_word(numbers + (point - base) * size, size);
        table_row(partition, point >> bits)[state] = (uint32_t)(offset + number);
    }
}

static bool tabulate_points(const struct partition *partition, const struct tabulation *tabulation)
{
    size_t points = (size_t)1 << variable_count(tabulation->reg);
    for (size_t base = 0; base < points; base += LANES) {
        tabulate_lanes(partition, tabulation, base);
        if (!meter_advance(partition->meter, LANES))
            return false;
    }
    return true;
}

static bool tabulate_register(const struct partition *partition, size_t side,
                              struct contents contents)
{
    const nlfsr_register *reg = partition->regs[side];
    const struct meter *meter = partition->meter;
    struct tabulation tabulation = {
        .reg = reg, .first_state = partition->first_state[side], .contents = contents};
    tabulation.batch = nlfsr_batch_new(reg, LANES, job_backends(meter->job), meter->error);
    if (!tabulation.batch)
        return false;

    bool ok = ALLOCATE(tabulation.outputs, reg->outputs.count * WORDS, meter->error) &&
              tabulate_points(partition, &tabulation);
    nlfsr_batch_free(tabulation.batch);
    free(tabulation.outputs);
    return ok;
}

static bool tabulate(const struct partition *partition, struct contents contents)
{
    return tabulate_register(partition, 0, contents) && tabulate_register(partition, 1, contents);
}

/* Two states stay together in a split if they have the same "signature": the same class, and the
 * same value of whatever the split is by. The two numbers share a word, so that the innermost loop
 * hashes and compares them as one. */
static uint64_t signature_of(uint32_t old_class, uint32_t value)
{
    return (uint64_t)old_class << 32 | value;
}

/* No class has a number as high as UINT32_MAX, so no state has this signature. */
#define FREE_SLOT UINT64_MAX

/* Returns the slot that holds the signature, or the free one where it belongs. */
static size_t find_slot(const struct partition *partition, uint64_t hash_key, uint64_t signature)
{
    const uint64_t *signatures = partition->slot_signatures;
    size_t mask = partition->slot_count - 1;
    size_t slot = (size_t)(hash_mix(hash_mix(hash_key, signature), hash_key) >> 32) & mask;
    while (signatures[slot] != signature && signatures[slot] != FREE_SLOT)
        slot = (slot + 1) & mask;
    return slot;
}

/* Splits every class by `values`, which has a number for each state. */
static bool split_by(struct partition *partition, const uint32_t *values)
{
    /* Setting every byte makes every slot a FREE_SLOT. */
    memset(partition->slot_signatures, 0xff, partition->slot_count * sizeof(uint64_t));
    uint64_t hash_key = nlfsr_hash_key(partition->slot_signatures);

    partition->class_count = 0;
    for (size_t state = 0; state < partition->state_count; state++) {
        uint64_t signature = signature_of(partition->classes[state], values[state]);
        size_t slot = find_slot(partition, hash_key, signature);
        if (partition->slot_signatures[slot] != signature) {
            partition->slot_signatures[slot] = signature;
            partition->slot_classes[slot] = (uint32_t)partition->class_count++;
        }
        partition->classes[state] = partition->slot_classes[slot];
    }

    partition->visits += partition->state_count;
    return meter_advance(partition->meter, partition->state_count);
}

static bool split_by_outputs(struct partition *partition)
{
    size_t outputs = partition->regs[0]->outputs.count;
    for (size_t first = 0; first < outputs; first += OUTPUTS_AT_ONCE) {
        if (!tabulate(partition, (struct contents){.kind = OUTPUTS, .first_output = first}))
            return false;
        for (size_t value = 0; value < partition->input_values; value++)
            if (!split_by(partition, table_row(partition, value)))
                return false;
    }
    return true;
}

/* The table must hold successors. */
static bool split_by_successors(struct partition *partition)
{
    for (size_t value = 0; value < partition->input_values; value++) {
        const uint32_t *successors = table_row(partition, value);
        for (size_t state = 0; state < partition->state_count; state++)
            partition->scratch[state] = partition->classes[successors[state]];
        if (!split_by(partition, partition->scratch))
            return false;
    }
    return true;
}

/* Makes the table's only row look twice as many clocks ahead as it did. */
static void double_successors(struct partition *partition)
{
    uint32_t *successors = partition->table;
    for (size_t state = 0; state < partition->state_count; state++)
        partition->scratch[state] = successors[successors[state]];
    memcpy(successors, partition->scratch, partition->state_count * sizeof *successors);
}

/* Looks for the first state whose class has no state of the other register. If there is one, this
 * fills in the finding and returns true. */
static bool find_witness(struct partition *partition, struct finding *finding)
{
    enum { HAS_SIDE_0 = 1, HAS_SIDE_1 = 2, HAS_BOTH = HAS_SIDE_0 | HAS_SIDE_1 };
    uint32_t *sides_of_class = partition->scratch;
    memset(sides_of_class, 0, partition->class_count * sizeof *sides_of_class);
    for (size_t state = 0; state < partition->state_count; state++) {
        VERIFY(partition->classes[state] < partition->class_count);
        sides_of_class[partition->classes[state]] |=
            state < partition->first_state[1] ? HAS_SIDE_0 : HAS_SIDE_1;
    }

    for (size_t state = 0; state < partition->state_count; state++) {
        if (sides_of_class[partition->classes[state]] == HAS_BOTH)
            continue;
        unsigned side = state < partition->first_state[1] ? 0 : 1;
        *finding = (struct finding){.verdict = NLFSR_VERDICT_NOT_EQUIVALENT,
                                    .side = side,
                                    .state = (uint32_t)(state - partition->first_state[side])};
        return true;
    }
    return false;
}

static bool refine(struct partition *partition, struct finding *finding)
{
    if (!nlfsr_meter_begin(partition->meter, 0, SHORT_STEPS_PER_REPORT) ||
        !split_by_outputs(partition) || !tabulate(partition, (struct contents){.kind = SUCCESSORS}))
        return false;

    bool has_inputs = partition->input_values > 1;
    size_t classes_before = 0;
    for (;;) {
        if (find_witness(partition, finding))
            return true;
        if (partition->class_count == classes_before) {
            *finding = (struct finding){.verdict = NLFSR_VERDICT_EQUIVALENT};
            return true;
        }
        if (has_inputs && partition->visits > partition->most_visits) {
            *finding = (struct finding){.verdict = NLFSR_VERDICT_UNDECIDED};
            return true;
        }

        classes_before = partition->class_count;
        if (!split_by_successors(partition))
            return false;
        if (!has_inputs)
            double_successors(partition);
    }
}

static bool allocate_arrays(struct partition *partition)
{
    nlfsr_error *error = partition->meter->error;
    size_t states = partition->state_count;
    return ALLOCATE(partition->classes, states, error) &&
           ALLOCATE(partition->scratch, states, error) &&
           ALLOCATE(partition->table, states * partition->input_values, error) &&
           ALLOCATE(partition->slot_signatures, partition->slot_count, error) &&
           ALLOCATE(partition->slot_classes, partition->slot_count, error);
}

static void free_arrays(struct partition *partition)
{
    free(partition->classes);
    free(partition->scratch);
    free(partition->table);
    free(partition->slot_signatures);
    free(partition->slot_classes);
}

bool nlfsr_partition_states(const nlfsr_register *const regs[2], uint64_t most_visits,
                            struct meter *meter, struct finding *finding)
{
    size_t states_of_first = (size_t)1 << regs[0]->bits.count;
    size_t states = states_of_first + ((size_t)1 << regs[1]->bits.count);

    /* Even if every state has a class of its own, a third of the slots stay free. */
    size_t slot_count = (size_t)1 << log_up(states + states / 2, 2);
    struct partition partition = {.regs = regs,
                                  .first_state = {0, states_of_first},
                                  .state_count = states,
                                  .input_values = (size_t)1 << regs[0]->inputs.count,
                                  .slot_count = slot_count,
                                  .most_visits = most_visits,
                                  .meter = meter};
    bool ok = allocate_arrays(&partition) && refine(&partition, finding);
    free_arrays(&partition);
    return ok;
}
