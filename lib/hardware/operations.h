/* A network's gates, gathered into sums and products of many operands. The order within one of
 * those is free, and the pipeline uses that freedom. A gate that is read twice stays an operation
 * of its own, so the sharing is kept. */
#ifndef NLFSR_LIB_HARDWARE_OPERATIONS_H
#define NLFSR_LIB_HARDWARE_OPERATIONS_H

#include "hardware/network.h"

/* This is a gate or its negation. The gate is a leaf or an operation, and never a negation. */
struct literal {
    uint32_t gate;
    bool is_negated;
};

struct operation {
    uint32_t gate;
    enum gate_kind kind; /* GATE_XOR or GATE_AND; an OR is a product, by De Morgan's law */
    bool is_negated;     /* whether the gate is the negation of the sum or product */
    bool is_shared;      /* whether it is read more than once */
    bool is_line;        /* whether it is read only as the value of a line */
    size_t first, count; /* its operands */
};

/* Invariant: an operation comes after those that it reads. Only what a line, an output or a load
 * needs is here. */
struct operations {
    ARRAY(struct operation) list;
    ARRAY(struct literal) operands;
    uint32_t *index_of_gate; /* for each gate, its place in the list, or ABSENT */
};

struct literal nlfsr_literal_of(const struct circuit *circuit, uint32_t gate);

/* They must be freed even on failure. Operations that are all zero can be freed too. */
bool nlfsr_operations_init(struct operations *operations, const struct network *network,
                           nlfsr_error *error);
void nlfsr_operations_free(struct operations *operations);

#endif
