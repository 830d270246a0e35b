/* Merging two-input gates into three-input ones, in one of two ways.
 *
 * The quick one lets each XOR absorb an AND or an XOR that nothing else reads.
 *
 * The thorough one needs gates with any truth table, and is the method that maps logic to an FPGA's
 * look-up tables. A "cut" of a gate is a set of earlier gates whose values determine it. The cuts
 * of a gate are the unions of one cut from each of its inputs, so a single pass finds them. Each
 * gate keeps its few cheapest cuts of at most three gates, and in the end reads the cheapest
 * directly. */
#include "circuit/merge.h"

enum {
    CUTS_PER_GATE = 6,
    /* A larger circuit is merged the quick way, to bound the memory that its cuts take. */
    MAX_MAPPED_GATES = 1 << 16,
    /* The area of one gate. Up to six readers can share it without rounding. */
    GATE_AREA = 720
};

struct cut {
    uint32_t gates[MAX_ARITY]; /* In rising order. */
    /* What the gate costs if it is made from this cut, with all that lies beneath. A gate that has
     * several readers is charged to them in equal shares. */
    uint32_t area;
    uint8_t size;
    /* The gate's truth table. The value of gates[i] is bit i of the number of a row. */
    uint8_t table;
};

/* Invariant: the cuts are in rising order of area. A leaf, a shift or an unused gate has none. */
struct cuts {
    struct cut at[CUTS_PER_GATE];
    size_t count;
};

struct merger {
    struct circuit *circuit;
    uint32_t split;
    const uint32_t *uses; /* For each gate, how many read it. */
    struct cuts *cuts;    /* For each gate. */
};

static bool on_same_side(const struct merger *merger, const struct gate *a, const struct gate *b)
{
    return is_far(a, merger->split) == is_far(b, merger->split);
}

/* Sets the gates of `both` to those of the two cuts. Returns false if they are too many. */
static bool unite(struct cut *both, const struct cut *a, const struct cut *b)
{
    *both = (struct cut){0};
    size_t i = 0;
    size_t j = 0;
    while (i < a->size || j < b->size) {
        if (both->size == MAX_ARITY)
            return false;
        uint32_t from_a = i < a->size ? a->gates[i] : UINT32_MAX;
        uint32_t from_b = j < b->size ? b->gates[j] : UINT32_MAX;
        uint32_t least = MIN(from_a, from_b);
        both->gates[both->size++] = least;
        if (from_a == least)
            i++;
        if (from_b == least)
            j++;
    }
    return true;
}

/* The rows of a cut's truth table in which one of its gates is 1, as a mask. */
static unsigned rows_where_set(const struct cut *cut, uint32_t gate)
{
    if (gate == cut->gates[0])
        return 0xaa;
    if (gate == cut->gates[1])
        return 0xcc;
    return 0xf0;
}

/* Rewrites the truth table of `part` over the gates of `whole`, which include its own. */
static unsigned extend_table(const struct cut *part, const struct cut *whole)
{
    unsigned table = 0;
    for (unsigned row = 0; row < 1U << part->size; row++) {
        if (!(part->table >> row & 1))
            continue;
        unsigned matching_rows = 0xff;
        for (size_t i = 0; i < part->size; i++) {
            unsigned where_set = rows_where_set(whole, part->gates[i]);
            matching_rows &= (row >> i & 1) ? where_set : ~where_set;
        }
        table |= matching_rows;
    }
    return table;
}

/* The truth table of a two-input gate, given those of its inputs. */
static unsigned apply_gate(const struct gate *gate, unsigned left, unsigned right)
{
    if (gate->kind == GATE_XOR)
        return left ^ right;
    if (gate->kind == GATE_AND)
        return left & right;
    if (gate->kind == GATE_OR)
        return left | right;
    VERIFY(gate->kind == GATE_AND_NOT);
    return ~left & right;
}

static uint32_t area_of(const struct merger *merger, const struct cut *cut)
{
    uint32_t area = GATE_AREA;
    for (size_t i = 0; i < cut->size; i++) {
        const struct cuts *beneath = &merger->cuts[cut->gates[i]];
        if (beneath->count > 0)
            area += beneath->at[0].area / merger->uses[cut->gates[i]];
    }
    return area;
}

/* Puts a cut in its place in the list. If the list is full, the dearest is dropped. */
static void insert_cut(struct cuts *cuts, const struct cut *cut)
{
    size_t place = cuts->count;
    while (place > 0 && cuts->at[place - 1].area > cut->area)
        place--;
    if (place == CUTS_PER_GATE)
        return;

    if (cuts->count < CUTS_PER_GATE)
        cuts->count++;
    for (size_t i = cuts->count - 1; i > place; i--)
        cuts->at[i] = cuts->at[i - 1];
    cuts->at[place] = *cut;

    for (size_t i = 1; i < cuts->count; i++)
        VERIFY(cuts->at[i - 1].area <= cuts->at[i].area);
}

/* Lists the ways for a gate to get one of its inputs: by reading it, or by absorbing it and reading
 * one of its cuts. Returns how many there are. */
static size_t list_ways(const struct merger *merger, const struct gate *gate, uint32_t input,
                        struct cut ways[1 + CUTS_PER_GATE])
{
    enum { TABLE_OF_ZERO = 0, TABLE_OF_ONE = 1, TABLE_OF_IDENTITY = 2 };

    /* A constant disappears into the truth table. */
    if (is_constant_gate(input)) {
        ways[0] = (struct cut){.table = input == ONE_GATE ? TABLE_OF_ONE : TABLE_OF_ZERO};
        return 1;
    }

