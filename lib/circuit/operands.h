/* Making the gates for a sum or a product of many operands, in a good order. */
#ifndef NLFSR_LIB_CIRCUIT_OPERANDS_H
#define NLFSR_LIB_CIRCUIT_OPERANDS_H

#include "circuit/circuit.h"

/* A gate that waits to be added to a sum or multiplied into a product. */
struct operand {
    uint32_t distance;
    uint32_t gate;
};

/* The operands of all the sums and products under way, the innermost last. Each one notes the
 * height of the stack as its `base`, pushes its operands, and pops back to the base. The owner
 * frees the array. A failure to allocate is the circuit's. */
struct operand_stack {
    struct circuit *circuit;
    enum ternary_gates ternary; /* Those that sums should merge well into: see merge.h. */
    ARRAY(struct operand) operands;
};

static inline size_t stack_height(const struct operand_stack *stack)
{
    return stack->operands.count;
}

void nlfsr_push_operand(struct operand_stack *stack, uint32_t gate);
uint32_t nlfsr_pop_product(struct operand_stack *stack, size_t base);
uint32_t nlfsr_pop_sum(struct operand_stack *stack, size_t base);

#endif
