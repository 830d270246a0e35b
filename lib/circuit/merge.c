/* Merging two-input gates into three-input ones. No merged gate spans the split between the far
 * gates, which run as vectors over several clocks, and the near ones. */
#include "kernel/compile/plan.h"

enum { CUTS_PER_GATE = 6, MAX_MAPPED_GATES = 1 << 16, GATE_AREA = 720 };

/* Up to three gates, in rising order, that determine another. */
struct cut {
    uint32_t leaves[3];
    uint32_t area;       /* the gates needed, those with several uses counting in proportion */
    uint8_t size, table; /* leaf i is bit i of an index into the table */
};

/* Invariant: the cuts are in rising order of area, and each has at most three leaves. */
struct cuts {
    struct cut at[CUTS_PER_GATE]; /* the best first */
    size_t count;
};

struct mapper {
    const struct logic *logic;
    const uint32_t *uses;
    struct cuts *cuts;
    uint32_t split;
};

static bool same_side(const struct gate *a, const struct gate *b, uint32_t split)
{
    return (a->distance >= split) == (b->distance >= split);
}

static bool unite(struct cut *both, const struct cut *a, const struct cut *b)
{
    *both = (struct cut){0};
    for (size_t i = 0, j = 0; i < a->size || j < b->size; both->size++) {
        uint32_t left = i < a->size ? a->leaves[i] : NO_GATE;
        uint32_t right = j < b->size ? b->leaves[j] : NO_GATE;
        if (both->size == 3)
            return false;
        both->leaves[both->size] = MIN(left, right);
        i += left <= right;
        j += right <= left;
    }
    return true;
}

/* The table of `part`, over the leaves of a cut that includes it. */
static unsigned extend_table(const struct cut *part, const struct cut *whole)
{
    static const uint8_t leaf_tables[] = {0xaa, 0xcc, 0xf0};
    unsigned table = 0;
    for (unsigned row = 0; row < 1U << part->size; row++) {
        unsigned where = part->table >> row & 1 ? 0xff : 0;
        for (size_t i = 0, j = 0; j < whole->size && i < part->size; j++)
            if (whole->leaves[j] == part->leaves[i])
                where &= row >> i++ & 1 ? leaf_tables[j] : ~(unsigned)leaf_tables[j];
        table |= where;
    }
    return table;
}

static void offer(struct mapper *mapper, uint32_t index, const struct cut *a, const struct cut *b)
{
    const struct gate *gate = &mapper->logic->gates.at[index];
    struct cuts *cuts = &mapper->cuts[index];
    struct cut cut;
    if (!unite(&cut, a, b))
        return;
    cut.area = GATE_AREA;
    for (size_t i = 0; i < cut.size; i++)
        if (mapper->cuts[cut.leaves[i]].count)
            cut.area += mapper->cuts[cut.leaves[i]].at[0].area / mapper->uses[cut.leaves[i]];
    unsigned left = extend_table(a, &cut);
    unsigned right = extend_table(b, &cut);
    cut.table = (uint8_t)(gate->kind == GATE_XOR ? left ^ right
                                                 : (gate->kind == GATE_AND ? left : ~left) & right);

    size_t place = cuts->count;
    cuts->count = MIN(cuts->count + 1, CUTS_PER_GATE);
    for (; place > 0 && cuts->at[place - 1].area > cut.area; place--)
        if (place < CUTS_PER_GATE)
            cuts->at[place] = cuts->at[place - 1];
    if (place < CUTS_PER_GATE)
        cuts->at[place] = cut;
    VERIFY(cuts->count <= CUTS_PER_GATE && cut.size <= 3);
    for (size_t i = 1; i < cuts->count; i++)
        VERIFY(cuts->at[i - 1].area <= cuts->at[i].area);
}

