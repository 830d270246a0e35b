/* The states of both registers are split into classes: by their outputs, and then by the classes of
 * their successors, until nothing splits. A class with states of one register only is a witness.
 * Without inputs, each round looks twice as far ahead as the last, so there are few rounds. */
#include "analysis/partition.h"

#include "base/hash.h"

#include <nlfsr/batch.h>

enum { LANES = 512, WORDS = LANES / 64 };

/* Invariant: the classes are numbered from 0 up to `class_count`, and two states that match are in
 * the same one. */
struct partition {
    const nlfsr_register *const *regs;
    size_t first[3]; /* where each register's states start, and where they end */
    size_t input_values;
    uint32_t *classes, *keys; /* for each state */
    uint32_t *table;          /* for each value of the inputs, a number for each state */
    uint64_t *slots;          /* a class and a key, or all ones */
    uint32_t *slot_classes;
    size_t slot_count, class_count;
    uint64_t visits, most_visits;
    struct meter *meter;
    nlfsr_error *error;
};

/* Row v of the lanes that count up from `base`, a multiple of LANES. */
static void count_up(uint64_t *rows, size_t variables, size_t base)
{
    static const uint64_t patterns[] = {0xaaaaaaaaaaaaaaaaU, 0xccccccccccccccccU,
                                        0xf0f0f0f0f0f0f0f0U, 0xff00ff00ff00ff00U,
                                        0xffff0000ffff0000U, 0xffffffff00000000U};
    for (size_t v = 0; v < variables; v++)
        for (size_t w = 0; w < WORDS; w++)
            rows[v * WORDS + w] = v < 6 ? patterns[v] : -(uint64_t)((base + 64 * w) >> v & 1);
}

/* Tabulates one register's successors if `output` is NLFSR_NONE, or else 32 outputs from that on.
 */
static bool tabulate_side(struct partition *partition, size_t side, size_t output)
{
    const nlfsr_register *reg = partition->regs[side];
    size_t bits = reg->bits.count;
    size_t points = (size_t)1 << variable_count(reg);
    size_t width = output == NLFSR_NONE ? bits : MIN(32, reg->outputs.count - output);
    uint64_t *outputs = NULL;
    nlfsr_batch *batch =
        nlfsr_batch_new(reg, LANES, job_backends(partition->meter->job), partition->error);
    bool ok = batch && ALLOCATE(outputs, reg->outputs.count * WORDS, partition->error);
    for (size_t base = 0; ok && base < points; base += LANES) {
        uint64_t rows[NLFSR_MAX_EXHAUSTIVE_BITS * WORDS];
        uint8_t bytes[4 * LANES];
        count_up(rows, variable_count(reg), base);
        nlfsr_batch_set_sliced(batch, rows, bits * WORDS);
        nlfsr_batch_run(batch, 1, rows + bits * WORDS, outputs);
        nlfsr_batch_get_sliced(batch, rows, bits * WORDS);
        nlfsr_lanes_unslice(LANES, width, output == NLFSR_NONE ? rows : outputs + output * WORDS,
                            width * WORDS, bytes, LANES * bytes_for(width), 0);
        for (size_t point = base; point < MIN(points, base + LANES); point++)
            partition->table[(point >> bits) * partition->first[2] + partition->first[side] +
                             (point & (size_t)low_mask(bits))] =
                (uint32_t)(load_word(bytes + (point - base) * bytes_for(width), bytes_for(width)) +
                           (output == NLFSR_NONE ? partition->first[side] : 0));
        ok = meter_advance(partition->meter, LANES);
    }
    nlfsr_batch_free(batch);
    free(outputs);
    return ok;
}

static bool tabulate(struct partition *partition, size_t output)
{
    return tabulate_side(partition, 0, output) && tabulate_side(partition, 1, output);
}

