/* Turning polynomials into a circuit with few gates. */
#ifndef NLFSR_LIB_CIRCUIT_FACTOR_H
#define NLFSR_LIB_CIRCUIT_FACTOR_H

#include "anf/anf.h"
#include "circuit/circuit.h"

/* What a circuit is to compute. */
struct specification {
    const nlfsr_anf *const *functions; /* Function i becomes root i. */
    size_t function_count;

    /* For each variable, the leaf that it stands for: a tap, an input, or GATE_ZERO. The terms that
     * contain a zero are dropped before the factoring begins. */
    const struct gate *leaves;
    size_t variable_count;

    /* Whether to arrange the sums so that they merge well into three-input gates: see merge.h. */
    bool for_ternary_gates;
};

/* Makes a circuit of XOR, AND and AND_NOT gates. It must be freed even on failure. */
bool nlfsr_circuit_factor(struct circuit *circuit, const struct specification *specification,
                          nlfsr_error *error);

#endif
