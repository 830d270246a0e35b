/* Turning polynomials into few gates, of the kinds XOR, AND and AND_NOT. */
#ifndef NLFSR_LIB_CIRCUIT_FACTOR_H
#define NLFSR_LIB_CIRCUIT_FACTOR_H

#include "circuit/divide.h"
#include "circuit/operands.h"

/* What the variables of the polynomials stand for. The first ones are leaves, each of which is a
 * tap, an input or a constant. The rest are gates of the circuit. The caller may fill those in as
 * it goes, so long as each is there before a polynomial reads it. */
struct variables {
    const struct gate *leaves;
    size_t leaf_count;
    const uint32_t *gates;
    size_t gate_count;
};

/* One of these serves for all the polynomials of a circuit, which so share one bound on effort. */
struct factoring {
    struct circuit *circuit;
    struct variables variables;
    struct divider divider;
    struct operand_stack stack;
};

/* The sums are arranged so that they merge well into `ternary`: see merge.h. The factoring must be
 * freed even on failure. All failures go to the circuit's error. */
bool nlfsr_factoring_init(struct factoring *factoring, struct circuit *circuit,
                          struct variables variables, enum ternary_gates ternary);
void nlfsr_factoring_free(struct factoring *factoring);

/* Adds `count` functions to the circuit, and gives the gate of each. Those of one call can share
 * their common terms. */
bool nlfsr_factor(struct factoring *factoring, uint32_t *gates, const nlfsr_anf *const *functions,
                  size_t count);

uint32_t nlfsr_variable_gate(struct factoring *factoring, size_t variable);

/* Whether a variable of the term stands for 0. Such terms are dropped before the factoring. */
bool nlfsr_contains_zero(const struct variables *variables, struct term term);

#endif
