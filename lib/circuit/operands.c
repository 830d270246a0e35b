/* Each sum or product becomes a chain of two-input gates that takes its oldest taps first. Only the
 * last gates of the chain then have to wait for the result of a recent clock. */
#include "circuit/operands.h"

void nlfsr_push_operand(struct operand_stack *stack, uint32_t gate)
{
    struct circuit *circuit = stack->circuit;
    struct operand operand = {.distance = gate_at(circuit, gate)->distance, .gate = gate};
    if (!PUSH(stack->operands, operand, circuit->error))
        circuit->failed = true;
}

static int compare_oldest_first(const void *left, const void *right)
{
    const struct operand *a = left;
    const struct operand *b = right;
    if (a->distance != b->distance)
        return a->distance > b->distance ? -1 : 1;
    if (a->gate != b->gate)
        return a->gate < b->gate ? -1 : 1;
    return 0;
}

static void sort_operands(struct operand_stack *stack, size_t base)
{
    size_t count = stack->operands.count - base;
    if (count > 1)
        qsort(stack->operands.at + base, count, sizeof(struct operand), compare_oldest_first);
}

uint32_t nlfsr_pop_product(struct operand_stack *stack, size_t base)
{
    sort_operands(stack, base);
    uint32_t product = ONE_GATE;
    for (size_t i = base; i < stack->operands.count; i++)
        product = nlfsr_circuit_and(stack->circuit, product, stack->operands.at[i].gate);
    stack->operands.count = base;
    return product;
}

static size_t count_inputs_that_are_not_leaves(const struct circuit *circuit,
                                               const struct gate *gate)
{
    size_t count = 0;
    for (size_t i = 0; i < gate_arity(gate); i++)
        if (!is_leaf(gate_at(circuit, gate->in[i])))
            count++;
    return count;
}

/* Whether an operand should have the three-input gate that adds it to a sum all to itself, as in
 * sum ^ (a & b). Any other operand can share one, as in sum ^ c ^ d. */
static bool fills_ternary_gate(const struct circuit *circuit, uint32_t operand)
{
    const struct gate *gate = gate_at(circuit, operand);
    if (gate->kind != GATE_AND && gate->kind != GATE_AND_NOT && gate->kind != GATE_OR)
        return false;
    if (count_inputs_that_are_not_leaves(circuit, gate) != 1)
        return true;

    /* A function of three leaves is better made whole, by a gate of its own. The input that is no
     * leaf is nearly always the later one, and a wrong guess costs only speed. */
    const struct gate *inner = gate_at(circuit, MAX(gate->in[0], gate->in[1]));
    return count_inputs_that_are_not_leaves(circuit, inner) != 0;
}

/* The place of the last operand that could be a partner, or `base` if there is none after that. */
static size_t last_partner(const struct operand_stack *stack, size_t base)
{
    for (size_t i = stack->operands.count; i-- > base;)
        if (!fills_ternary_gate(stack->circuit, stack->operands.at[i].gate))
            return i;
    return base;
}

/* For three-input gates, an operand that does not fill one waits for a partner. The two are then
 * added one straight after the other, which lets the merging make them one gate. With no partner to
 * come it does not wait, since it would then lengthen the path from the newest tap. TERNARY_SUMS
 * are an interpreter's, though, which saves more by not having to put an unfinished sum aside. */
uint32_t nlfsr_pop_sum(struct operand_stack *stack, size_t base)
{
    struct circuit *circuit = stack->circuit;
    uint32_t sum = ZERO_GATE;
    uint32_t waiting = ZERO_GATE;

    sort_operands(stack, base);
    size_t last = stack->ternary == TERNARY_ANY ? last_partner(stack, base) : SIZE_MAX;
    for (size_t i = base; i < stack->operands.count; i++) {
        uint32_t operand = stack->operands.at[i].gate;
        if (stack->ternary == TERNARY_NONE || is_constant_gate(sum) ||
            fills_ternary_gate(circuit, operand)) {
            sum = nlfsr_circuit_xor(circuit, sum, operand);
        } else if (waiting == ZERO_GATE && i < last) {
            waiting = operand;
        } else {
            sum = nlfsr_circuit_xor(circuit, sum, waiting);
            sum = nlfsr_circuit_xor(circuit, sum, operand);
            waiting = ZERO_GATE;
        }
    }
    stack->operands.count = base;
    return nlfsr_circuit_xor(circuit, sum, waiting);
}
