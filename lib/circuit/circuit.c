#include "circuit/circuit.h"

/* Past this size, finding twins costs more memory than it saves time. */
enum { MAX_SHARED_GATES = 1 << 18 };

bool nlfsr_logic_init(struct logic *logic, size_t signal_count, size_t root_count,
                      nlfsr_error *error)
{
    *logic = (struct logic){.signal_count = signal_count, .root_count = root_count, .error = error};
    logic->failed = !ALLOCATE(logic->roots, root_count, error);
    nlfsr_logic_add(logic, (struct gate){.kind = GATE_ZERO, .distance = FAR_AWAY});
    nlfsr_logic_add(logic, (struct gate){.kind = GATE_ONE, .distance = FAR_AWAY});
    return !logic->failed;
}

void nlfsr_logic_free(struct logic *logic)
{
    free(logic->gates.at);
    free(logic->roots);
    nlfsr_table_clear(&logic->known);
}

uint32_t nlfsr_logic_add(struct logic *logic, struct gate gate)
{
    if (logic->failed)
        return ZERO_GATE;
    for (size_t i = 0; i < arity(gate.kind); i++)
        gate.distance = MIN(i ? gate.distance : FAR_AWAY, logic->gates.at[gate.in[i]].distance);
    uint32_t index = (uint32_t)logic->gates.count;
    bool shared = index < MAX_SHARED_GATES || arity(gate.kind) == 0;
    uint32_t twin = shared ? nlfsr_table_get(&logic->known, &gate, sizeof gate) : ABSENT;
    if (twin != ABSENT)
        return twin;
    logic->failed =
        !PUSH(logic->gates, gate, logic->error) ||
        (shared && !nlfsr_table_put(&logic->known, &gate, sizeof gate, index, logic->error));
    return logic->failed ? ZERO_GATE : index;
}

uint32_t nlfsr_logic_xor(struct logic *logic, uint32_t a, uint32_t b)
{
    if (a == ZERO_GATE || b == ZERO_GATE || a == b)
        return a ^ b;
    return nlfsr_logic_add(logic, (struct gate){.kind = GATE_XOR, .in = {MAX(a, b), MIN(a, b)}});
}

static bool is_negation(const struct logic *logic, uint32_t index)
{
    return logic->gates.at[index].kind == GATE_XOR && logic->gates.at[index].in[1] == ONE_GATE;
}

uint32_t nlfsr_logic_and(struct logic *logic, uint32_t a, uint32_t b)
{
    if (a == ZERO_GATE || b == ZERO_GATE)
        return ZERO_GATE;
    if (a == ONE_GATE || b == ONE_GATE || a == b)
        return MAX(a, b);
    if (is_negation(logic, a))
        return nlfsr_logic_add(
            logic, (struct gate){.kind = GATE_AND_NOT, .in = {logic->gates.at[a].in[0], b}});
    if (is_negation(logic, b))
        return nlfsr_logic_add(
            logic, (struct gate){.kind = GATE_AND_NOT, .in = {logic->gates.at[b].in[0], a}});
    return nlfsr_logic_add(logic, (struct gate){.kind = GATE_AND, .in = {MAX(a, b), MIN(a, b)}});
}

uint32_t *nlfsr_logic_count_uses(const struct logic *logic)
{
    uint32_t *uses = NULL;
    if (!ALLOCATE(uses, logic->gates.count, logic->error))
        return NULL;
    for (size_t r = 0; r < logic->root_count; r++)
        uses[logic->roots[r]]++;
    for (size_t g = logic->gates.count; g-- > 0;)
        for (size_t i = 0; uses[g] && i < arity(logic->gates.at[g].kind); i++)
            uses[logic->gates.at[g].in[i]]++;
    return uses;
}