/* The ways to take one input of a gate: as it is, or through any of its own cuts. */
static size_t input_cuts(const struct mapper *mapper, const struct gate *gate, uint32_t input,
                         struct cut *cuts)
{
    if (input <= ONE_GATE) {
        cuts[0] = (struct cut){.table = input == ONE_GATE};
        return 1;
    }
    cuts[0] = (struct cut){.leaves = {input}, .size = 1, .table = 2};
    size_t count = same_side(gate, &mapper->logic->gates.at[input], mapper->split)
                       ? mapper->cuts[input].count
                       : 0;
    memcpy(cuts + 1, mapper->cuts[input].at, count * sizeof *cuts);
    return 1 + count;
}

static void find_cuts(struct mapper *mapper, uint32_t index)
{
    const struct gate *gate = &mapper->logic->gates.at[index];
    struct cut left[CUTS_PER_GATE + 1];
    struct cut right[CUTS_PER_GATE + 1];
    size_t left_count = input_cuts(mapper, gate, gate->in[0], left);
    size_t right_count = input_cuts(mapper, gate, gate->in[1], right);
    for (size_t i = 0; i < left_count; i++)
        for (size_t j = 0; j < right_count; j++)
            offer(mapper, index, &left[i], &right[j]);
}

static void adopt_cut(struct gate *gate, const struct cut *cut)
{
    /* A two-input instruction is shorter, and overwrites no operand. */
    bool unchanged = cut->size == 2 && cut->leaves[0] == MIN(gate->in[0], gate->in[1]) &&
                     cut->leaves[1] == MAX(gate->in[0], gate->in[1]);
    if (unchanged || cut->size == 0)
        return;
    gate->kind = GATE_TERNARY;
    gate->immediate = cut->table;
    for (size_t i = 0; i < 3; i++)
        gate->in[2 - i] = cut->leaves[MIN(i, cut->size - 1U)];
}

static bool merge_any(struct logic *logic, const uint32_t *uses, uint32_t split)
{
    struct mapper mapper = {logic, uses, NULL, split};
    if (!ALLOCATE(mapper.cuts, logic->gates.count, logic->error))
        return false;
    for (uint32_t g = 0; g < logic->gates.count; g++)
        if (uses[g] && arity(logic->gates.at[g].kind))
            find_cuts(&mapper, g);
    for (size_t g = 0; g < logic->gates.count; g++)
        if (mapper.cuts[g].count)
            adopt_cut(&logic->gates.at[g], &mapper.cuts[g].at[0]);
    free(mapper.cuts);
    return true;
}

/* Makes only a ^ (b & c) and a ^ b ^ c, with the running sum as a. */
static void merge_into_sum(struct logic *logic, const uint32_t *uses, uint32_t split,
                           struct gate *gate)
{
    for (unsigned kind = GATE_AND; kind >= GATE_XOR; kind--)
        for (size_t i = 0; i < 2; i++) {
            const struct gate *inner = &logic->gates.at[gate->in[i]];
            uint32_t other = gate->in[1 - i];
            if (inner->kind != kind || uses[gate->in[i]] != 1 || !same_side(gate, inner, split))
                continue;
            uint32_t operands[2][3] = {{inner->in[0], inner->in[1], other},
                                       {other, inner->in[0], inner->in[1]}};
            memcpy(gate->in, operands[kind == GATE_AND], sizeof gate->in);
            gate->kind = GATE_TERNARY;
            gate->immediate = kind == GATE_AND ? TABLE_XOR_AND : TABLE_XOR3;
            return;
        }
}

bool nlfsr_logic_merge(struct logic *logic, enum merging merging, uint32_t split)
{
    if (merging == MERGE_NONE)
        return true;
    uint32_t *uses = nlfsr_logic_count_uses(logic);
    bool ok = uses != NULL;
    bool any = merging == MERGE_ANY && logic->gates.count <= MAX_MAPPED_GATES;
    ok = ok && (!any || merge_any(logic, uses, split));
    for (size_t g = 0; ok && !any && g < logic->gates.count; g++)
        if (logic->gates.at[g].kind == GATE_XOR)
            merge_into_sum(logic, uses, split, &logic->gates.at[g]);
    free(uses);
    return ok;
}
