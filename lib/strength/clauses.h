/* A circuit as clauses, in the DIMACS format of SAT solvers. */
#ifndef NLFSR_LIB_STRENGTH_CLAUSES_H
#define NLFSR_LIB_STRENGTH_CLAUSES_H

#include "base/writer.h"
#include "circuit/circuit.h"

/* Writes the problem line, and clauses which say that every root is 0. The circuit's leaves are
 * inputs, and input i is the variable i + 1. The other variables are functions of those, so each
 * solution for the inputs is one solution of the clauses. It fails into the circuit's error. */
bool nlfsr_write_clauses(struct writer *out, const struct circuit *circuit, size_t input_count,
                         bool has_xor_clauses);

#endif
