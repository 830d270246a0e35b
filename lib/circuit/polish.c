/* Polishing, in one pass over the gates.
 *
 * Each old gate becomes a new one or its negation, and no new gate reads a negation: ~a ^ b is
 * ~(a ^ b), ~a & ~b is ~(a | b), and ~a | b is ~(a & ~b). So negations rise to the roots, and the
 * ones that they have passed through are left unused.
 *
 * A gate is "inner" if its only reader is a gate of the same kind. A gate and the inner ones
 * beneath it are a "tree", whose operands may be taken in any order. */
#include "circuit/polish.h"

#include "circuit/operands.h"
#include "circuit/ternary.h"

struct branch {
    uint32_t depth;
    uint32_t gate;
};

struct polisher {
    struct circuit *polished;
    const struct circuit *circuit;
    enum arrangement arrangement;

    /* Each of these has an entry for each old gate. */
    uint32_t *uses;
    bool *is_inner, *is_root;
    uint32_t *rebuilt; /* Its new gate. */

    ARRAY(uint32_t) pending;       /* The old gates of a tree that are still to be visited. */
    ARRAY(struct branch) branches; /* The new gates for the operands of that tree. */
    ARRAY(uint32_t) depths;        /* For each new gate so far asked about. A negation adds none. */
    struct operand_stack stack;
};

static bool is_negated(const struct circuit *circuit, uint32_t index)
{
    return is_negation(gate_at(circuit, index));
}

static uint32_t add_xor(struct circuit *circuit, uint32_t a, uint32_t b)
{
    if (a == ONE_GATE || b == ONE_GATE)
        return nlfsr_circuit_not(circuit, a == ONE_GATE ? b : a);
    if (is_negated(circuit, a))
        return nlfsr_circuit_not(circuit, add_xor(circuit, nlfsr_circuit_not(circuit, a), b));
    if (is_negated(circuit, b))
        return add_xor(circuit, b, a);
    return nlfsr_circuit_xor(circuit, a, b);
}

static uint32_t add_and(struct circuit *circuit, uint32_t a, uint32_t b)
{
    if (!is_negated(circuit, a))
        return is_negated(circuit, b) ? add_and(circuit, b, a) : nlfsr_circuit_and(circuit, a, b);

    uint32_t plain_a = nlfsr_circuit_not(circuit, a);
    if (!is_negated(circuit, b))
        return plain_a == b ? ZERO_GATE : nlfsr_circuit_and(circuit, a, b);
    uint32_t either = nlfsr_circuit_or(circuit, plain_a, nlfsr_circuit_not(circuit, b));
    return nlfsr_circuit_not(circuit, either);
}

static uint32_t add_or(struct circuit *circuit, uint32_t a, uint32_t b)
{
    if (!is_negated(circuit, a) && !is_negated(circuit, b))
        return nlfsr_circuit_or(circuit, a, b);
    uint32_t not_a = nlfsr_circuit_not(circuit, a);
    uint32_t not_b = nlfsr_circuit_not(circuit, b);
    return nlfsr_circuit_not(circuit, add_and(circuit, not_a, not_b));
}

/* The kind of tree that a gate can be in. AND_NOT is an AND whose first operand is negated. */
static enum gate_kind tree_kind(const struct gate *gate)
{
    return gate->kind == GATE_AND_NOT ? GATE_AND : gate->kind;
}

static uint32_t add_gate(struct circuit *circuit, enum gate_kind kind, uint32_t a, uint32_t b)
{
    if (kind == GATE_XOR)
        return add_xor(circuit, a, b);
    return kind == GATE_AND ? add_and(circuit, a, b) : add_or(circuit, a, b);
}

static void mark_inner_gates(struct polisher *polisher)
{
    const struct circuit *circuit = polisher->circuit;
    for (uint32_t index = 0; index < circuit->gates.count; index++) {
        const struct gate *gate = gate_at(circuit, index);
        if (polisher->uses[index] == 0 || gate_arity(gate) != 2)
            continue;
        if (gate->kind != GATE_XOR && polisher->arrangement != SHALLOWEST)
            continue;
        for (size_t i = gate->kind == GATE_AND_NOT ? 1 : 0; i < 2; i++)
            if (polisher->uses[gate->in[i]] == 1 &&
                tree_kind(gate_at(circuit, gate->in[i])) == tree_kind(gate))
                polisher->is_inner[gate->in[i]] = true;
    }
    for (size_t root = 0; root < circuit->root_count; root++)
        polisher->is_root[circuit->roots[root]] = true;
}

static struct branch branch_of(struct polisher *polisher, uint32_t index)
{
    struct circuit *polished = polisher->polished;
    while (polisher->depths.count <= index) {
        const struct gate *gate = gate_at(polished, (uint32_t)polisher->depths.count);
        uint32_t depth = 0;
        for (size_t i = 0; i < gate_arity(gate); i++)
            depth = MAX(depth, polisher->depths.at[gate->in[i]] + (is_negation(gate) ? 0 : 1));
        if (!PUSH(polisher->depths, depth, polished->error)) {
            polished->failed = true;
            return (struct branch){.gate = ZERO_GATE};
        }
    }
    return (struct branch){.depth = polisher->depths.at[index], .gate = index};
}