    ways[0] = (struct cut){.gates = {input}, .size = 1, .table = TABLE_OF_IDENTITY};
    if (!on_same_side(merger, gate, gate_at(merger->circuit, input)))
        return 1;

    const struct cuts *cuts = &merger->cuts[input];
    memcpy(ways + 1, cuts->at, cuts->count * sizeof(struct cut));
    return 1 + cuts->count;
}

static void find_cuts(struct merger *merger, uint32_t index)
{
    const struct gate *gate = gate_at(merger->circuit, index);
    struct cut left[1 + CUTS_PER_GATE];
    struct cut right[1 + CUTS_PER_GATE];
    size_t left_count = list_ways(merger, gate, gate->in[0], left);
    size_t right_count = list_ways(merger, gate, gate->in[1], right);

    for (size_t i = 0; i < left_count; i++) {
        for (size_t j = 0; j < right_count; j++) {
            struct cut cut;
            if (!unite(&cut, &left[i], &right[j]))
                continue;
            cut.area = area_of(merger, &cut);
            cut.table = (uint8_t)apply_gate(gate, extend_table(&left[i], &cut),
                                            extend_table(&right[j], &cut));
            insert_cut(&merger->cuts[index], &cut);
        }
    }
}

/* A gate that has three inputs already has them as its only cut. Its readers may still absorb it.
 */
static void keep_inputs_as_cut(struct merger *merger, uint32_t index)
{
    const struct gate *gate = gate_at(merger->circuit, index);
    VERIFY(gate->in[0] > gate->in[1] && gate->in[1] > gate->in[2]);
    struct cut cut = {.gates = {gate->in[2], gate->in[1], gate->in[0]},
                      .size = 3,
                      .table = (uint8_t)gate->immediate};
    cut.area = area_of(merger, &cut);
    insert_cut(&merger->cuts[index], &cut);
}

static void make_ternary(struct gate *gate, uint8_t table, uint32_t a, uint32_t b, uint32_t c)
{
    gate->kind = GATE_TERNARY;
    gate->immediate = table;
    gate->in[0] = a;
    gate->in[1] = b;
    gate->in[2] = c;
}

static void adopt_cut(struct gate *gate, const struct cut *cut)
{
    /* A gate that absorbs nothing stays as it is, since two-input instructions are the cheaper. */
    bool absorbs_nothing = cut->size == 2 && cut->gates[0] == MIN(gate->in[0], gate->in[1]) &&
                           cut->gates[1] == MAX(gate->in[0], gate->in[1]);
    if (absorbs_nothing || cut->size == 0)
        return;

    /* The cut's first gate is the lowest bit of a row, which makes it in[2]. A short cut repeats
     * its last gate, in places that its table ignores. */
    size_t last = cut->size - 1U;
    make_ternary(gate, cut->table, cut->gates[last], cut->gates[MIN(1, last)], cut->gates[0]);
}

static bool merge_by_cuts(struct merger *merger)
{
    struct circuit *circuit = merger->circuit;
    if (!ALLOCATE(merger->cuts, circuit->gates.count, circuit->error))
        return false;

    for (uint32_t index = 0; index < circuit->gates.count; index++) {
        if (merger->uses[index] == 0)
            continue;
        if (is_two_input_logic(gate_at(circuit, index)))
            find_cuts(merger, index);
        else if (gate_at(circuit, index)->kind == GATE_TERNARY)
            keep_inputs_as_cut(merger, index);
    }

    for (size_t index = 0; index < circuit->gates.count; index++)
        if (merger->cuts[index].count > 0)
            adopt_cut(&circuit->gates.at[index], &merger->cuts[index].at[0]);

    free(merger->cuts);
    return true;
}

/* Lets an XOR absorb an input of the given kind, if it has one that nothing else reads. In either
 * case in[0] ends as the running sum, which an interpreter keeps in its accumulator. */
static bool absorb_input(const struct merger *merger, struct gate *sum, enum gate_kind kind)
{
    for (size_t i = 0; i < 2; i++) {
        const struct gate *inner = gate_at(merger->circuit, sum->in[i]);
        uint32_t other = sum->in[1 - i];
        if (inner->kind != kind || merger->uses[sum->in[i]] != 1 ||
            !on_same_side(merger, sum, inner))
            continue;

        if (kind == GATE_AND)
            make_ternary(sum, TABLE_XOR_AND, other, inner->in[0], inner->in[1]);
        else
            make_ternary(sum, TABLE_XOR3, inner->in[0], inner->in[1], other);
        return true;
    }
    return false;
}

static void merge_into_sums(const struct merger *merger)
{
    for (size_t index = 0; index < merger->circuit->gates.count; index++) {
        struct gate *gate = &merger->circuit->gates.at[index];
        if (gate->kind != GATE_XOR)
            continue;
        if (!absorb_input(merger, gate, GATE_AND))
            absorb_input(merger, gate, GATE_XOR);
    }
}

bool nlfsr_circuit_merge(struct circuit *merged, const struct circuit *circuit,
                         enum ternary_gates available, uint32_t split)
{
    if (!nlfsr_circuit_copy(merged, circuit))
        return false;
    if (available == TERNARY_NONE)
        return true;

    uint32_t *uses = nlfsr_circuit_count_uses(circuit);
    if (!uses)
        return false;

    struct merger merger = {.circuit = merged, .split = split, .uses = uses};
    bool ok = true;
    if (available == TERNARY_ANY && circuit->gates.count <= MAX_MAPPED_GATES)
        ok = merge_by_cuts(&merger);
    else
        merge_into_sums(&merger);
    free(uses);
    return ok;
}
