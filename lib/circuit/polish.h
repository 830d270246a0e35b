/* Rebuilding a circuit that was put together from parts, to remove what the joins have left. */
#ifndef NLFSR_LIB_CIRCUIT_POLISH_H
#define NLFSR_LIB_CIRCUIT_POLISH_H

#include "circuit/circuit.h"

/* How the gates of a long sum are arranged. */
enum arrangement {
    OLDEST_FIRST, /* As a chain: see operands.c. */
    SHALLOWEST    /* As a tree of the least depth. So are long products, and long ORs. */
};

/* Makes `polished` a circuit with the same roots, and no shifts in either. Its only negations are
 * at most one for each root, and sums within sums have been joined and arranged anew. A chain
 * merges well into `ternary`. It must be freed even on failure, which goes to the circuit's
 * error. */
bool nlfsr_circuit_polish(struct circuit *polished, const struct circuit *circuit,
                          enum arrangement arrangement, enum ternary_gates ternary);

#endif