/* A sum of many terms is a very tall tree, so this cannot be left to recursion. */
static bool gather_branches(struct polisher *polisher, uint32_t top)
{
    struct circuit *polished = polisher->polished;
    polisher->branches.count = 0;
    if (!PUSH(polisher->pending, top, polished->error))
        return false;

    while (polisher->pending.count > 0) {
        const struct gate *gate =
            gate_at(polisher->circuit, polisher->pending.at[--polisher->pending.count]);
        for (size_t i = 0; i < 2; i++) {
            uint32_t input = gate->in[i];
            if (polisher->is_inner[input]) {
                if (!PUSH(polisher->pending, input, polished->error))
                    return false;
                continue;
            }
            uint32_t operand = polisher->rebuilt[input];
            if (gate->kind == GATE_AND_NOT && i == 0)
                operand = nlfsr_circuit_not(polished, operand);
            if (!PUSH(polisher->branches, branch_of(polisher, operand), polished->error))
                return false;
        }
    }
    return true;
}

/* At a root the negation cannot rise any further. It then goes with the oldest operands, where no
 * clock has to wait for it. */
static uint32_t add_chain(struct polisher *polisher, bool is_root)
{
    struct circuit *polished = polisher->polished;
    bool negated = false;
    for (size_t i = 0; i < polisher->branches.count; i++) {
        uint32_t operand = polisher->branches.at[i].gate;
        if (operand == ONE_GATE || is_negated(polished, operand)) {
            negated = !negated;
            operand = nlfsr_circuit_not(polished, operand);
        }
        if (operand != ZERO_GATE)
            nlfsr_push_operand(&polisher->stack, operand);
    }
    if (negated && is_root)
        nlfsr_push_operand(&polisher->stack, ONE_GATE);

    uint32_t sum = nlfsr_pop_sum(&polisher->stack, 0);
    return negated && !is_root ? nlfsr_circuit_not(polished, sum) : sum;
}

static int compare_shallowest_first(const void *left, const void *right)
{
    const struct branch *a = left;
    const struct branch *b = right;
    if (a->depth != b->depth)
        return a->depth < b->depth ? -1 : 1;
    if (a->gate != b->gate)
        return a->gate < b->gate ? -1 : 1;
    return 0;
}

/* The branches that are still to be joined, as two lists in rising order of depth. The new ones
 * take the places of old ones that have gone. */
struct queues {
    struct branch *at;
    size_t first_new, end_of_new, first_old, end_of_old;
};

static uint32_t take_shallowest(struct queues *queues)
{
    bool takes_new = queues->first_old == queues->end_of_old ||
                     (queues->first_new < queues->end_of_new &&
                      queues->at[queues->first_new].depth < queues->at[queues->first_old].depth);
    return queues->at[takes_new ? queues->first_new++ : queues->first_old++].gate;
}

/* Always joining the two shallowest gives the least depth, as it does in Huffman's codes. */
static uint32_t add_tree(struct polisher *polisher, enum gate_kind kind)
{
    struct queues queues = {.at = polisher->branches.at, .end_of_old = polisher->branches.count};
    qsort(queues.at, queues.end_of_old, sizeof *queues.at, compare_shallowest_first);
    for (size_t joins = 1; joins < queues.end_of_old; joins++) {
        uint32_t a = take_shallowest(&queues);
        uint32_t b = take_shallowest(&queues);
        queues.at[queues.end_of_new++] =
            branch_of(polisher, add_gate(polisher->polished, kind, a, b));
    }
    return take_shallowest(&queues);
}

static uint32_t rebuild_gate(struct polisher *polisher, uint32_t index)
{
    struct circuit *polished = polisher->polished;
    const struct gate *gate = gate_at(polisher->circuit, index);
    if (is_leaf(gate))
        return nlfsr_circuit_add(polished, *gate);

    if (gate->kind == GATE_TERNARY) {
        uint32_t in[MAX_ARITY];
        for (size_t i = 0; i < MAX_ARITY; i++)
            in[i] = polisher->rebuilt[gate->in[i]];
        return nlfsr_circuit_ternary(polished, gate->immediate, in);
    }

    if (!gather_branches(polisher, index)) {
        polished->failed = true;
        return ZERO_GATE;
    }
    if (gate->kind == GATE_XOR && polisher->arrangement != SHALLOWEST)
        return add_chain(polisher, polisher->is_root[index]);
    return add_tree(polisher, tree_kind(gate));
}

static bool polish(struct polisher *polisher)
{
    const struct circuit *circuit = polisher->circuit;
    struct circuit *polished = polisher->polished;
    size_t count = circuit->gates.count;
    polisher->uses = nlfsr_circuit_count_uses(circuit);
    if (!polisher->uses || !ALLOCATE(polisher->is_inner, count, circuit->error) ||
        !ALLOCATE(polisher->is_root, count, circuit->error) ||
        !ALLOCATE(polisher->rebuilt, count, circuit->error))
        return false;

    mark_inner_gates(polisher);
    for (uint32_t index = 0; index < count && !polished->failed; index++)
        if (polisher->uses[index] > 0 && !polisher->is_inner[index])
            polisher->rebuilt[index] = rebuild_gate(polisher, index);
    for (size_t root = 0; root < circuit->root_count; root++)
        polished->roots[root] = polisher->rebuilt[circuit->roots[root]];
    return !polished->failed;
}

bool nlfsr_circuit_polish(struct circuit *polished, const struct circuit *circuit,
                          enum arrangement arrangement, enum ternary_gates ternary)
{
    struct polisher polisher = {.polished = polished,
                                .circuit = circuit,
                                .arrangement = arrangement,
                                .stack = {.circuit = polished, .ternary = ternary}};
    bool ok =
        nlfsr_circuit_init(polished, circuit->root_count, circuit->error) && polish(&polisher);

    free(polisher.uses);
    free(polisher.is_inner);
    free(polisher.is_root);
    free(polisher.rebuilt);
    free(polisher.pending.at);
    free(polisher.branches.at);
    free(polisher.depths.at);
    free(polisher.stack.operands.at);
    return ok;
}