static bool split_by(struct partition *partition, const uint32_t *keys)
{
    memset(partition->slots, 0xff, partition->slot_count * sizeof *partition->slots);
    partition->class_count = 0;
    uint64_t key = nlfsr_hash_key(partition->slots);
    for (size_t state = 0; state < partition->first[2]; state++) {
        uint64_t pair = (uint64_t)partition->classes[state] << 32 | keys[state];
        size_t slot =
            (size_t)(hash_mix(hash_mix(key, pair), key) >> 32) & (partition->slot_count - 1);
        while (partition->slots[slot] != pair && partition->slots[slot] != UINT64_MAX)
            slot = (slot + 1) & (partition->slot_count - 1);
        if (partition->slots[slot] != pair)
            partition->slot_classes[slot] = (uint32_t)partition->class_count++;
        partition->slots[slot] = pair;
        partition->classes[state] = partition->slot_classes[slot];
    }
    partition->visits += partition->first[2];
    return meter_advance(partition->meter, partition->first[2]);
}

static bool find_witness(struct partition *partition, struct finding *finding)
{
    uint32_t *sides = partition->keys;
    memset(sides, 0, partition->class_count * sizeof *sides);
    for (size_t state = 0; state < partition->first[2]; state++) {
        VERIFY(partition->classes[state] < partition->class_count);
        sides[partition->classes[state]] |= state < partition->first[1] ? 1 : 2;
    }
    for (size_t state = 0; state < partition->first[2]; state++)
        if (sides[partition->classes[state]] != 3) {
            unsigned side = state >= partition->first[1];
            *finding = (struct finding){NLFSR_VERDICT_NOT_EQUIVALENT, side,
                                        (uint32_t)(state - partition->first[side])};
            return true;
        }
    return false;
}

static bool split_by_successors(struct partition *partition)
{
    size_t states = partition->first[2];
    for (size_t value = 0; value < partition->input_values; value++) {
        for (size_t state = 0; state < states; state++)
            partition->keys[state] = partition->classes[partition->table[value * states + state]];
        if (!split_by(partition, partition->keys))
            return false;
    }
    if (partition->input_values == 1) {
        for (size_t state = 0; state < states; state++)
            partition->keys[state] = partition->table[partition->table[state]];
        memcpy(partition->table, partition->keys, states * sizeof *partition->keys);
    }
    return true;
}

static bool refine(struct partition *partition, struct finding *finding)
{
    bool ok = nlfsr_meter_begin(partition->meter, 0, SHORT_STEPS_PER_REPORT);
    for (size_t output = 0; ok && output < partition->regs[0]->outputs.count; output += 32) {
        ok = tabulate(partition, output);
        for (size_t value = 0; ok && value < partition->input_values; value++)
            ok = split_by(partition, partition->table + value * partition->first[2]);
    }
    ok = ok && tabulate(partition, NLFSR_NONE);
    *finding = (struct finding){.verdict = NLFSR_VERDICT_UNDECIDED};
    for (size_t before = 0; ok && !find_witness(partition, finding);) {
        if (partition->class_count == before)
            finding->verdict = NLFSR_VERDICT_EQUIVALENT;
        if (partition->class_count == before ||
            (partition->input_values > 1 && partition->visits > partition->most_visits))
            break;
        before = partition->class_count;
        ok = split_by_successors(partition);
    }
    return ok;
}

bool nlfsr_partition_states(const nlfsr_register *const regs[2], uint64_t most_visits,
                            struct meter *meter, struct finding *finding)
{
    nlfsr_error *error = meter->error;
    size_t first = (size_t)1 << regs[0]->bits.count;
    size_t states = first + ((size_t)1 << regs[1]->bits.count);
    struct partition partition = {.regs = regs,
                                  .first = {0, first, states},
                                  .input_values = (size_t)1 << regs[0]->inputs.count,
                                  .slot_count = (size_t)1 << log_up(states + states / 2, 2),
                                  .most_visits = most_visits,
                                  .meter = meter,
                                  .error = error};
    bool ok = ALLOCATE(partition.classes, states, error) &&
              ALLOCATE(partition.keys, states, error) &&
              ALLOCATE(partition.table, states * partition.input_values, error) &&
              ALLOCATE(partition.slots, partition.slot_count, error) &&
              ALLOCATE(partition.slot_classes, partition.slot_count, error) &&
              refine(&partition, finding);
    free(partition.classes);
    free(partition.keys);
    free(partition.table);
    free(partition.slots);
    free(partition.slot_classes);
    return ok;
}
