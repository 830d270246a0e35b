/* Ways to make gates that the whole of this folder uses. */
#ifndef NLFSR_LIB_HARDWARE_GATES_H
#define NLFSR_LIB_HARDWARE_GATES_H

#include "circuit/circuit.h"

/* Returns a gate for `condition ? if_one : if_zero`. Unlike nlfsr_circuit_select(), it is known in
 * a simulator when the operand that is not chosen is unknown, as a state is before it is loaded. */
static inline uint32_t choose(struct circuit *circuit, uint32_t condition, uint32_t if_one,
                              uint32_t if_zero)
{
    if (if_one == ONE_GATE)
        return nlfsr_circuit_or(circuit, condition, if_zero);
    uint32_t chosen = nlfsr_circuit_and(circuit, condition, if_one);
    uint32_t other = nlfsr_circuit_and(circuit, nlfsr_circuit_not(circuit, condition), if_zero);
    return nlfsr_circuit_or(circuit, chosen, other);
}

/* Returns a gate that does to `a` and `b` what a gate of two inputs does to its own. */
static inline uint32_t apply_gate(struct circuit *circuit, enum gate_kind kind, uint32_t a,
                                  uint32_t b)
{
    if (kind == GATE_XOR)
        return b == ONE_GATE ? nlfsr_circuit_not(circuit, a) : nlfsr_circuit_xor(circuit, a, b);
    if (kind == GATE_OR)
        return nlfsr_circuit_or(circuit, a, b);
    return nlfsr_circuit_and(circuit, kind == GATE_AND_NOT ? nlfsr_circuit_not(circuit, a) : a, b);
}

/* Returns the XOR, AND or OR of at least one gate, as a tree of the least depth. */
static inline uint32_t balanced_tree(struct circuit *circuit, enum gate_kind kind,
                                     const uint32_t *gates, size_t count)
{
    if (count == 1)
        return gates[0];
    uint32_t low = balanced_tree(circuit, kind, gates, count / 2);
    uint32_t high = balanced_tree(circuit, kind, gates + count / 2, count - count / 2);
    return apply_gate(circuit, kind, low, high);
}

#endif
