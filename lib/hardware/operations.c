/* This file finds a network's operations, from its last gate back to its first. */
#include "hardware/operations.h"

struct gatherer {
    struct operations *operations;
    const struct circuit *circuit;
    uint32_t *uses;    /* for each gate, how often it or its negation is read */
    bool *is_absorbed; /* for each gate, whether it is within a later operation */
    ARRAY(struct literal) pending;
    nlfsr_error *error;
};

struct literal nlfsr_literal_of(const struct circuit *circuit, uint32_t gate)
{
    struct literal literal = {.gate = gate};
    while (is_negation(gate_at(circuit, literal.gate))) {
        literal.gate = gate_at(circuit, literal.gate)->in[0];
        literal.is_negated = !literal.is_negated;
    }
    return literal;
}

static void use(struct gatherer *gatherer, uint32_t gate)
{
    gatherer->uses[nlfsr_literal_of(gatherer->circuit, gate).gate]++;
}

static void count_uses(struct gatherer *gatherer, const struct network *network)
{
    for (size_t i = 0; i < network->lines.count; i++)
        if (network->lines.at[i].value != ABSENT)
            use(gatherer, network->lines.at[i].value);
    for (size_t i = 0; i < network->outputs.count; i++)
        use(gatherer, network->outputs.at[i]);
    for (size_t i = 0; i < network->loads.count; i++)
        use(gatherer, network->loads.at[i]);

    for (size_t index = network->circuit.gates.count; index-- > 0;) {
        const struct gate *gate = &network->circuit.gates.at[index];
        for (size_t i = 0; gatherer->uses[index] > 0 && i < gate_arity(gate); i++)
            use(gatherer, gate->in[i]);
    }
}

/* Stacks the two factors of an AND, or of the product that an OR is the negation of; or the two
 * terms of an XOR. */
static bool stack_inputs(struct gatherer *gatherer, const struct gate *gate)
{
    for (size_t i = 0; i < 2; i++) {
        struct literal input = nlfsr_literal_of(gatherer->circuit, gate->in[i]);
        if (gate->kind == GATE_OR || (gate->kind == GATE_AND_NOT && i == 0))
            input.is_negated = !input.is_negated;
        if (!PUSH(gatherer->pending, input, gatherer->error))
            return false;
    }
    return true;
}

static bool can_absorb(const struct gatherer *gatherer, const struct operation *operation,
                       struct literal operand)
{
    const struct gate *gate = gate_at(gatherer->circuit, operand.gate);
    if (is_leaf(gate) || gatherer->uses[operand.gate] > 1)
        return false;
    if (operation->kind == GATE_XOR)
        return gate->kind == GATE_XOR;
    return gate->kind != GATE_XOR && operand.is_negated == (gate->kind == GATE_OR);
}

static bool gather(struct gatherer *gatherer, uint32_t index)
{
    struct operations *operations = gatherer->operations;
    const struct gate *gate = gate_at(gatherer->circuit, index);
    struct operation operation = {.gate = index,
                                  .kind = gate->kind == GATE_XOR ? GATE_XOR : GATE_AND,
                                  .is_negated = gate->kind == GATE_OR,
                                  .is_shared = gatherer->uses[index] > 1,
                                  .first = operations->operands.count};
    bool ok = stack_inputs(gatherer, gate);
    while (ok && gatherer->pending.count > 0) {
        struct literal operand = gatherer->pending.at[--gatherer->pending.count];
        if (operation.kind == GATE_XOR && operand.is_negated) {
            operation.is_negated = !operation.is_negated;
            operand.is_negated = false;
        }
        if (can_absorb(gatherer, &operation, operand)) {
            gatherer->is_absorbed[operand.gate] = true;
            ok = stack_inputs(gatherer, gate_at(gatherer->circuit, operand.gate));
        } else {
            ok = PUSH(operations->operands, operand, gatherer->error);
        }
    }
    operation.count = operations->operands.count - operation.first;
    return ok && PUSH(operations->list, operation, gatherer->error);
}

/* The list was made backwards. */
static void put_in_order(struct operations *operations, const struct network *network)
{
    size_t count = operations->list.count;
    for (size_t i = 0; i < count / 2; i++) {
        struct operation last = operations->list.at[count - 1 - i];
        operations->list.at[count - 1 - i] = operations->list.at[i];
        operations->list.at[i] = last;
    }
    for (size_t gate = 0; gate < network->circuit.gates.count; gate++)
        operations->index_of_gate[gate] = ABSENT;
    for (uint32_t i = 0; i < count; i++)
        operations->index_of_gate[operations->list.at[i].gate] = i;

    for (size_t i = 0; i < network->lines.count; i++) {
        uint32_t value = network->lines.at[i].value;
        if (value == ABSENT)
            continue;
        uint32_t index = operations->index_of_gate[nlfsr_literal_of(&network->circuit, value).gate];
        if (index != ABSENT && !operations->list.at[index].is_shared)
            operations->list.at[index].is_line = true;
    }
}

bool nlfsr_operations_init(struct operations *operations, const struct network *network,
                           nlfsr_error *error)
{
    *operations = (struct operations){0};
    uint32_t count = (uint32_t)network->circuit.gates.count;
    struct gatherer gatherer = {
        .operations = operations, .circuit = &network->circuit, .error = error};
    bool ok = ALLOCATE(operations->index_of_gate, count, error) &&
              ALLOCATE(gatherer.uses, count, error) && ALLOCATE(gatherer.is_absorbed, count, error);
    if (ok)
        count_uses(&gatherer, network);
    for (uint32_t index = count; ok && index-- > 0;)
        if (gatherer.uses[index] > 0 && !gatherer.is_absorbed[index] &&
            !is_leaf(gate_at(&network->circuit, index)))
            ok = gather(&gatherer, index);
    if (ok)
        put_in_order(operations, network);

    free(gatherer.uses);
    free(gatherer.is_absorbed);
    free(gatherer.pending.at);
    return ok;
}

void nlfsr_operations_free(struct operations *operations)
{
    free(operations->list.at);
    free(operations->operands.at);
    free(operations->index_of_gate);
}
